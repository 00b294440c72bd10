"""The filter decided at plan time: each way in which a group of variables can lie in the anonymous part."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.logic.unification import image, substituted, unified
from workbench.progress import Progress
from workbench.reasoning.normal_form import Role
from workbench.reasoning.witnesses import AnonymousPart, atoms_by_variable, edges_from


class OverBudgetError(Exception):
    """There can be exponentially many tree witnesses, and the search was told to stop before that."""


@dataclass
class Budget:
    """A step is about one look at one term or edge of the query."""

    steps: int
    progress: Progress

    def spend(self, steps: int) -> None:
        self.progress.check()
        self.steps -= steps
        if self.steps < 0:
            raise OverBudgetError


@dataclass(frozen=True)
class TreeWitness:
    """The atoms on `interior` hold if all `roots` are one individual, and it generates one of `generators`.

    With no roots they are a whole component of the query, and hold outright.
    """

    interior: frozenset[Variable]
    roots: tuple[QueryTerm, ...]
    generators: frozenset[int]

    def is_compatible(self, other: "TreeWitness") -> bool:
        return self.interior.isdisjoint({*other.interior, *other.roots}) and other.interior.isdisjoint(self.roots)


def tree_witnesses(
    atoms: Collection[Atom], candidates: Mapping[Variable, frozenset[int]], part: AnonymousPart, budget: Budget
) -> list[TreeWitness]:
    """`candidates` holds the variables that may be anonymous, with the witnesses that each could lie on."""
    generators: dict[tuple[frozenset[Variable], frozenset[QueryTerm]], frozenset[int]] = {}
    search = _Search(atoms, candidates, part, budget)
    for depths in search.placements():
        interior = frozenset(variable for variable in candidates if depths.get(variable))
        roots = frozenset(depths.keys() - interior)
        tops = search.tops(depths)
        if tops := tops & part.roots if roots else tops:
            generators[interior, roots] = generators.get((interior, roots), frozenset()) | tops
    return [
        TreeWitness(interior, tuple(sorted(roots, key=repr)), tops) for (interior, roots), tops in generators.items()
    ]


def compatible_sets(witnesses: list[TreeWitness]) -> Iterator[tuple[TreeWitness, ...]]:
    yield ()
    for index, first in enumerate(witnesses):
        for rest in compatible_sets([other for other in witnesses[index + 1 :] if first.is_compatible(other)]):
            yield (first, *rest)


class Remainder(NamedTuple):
    head: tuple[QueryTerm | None, ...]
    atoms: tuple[Atom, ...]
    anchors: tuple[tuple[QueryTerm, frozenset[int]], ...]  # each term generates one of those witnesses


def remainder(
    head: Sequence[Variable | None], atoms: Sequence[Atom], chosen: Sequence[TreeWitness]
) -> Remainder | None:
    """What is left of a query for the named terms. None where two different constants would have to be one."""
    rooted = [witness for witness in chosen if witness.roots]
    if (same := unified({}, ((each.roots[0], root) for each in rooted for root in each.roots[1:]))) is None:
        return None
    anonymous = {variable for witness in chosen for variable in witness.interior}
    rest = (substituted(atom, same) for atom in atoms if anonymous.isdisjoint(atom.terms))
    return Remainder(
        tuple(variable and image(variable, same) for variable in head),
        tuple(dict.fromkeys(rest)),
        tuple(dict.fromkeys((image(witness.roots[0], same), witness.generators) for witness in rooted)),
    )


class _Placement(NamedTuple):
    depths: dict[QueryTerm, int]
    possible: dict[QueryTerm, frozenset[int]]  # the witnesses that each inner term could lie on
    edges: tuple[tuple[QueryTerm, Role, QueryTerm], ...]  # from inner terms, still to follow


class _Search:
    """In a tree each atom leads one level up or down, so the depths of the terms fix the shape of a match."""

    def __init__(
        self,
        atoms: Collection[Atom],
        candidates: Mapping[Variable, frozenset[int]],
        part: AnonymousPart,
        budget: Budget,
    ) -> None:
        self._candidates: dict[QueryTerm, frozenset[int]] = dict(candidates.items())
        own = atoms_by_variable(atoms)
        self._edges: dict[QueryTerm, list[tuple[Role, QueryTerm]]] = {
            variable: list(edges_from(variable, own[variable])) for variable in candidates
        }
        self._part = part
        self._budget = budget
        self._parents = cache(part.parents_of)
        self._children = cache(part.children_of)
        self._labelled = cache(lambda witnesses, role: part.labelled(role).intersection(witnesses))

    def placements(self) -> Iterator[dict[QueryTerm, int]]:
        """Depths for a connected group and its neighbours: 0 for a named root, 1 for the topmost witness."""
        tried: set[QueryTerm] = set()
        for seed, witnesses in self._candidates.items():
            stack = [self._placed(_Placement({}, {}, ()), seed, 1, witnesses)] if self._is_level(seed, 1, {}) else []
            while stack:
                depths, possible, edges = stack.pop()
                self._budget.spend(1 + len(edges))
                if edges := tuple(edge for edge in edges if edge[2] not in depths):
                    stack += self._extensions(_Placement(depths, possible, edges), tried)
                else:
                    yield depths
            tried.add(seed)

    def tops(self, depths: Mapping[QueryTerm, int]) -> frozenset[int]:
        """The witnesses under which the group can lie at these depths, worked out from the leaves up."""
        nodes: list[tuple[set[QueryTerm], frozenset[int]]] = []
        levels = defaultdict(list)
        for term, depth in depths.items():
            levels[depth].append(term)
        for depth in range(max(levels), 0, -1):
            level = [({term}, self._entered(term, depths)) for term in levels[depth]]
            self._budget.spend(len(level) + len(nodes))
            for terms, witnesses in nodes:
                # A node has one parent, so the terms above it are one node.
                above = {other for term in terms for _, other in self._edges[term] if depths[other] == depth}
                merged = [node for node in level if not above.isdisjoint(node[0])]
                level = [node for node in level if above.isdisjoint(node[0])]
                possible = self._parents(witnesses).intersection(*(node[1] for node in merged))
                level.append((set().union(*(node[0] for node in merged)), possible))
            nodes = level
        ((_, witnesses),) = nodes
        return witnesses

    def _extensions(self, placement: _Placement, tried: set[QueryTerm]) -> Iterator[_Placement]:
        """The far end of the first edge, one level up and one level down."""
        depths, possible, edges = placement
        term, role, other = edges[0]
        entered = self._labelled(possible[term], role.inverse)
        for depth in (depths[term] + 1, depths[term] - 1):
            if depth == 0:
                # Each inner neighbour of a root is topmost.
                level = all(depths[inner] == 1 for inner, _, end in edges if end == other)
                if level and not entered.isdisjoint(self._part.roots):
                    yield _Placement({**depths, other: 0}, {**possible, term: entered}, edges)
            elif other in self._candidates and not (depth == 1 and other in tried):
                is_above = depth < depths[term]
                reached = self._parents(entered) if is_above else self._labelled(self._children(possible[term]), role)
                if self._is_level(other, depth, depths) and (reached := reached & self._candidates[other]):
                    yield self._placed(placement, other, depth, reached)

    def _placed(self, placement: _Placement, term: QueryTerm, depth: int, witnesses: frozenset[int]) -> _Placement:
        depths, possible, edges = placement
        onward = ((term, role, other) for role, other in self._edges[term])
        return _Placement({**depths, term: depth}, {**possible, term: witnesses}, (*edges, *onward))

    def _is_level(self, term: QueryTerm, depth: int, depths: Mapping[QueryTerm, int]) -> bool:
        """Whether, with `term` inside at `depth`, each atom between it and a placed term spans one level."""
        return all(other != term and abs(depths.get(other, depth - 1) - depth) == 1 for _, other in self._edges[term])

    def _entered(self, term: QueryTerm, depths: Mapping[QueryTerm, int]) -> frozenset[int]:
        """The term's candidates whose edge from their parent carries each atom that leads up from the term."""
        witnesses = self._candidates[term]
        for role, other in self._edges[term]:
            if depths[other] < depths[term]:
                witnesses = self._labelled(witnesses, role.inverse)
        return witnesses
