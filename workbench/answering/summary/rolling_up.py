"""Tree-shaped existential parts as concepts, which can be tested like any class: the paper's footnote 3.

q(x) <- advisor(x, y), Professor(y)  becomes  q(x) <- (∃advisor.Professor)(x).
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from workbench.answering.reading import Reading
from workbench.answering.summary.signature import Signature
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, QueryTerm, Variable, terms_of
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import NAMED_INDIVIDUAL, THING
from workbench.reasoning.normal_form import HELPER_PREFIX, Exists, Role
from workbench.reasoning.witnesses import edge_atom

_X, _Y = Variable("x"), Variable("y")
_MAX_ATOMS = 100


class Rolled(NamedTuple):
    concept: int
    title: str
    known: Query  # gives the instances that the Horn model has
    marks: dict[int, Query | str]  # what it is made of, with who has that: the answers of a query, or one individual


class _NoTreeError(Exception):
    pass


def instances(*atoms: Atom) -> Query:
    return Query((_X.name,), (ConjunctiveQuery((_X,), atoms),))


class RollingUp:
    def __init__(self, reading: Reading) -> None:
        self._reading, self._model = reading, reading.model
        self._shin = reading.model.tbox.derived(Signature).shin
        self.rolled: dict[str, Rolled] = {}  # by the name of the class that stands for each

    def tree(self, atoms: Sequence[Atom], named: Collection[Variable]) -> Atom | None:
        """For atoms that existential variables connect. None unless they hang on one named term."""
        terms = terms_of(atoms)
        roots = [term for term in terms if term in named] or [term for term in terms if isinstance(term, str)][:1]
        return self.union([atoms], roots[0]) if len(roots) == 1 else None

    def union(self, branches: Sequence[Sequence[Atom]], root: QueryTerm) -> Atom | None:
        """None unless each is a tree under `root`."""
        marks: dict[int, Query | str] = {}
        concepts = []
        try:
            for atoms in branches:
                rest = list(dict.fromkeys(atoms))
                if len(rest) > _MAX_ATOMS or not rest:
                    return None
                concepts.append(self._concept(root, rest, set(), marks))
                if rest:
                    return None
        except _NoTreeError:
            return None
        head = root if isinstance(root, Variable) else Variable(f"{HELPER_PREFIX}root")
        moved = [
            [Atom(a.predicate, tuple(head if t == root else t for t in a.terms)) for a in each] for each in branches
        ]
        known = Query((head.name,), tuple(ConjunctiveQuery((head,), tuple(atoms)) for atoms in moved))
        title = " or ".join(", ".join(map(self._reading.state.wording.atom, atoms)) for atoms in branches)
        name = f"{HELPER_PREFIX}rolled{len(self.rolled) + 1}"
        self.rolled[name] = Rolled(self._shin.concepts.disjunction(concepts), f"({title})", known, marks)
        return Atom(name, (root,))

    def _concept(self, at: QueryTerm, rest: list[Atom], seen: set[QueryTerm], marks: dict[int, Query | str]) -> int:
        """Takes the atoms of the tree under `at` out of `rest`."""
        seen.add(at)
        own, parts = [atom for atom in rest if at in atom.terms], []
        rest[:] = [atom for atom in rest if at not in atom.terms]
        for atom in own:
            if atom.is_class:
                parts.append(self._shin.concept(THING if atom.predicate == NAMED_INDIVIDUAL else atom.predicate))
                marks[parts[-1]] = instances(Atom(atom.predicate, (_X,)))
            else:
                inverted = atom.terms[0] != at
                parts.append(self._edge(Role(atom.predicate, inverted), atom.terms[not inverted], rest, seen, marks))
        return self._shin.concepts.conjunction(parts)

    def _edge(
        self, role: Role, far: QueryTerm, rest: list[Atom], seen: set[QueryTerm], marks: dict[int, Query | str]
    ) -> int:
        shin, ends_at_things = self._shin, self._model.starts_at_things(role.inverse)
        if far in seen or not self._model.starts_at_things(role):
            raise _NoTreeError
        if isinstance(far, Literal):
            marks[concept := shin.fresh((role, far))] = instances(edge_atom(role, _X, far))
            return concept
        if isinstance(far, Variable) and not any(far in atom.terms for atom in rest):
            seen.add(far)
            if not ends_at_things:
                marks[shin.concept(Exists(role))] = instances(edge_atom(role, _X, _Y))
            return shin.concept(Exists(role))
        if not ends_at_things:
            raise _NoTreeError
        if isinstance(far, Variable):
            return shin.concepts.some(shin.role(role), self._concept(far, rest, seen, marks))
        marks[marker := shin.fresh(far)] = far
        return shin.concepts.some(shin.role(role), marker)
