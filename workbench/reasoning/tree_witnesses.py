"""The filter decided at plan time: each way in which a group of variables can lie in the anonymous part."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.reasoning.normal_form import Role
from workbench.reasoning.witnesses import AnonymousPart, edges_from


class OverBudgetError(Exception):
    """There can be exponentially many tree witnesses, and the search was told to stop before that."""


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
    atoms: Collection[Atom], candidates: Mapping[Variable, frozenset[int]], part: AnonymousPart, max_steps: int
) -> list[TreeWitness]:
    """`candidates` holds the variables that may be anonymous, with the witnesses that each could lie on."""
    generators: dict[tuple[frozenset[Variable], frozenset[QueryTerm]], frozenset[int]] = {}
    search = _Search(atoms, candidates, part, max_steps)
    for depths in search.placements():
        interior = frozenset(variable for variable in candidates if depths.get(variable))
        roots = frozenset(depths.keys() - interior)
        if tops := search.tops(depths) & (part.roots if roots else part.witnesses.keys()):
            generators[interior, roots] = generators.get((interior, roots), frozenset()) | tops
    return [
        TreeWitness(interior, tuple(sorted(roots, key=repr)), tops) for (interior, roots), tops in generators.items()
    ]


class _Search:
    """In a tree each atom leads one level up or down, so the depths of the terms fix the shape of a match."""

    def __init__(
        self, atoms: Collection[Atom], candidates: Mapping[Variable, frozenset[int]], part: AnonymousPart, steps: int
    ) -> None:
        self._candidates: dict[QueryTerm, frozenset[int]] = dict(candidates.items())
        self._edges: dict[QueryTerm, list[tuple[Role, QueryTerm]]] = {
            variable: list(edges_from(variable, atoms)) for variable in candidates
        }
        self._part = part
        self._steps = steps

    def placements(self) -> Iterator[dict[QueryTerm, int]]:
        """Depths for a connected group and its neighbours: 0 for a named root, 1 for the topmost witness."""
        tried: set[QueryTerm] = set()
        for seed, witnesses in self._candidates.items():
            if self._is_level(seed, 1, {seed: 1}):
                yield from self._extend({seed: 1}, {seed: witnesses}, tried)
            tried.add(seed)

    def tops(self, depths: Mapping[QueryTerm, int]) -> frozenset[int]:
        """The witnesses under which the group can lie at these depths, worked out from the leaves up."""
        nodes: list[tuple[set[QueryTerm], frozenset[int]]] = []
        for depth in range(max(depths.values()), 0, -1):
            level = [({term}, self._entered(term, depths)) for term in depths if depths[term] == depth]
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

    def _extend(
        self, depths: dict[QueryTerm, int], possible: dict[QueryTerm, frozenset[int]], tried: set[QueryTerm]
    ) -> Iterator[dict[QueryTerm, int]]:
        self._steps -= 1
        if self._steps < 0:
            raise OverBudgetError
        open_edges = (
            (term, role, other) for term in possible for role, other in self._edges[term] if other not in depths
        )
        if (edge := next(open_edges, None)) is None:
            yield depths
            return
        term, role, other = edge
        entered = self._labelled(possible[term], role.inverse)
        children = frozenset[int]().union(*(self._part.children[witness] for witness in possible[term]))
        for depth in (depths[term] - 1, depths[term] + 1):
            if not self._is_level(other, depth, depths):
                continue
            if depth == 0:
                if not entered.isdisjoint(self._part.roots):
                    yield from self._extend({**depths, other: 0}, {**possible, term: entered}, tried)
            elif other in self._candidates and not (depth == 1 and other in tried):
                reached = self._parents(entered) if depth < depths[term] else self._labelled(children, role)
                if reached := reached & self._candidates[other]:
                    yield from self._extend({**depths, other: depth}, {**possible, other: reached}, tried)

    def _is_level(self, term: QueryTerm, depth: int, depths: Mapping[QueryTerm, int]) -> bool:
        """Whether at `depth` every atom between `term` and a placed term spans one level. Two roots are free."""
        placed = {**depths, term: depth}
        return all(
            abs(placed[inner] - placed[other]) == 1
            for inner in placed
            if placed[inner]
            for _, other in self._edges.get(inner, ())
            if other in placed and term in (inner, other)
        )

    def _entered(self, term: QueryTerm, depths: Mapping[QueryTerm, int]) -> frozenset[int]:
        """The term's candidates whose edge from their parent carries each atom that leads up from the term."""
        witnesses = self._candidates[term]
        for role, other in self._edges[term]:
            if depths[other] < depths[term]:
                witnesses = self._labelled(witnesses, role.inverse)
        return witnesses

    def _labelled(self, witnesses: frozenset[int], role: Role) -> frozenset[int]:
        return frozenset(witness for witness in witnesses if role in self._part.labels(witness))

    def _parents(self, witnesses: frozenset[int]) -> frozenset[int]:
        return frozenset(
            parent for parent, children in self._part.children.items() if not children.isdisjoint(witnesses)
        )
