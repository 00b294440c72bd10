"""The summary ABox 𝒜′, which is the image of 𝒜 under f. Each of its models is one of 𝒜."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from sqlalchemy import select

from workbench.answering.summary.abox import ABox
from workbench.answering.summary.mapping import Recipe, SummaryMapping
from workbench.reasoning.tableau import TOP, Assertion, ConceptAssertion, Different, RoleAssertion
from workbench.store.unions import Statement


class Group(NamedTuple):
    label: frozenset[int]  # each member has all of these concepts
    size: int
    depth: int = 0  # the splits that led to it


@dataclass
class Graph:
    """What outlasts a transaction. A group that is split gives up its number."""

    recipe: Recipe
    groups: dict[int, Group] = field(default_factory=dict)
    edges: dict[int, frozenset[tuple[int, int]]] = field(default_factory=dict)  # by role
    different: tuple[tuple[int, ...], ...] = ()  # each of these has one member
    parts: dict[int, tuple[int, ...]] = field(default_factory=dict)
    last: int = 0  # the highest number yet

    def copy(self) -> "Graph":
        return replace(self, groups=dict(self.groups), edges=dict(self.edges), parts=dict(self.parts))


class Summary:
    def __init__(self, abox: ABox, graph: Graph) -> None:
        self.abox, self.graph, self.groups = abox, graph, graph.groups
        self.f = SummaryMapping(abox, graph.recipe)
        self._neighbours: dict[int, dict[int, set[int]]] = {}

    @property
    def size(self) -> int:
        """In assertions."""
        labels = sum(len(group.label) for group in self.groups.values())
        return labels + sum(map(len, self.graph.edges.values())) + len(self.graph.different)

    def assertions(self) -> Iterator[Assertion]:
        for number, group in self.groups.items():
            yield from (ConceptAssertion(number, concept) for concept in sorted(group.label or {TOP}))
        yield from map(Different, self.graph.different)
        for role, edges in self.graph.edges.items():
            yield from (RoleAssertion(role, *edge) for edge in sorted(edges))

    def neighbours(self, role: int) -> Mapping[int, set[int]]:
        if role not in self._neighbours:
            found = self._neighbours[role] = defaultdict(set)
            for edge in self.graph.edges[role & ~1]:
                found[edge[role & 1]].add(edge[~role & 1])
        return self._neighbours[role]

    def current(self, groups: Iterable[int]) -> set[int]:
        """What has become of them."""
        found, pending = set(), list(groups)
        while pending:
            if (group := pending.pop()) in self.graph.parts:
                pending += self.graph.parts[group]
            else:
                found.add(group)
        return found

    def count(self, groups: Iterable[int]) -> int:
        return sum(self.groups[group].size for group in groups)

    def include(self, roles: Iterable[int]) -> None:
        """Give it the edges of these roles too."""
        for role in sorted(set(roles) - self.graph.edges.keys()):
            self.graph.edges[role] = frozenset(self.f.edges(role))

    def split(self, featured: Statement) -> dict[int, frozenset[int]]:
        """Part the members that differ in their features. Returns the features of each group that has some.

        `featured` has distinct rows of an individual and a number.
        """
        found: dict[int, dict[frozenset[int], list[tuple[str, int]]]] = defaultdict(lambda: defaultdict(list))
        for group, text, size in self.f.parts(featured):
            found[group][frozenset(map(int, text.split(",")))].append((text, size))
        keys, numbers, graph = {}, [], self.graph
        for group, parts in found.items():
            label, size, depth = self.groups[group]
            if rest := size - sum(size for texts in parts.values() for _, size in texts):
                parts[frozenset()].append(("", rest))
            if len(parts) == 1:
                (keys[group],) = parts
                continue
            del self.groups[group]
            graph.parts[group] = tuple(range(graph.last + 1, graph.last + 1 + len(parts)))
            graph.last += len(parts)
            for new, key in zip(graph.parts[group], sorted(parts, key=sorted), strict=True):
                self.groups[new], keys[new] = Group(label, sum(size for _, size in parts[key]), depth + 1), key
                numbers += [(group, text, new) for text, _ in parts[key]]
        if numbers:
            self.f.renumber(numbers)
            self._mend_edges({old for old, _, _ in numbers}, {new for _, _, new in numbers})
        return {group: key for group, key in keys.items() if key}

    def split_listed(self, rows: Collection[tuple[int, int]]) -> dict[int, frozenset[int]]:
        return self.split(select(self.abox.listed("individual feature", rows))) if rows else {}

    def isolate(self, groups: Iterable[int]) -> None:
        """Split them into single individuals."""
        if large := [group for group in groups if self.groups[group].size > 1]:
            individual = self.f.table.c.individual
            self.split(self.f.members(large).with_only_columns(individual, individual.label("feature")))

    def label(self, concepts: Mapping[int, frozenset[int]]) -> None:
        """Add to the labels of these groups."""
        for number, more in concepts.items():
            self.groups[number] = self.groups[number]._replace(label=self.groups[number].label | more)

    def _mend_edges(self, old: set[int], new: set[int]) -> None:
        self._neighbours.clear()
        is_most = 3 * self.count(new) > self.count(self.groups)
        for role, edges in self.graph.edges.items():
            starts, ends = ({edge[side] for edge in edges} & old for side in (0, 1))
            if is_most and (starts or ends):
                self.graph.edges[role] = frozenset(self.f.edges(role))
            elif starts or ends:
                found = {edge for edge in edges if old.isdisjoint(edge)}
                found |= self.f.edges(role, self.current(starts)) if starts else set()
                found |= {(near, far) for far, near in self.f.edges(role ^ 1, self.current(ends))} if ends else set()
                self.graph.edges[role] = frozenset(found)
