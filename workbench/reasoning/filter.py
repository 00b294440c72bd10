"""The filter: whether a match in the canonical model is also one in its unravelling."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from workbench.logic.queries import Atom, QueryTerm, Variable, terms_of
from workbench.reasoning.normal_form import Role
from workbench.reasoning.witnesses import AnonymousPart

# π, as one number for each of the filter's terms: a witness if negative, else a named term.
Match: TypeAlias = Sequence[int]
# An element of the unravelled model: a named term or a witness, and then witnesses.
Path: TypeAlias = tuple[int, ...]

_MAX_REMEMBERED = 200_000


class Reason(StrEnum):
    ANONYMOUS_ANSWER = "anonymous answer"
    FORK = "fork"
    CYCLE = "cycle"


@dataclass(frozen=True)
class Rejection:
    """`term` is an answer variable on a witness, or would have to lie at the end of both `paths`."""

    reason: Reason
    term: QueryTerm
    paths: tuple[Path, ...] = ()


class Step(NamedTuple):
    """S^i: the paths after one more atom was followed."""

    atom: Atom
    points_down: bool  # whether its subject generates its object
    paths: dict[QueryTerm, Path]
    rejection: Rejection | None

    @property
    def parent(self) -> QueryTerm:
        return self.atom.terms[not self.points_down]

    @property
    def child(self) -> QueryTerm:
        return self.atom.terms[self.points_down]


class _Edge(NamedTuple):
    atom: Atom
    points_down: bool
    parent: int  # positions in the match
    child: int


def shape(match: Match) -> tuple[int, ...]:
    """All that a verdict depends on: the witnesses, and for a named term the first position that holds it."""
    return tuple([value if value < 0 else match.index(value) for value in match])


class Filter:
    def __init__(self, atoms: Collection[Atom], answer_variables: Collection[Variable], part: AnonymousPart) -> None:
        self.atoms = tuple(atoms)
        self.terms = terms_of(atoms)
        self.part = part
        self._answers = [index for index, term in enumerate(self.terms) if term in answer_variables]
        self.role_atoms = [
            (atom, self.terms.index(atom.terms[0]), self.terms.index(atom.terms[1]))
            for atom in atoms
            if not atom.is_class
        ]
        self._remembered: dict[tuple[int, ...], Rejection | None] = {}

    def rejection(self, match: Match) -> Rejection | None:
        """Why the match is spurious; None if it is genuine. A named term in its paths is a position in the match."""
        key = shape(match)
        try:
            return self._remembered[key]
        except KeyError:
            if len(self._remembered) >= _MAX_REMEMBERED:
                self._remembered.clear()
            verdict = self._remembered[key] = self._decide(key)
            return verdict

    def steps(self, match: Match) -> Iterator[Step]:
        """The paper's sequence S^0, S^1, ..., one atom at a time. Steps after a rejection only serve to draw it.

        The paper tries each root configuration of a component that has no named term. Starting anywhere, and
        lengthening the paths when an atom leads above the root, finds the one that can work in a single run.
        """
        paths: dict[int, Path] = {index: (value,) for index, value in enumerate(match) if value >= 0}
        floating: list[int] = []  # the component in hand, where it hangs from no named term
        node = self._nodes(match)
        pending = [edge for atom, s, t in self.role_atoms if (edge := self._edge(atom, node[s], node[t], match))]
        while pending:
            edge = min(pending, key=lambda edge: (edge.parent not in paths, edge.child not in paths))
            pending.remove(edge)
            atom, points_down, parent, child = edge
            if parent not in paths and child not in paths:
                paths[parent], floating = (match[parent],), [parent]
            if parent not in paths:  # condition (b): up
                if len(paths[child]) == 1:
                    paths |= {index: (match[parent], *paths[index]) for index in {*floating, child}}
                fits = paths[child][-2] == match[parent]
                paths[parent] = paths[child][:-1] if fits else (match[parent],)
            wanted = (*paths[parent], match[child])  # condition (a): down
            found = paths.setdefault(child, wanted)
            if floating:
                floating += {parent, child}.difference(floating)
            lower = atom.terms[points_down]
            rejection = None if found == wanted else Rejection(_reason(found, wanted), lower, (found, wanted))
            placed = {term: paths[index] for term, index in zip(self.terms, node, strict=True) if index in paths}
            yield Step(atom, points_down, placed, rejection)

    def stays(self, atom: Atom, subject: int, object_: int) -> bool:
        """Whether the atom leads from a witness to itself. Thanks to the copies, it cannot also lead to a child."""
        return subject == object_ < 0 and atom.predicate in self.part.reflexive

    def _nodes(self, match: Match) -> list[int]:
        """The terms of an atom that stays are one node. For each term, the position that stands for its node."""
        node = list(range(len(self.terms)))
        for atom, s, t in self.role_atoms:
            if self.stays(atom, match[s], match[t]):
                kept, merged = node[s], node[t]
                node = [kept if index == merged else index for index in node]
        return node

    def _decide(self, match: Match) -> Rejection | None:
        for index in self._answers:
            if match[index] < 0:
                return Rejection(Reason.ANONYMOUS_ANSWER, self.terms[index])
        return next((step.rejection for step in self.steps(match) if step.rejection), None)

    def _edge(self, atom: Atom, s: int, t: int, match: Match) -> _Edge | None:
        """Which end of the atom generates the other. Thanks to the copies, it is never both."""
        if self.stays(atom, match[s], match[t]):
            return None
        if match[t] >= 0:
            return None if match[s] >= 0 else _Edge(atom, False, t, s)
        if match[s] >= 0 or self.part.generates(match[s], Role(atom.predicate), match[t]):
            return _Edge(atom, True, s, t)
        return _Edge(atom, False, t, s)


def _reason(first: Path, second: Path) -> Reason:
    """A path that passes through the other's end went round a cycle; otherwise two parents share a witness."""
    shorter, longer = sorted((first, second), key=len)
    return Reason.CYCLE if longer[: len(shorter)] == shorter else Reason.FORK
