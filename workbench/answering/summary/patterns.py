"""A justification as a pattern. Whatever part of 𝒜 a pattern maps into is inconsistent too, as no name is unique."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from workbench.progress import Progress
from workbench.reasoning.tableau import (
    TOP,
    Assertion,
    ConceptAssertion,
    Different,
    Justification,
    RoleAssertion,
    Shin,
    Tableau,
    minimal,
)

_UNRAVELLED_NODES = 24
# To simplify takes a run of the tableau for each assertion.
_MAX_EDGES, _MAX_SHAPES = 16, 30


class Pattern(NamedTuple):
    """Its nodes are numbered from the root, breadth first, and each edge leads away from the root."""

    labels: tuple[frozenset[int], ...]
    edges: tuple[tuple[int, int, int], ...]  # node, role, node
    different: tuple[tuple[int, ...], ...]
    test: int | None  # the negated query, which the root has
    groups: tuple[int, ...] = ()  # where its nodes lie. A tree has none, and is looked for everywhere

    @property
    def is_tree(self) -> bool:
        return not self.different and [far for _, _, far in self.edges] == list(range(1, len(self.labels)))

    def on_cycles(self, nodes: set[int]) -> set[int]:
        """Those of the nodes that are on a cycle among them, or between two such."""
        while True:
            edges = [(near, far) for near, _, far in self.edges if near in nodes and far in nodes]
            inner = {node for node, degree in Counter(end for edge in edges for end in edge).items() if degree > 1}
            if inner == nodes:
                return nodes
            nodes = inner

    def assertions(self) -> Iterator[Assertion]:
        if self.test is not None:
            yield ConceptAssertion(0, self.test)
        for node, label in enumerate(self.labels):
            yield from (ConceptAssertion(node, concept) for concept in sorted(label))
        yield from (RoleAssertion(role, near, far) for near, role, far in self.edges)
        yield from map(Different, self.different)


class Patterns:
    """Many justifications have one shape, which is simplified once."""

    def __init__(self, shin: Shin, progress: Progress) -> None:
        self._shin, self._progress = shin, progress
        self._simplified = cache(self._simplify)

    def of(
        self, placed: Mapping[Justification, Pattern], is_single: Callable[[int], bool]
    ) -> dict[Pattern, Justification]:
        """Each as general as is worth the work, with the first justification that gives it."""
        found, shapes = dict[Pattern, Justification](), set[Pattern]()
        for justification, pattern in placed.items():
            crowded = {node for node, group in enumerate(pattern.groups) if not is_single(group)}
            shape = pattern._replace(groups=())
            is_worth = crowded and (pattern.is_tree or pattern.on_cycles(crowded)) and len(shape.edges) <= _MAX_EDGES
            if is_worth and (shape in shapes or len(shapes) < _MAX_SHAPES):
                shapes.add(shape)
                simple = self._simplified(shape)
                general = simple._replace(groups=tuple(pattern.groups[node] for node in simple.groups))
            else:
                general = shape if crowded and pattern.is_tree else pattern
            found.setdefault(general, justification)
        return found

    def _simplify(self, shape: Pattern) -> Pattern:
        least = self._minimal(shape) or shape._replace(groups=tuple(range(len(shape.labels))))
        # A cycle may come of the summary alone: two individuals of one group, with an edge between them.
        if not least.is_tree and not least.different:
            least = self._minimal(_unravelled(least)) or least
        return least._replace(groups=()) if least.is_tree else least

    def _minimal(self, pattern: Pattern) -> Pattern | None:
        """None if it is consistent. Its `groups` are the nodes of `pattern`."""
        if (clash := Tableau(self._shin, self._progress).add(pattern.assertions())) is None:
            return None
        test = None if pattern.test is None else ConceptAssertion(0, pattern.test)
        return as_it_stands(minimal(self._shin, clash, self._progress), test)


def as_it_stands(justification: Justification, test: ConceptAssertion | None) -> Pattern:
    labels: dict[Hashable, set[int]] = defaultdict(set, {test.individual: set()} if test else {})
    around: dict[Hashable, list[tuple[int, Hashable]]] = defaultdict(list)
    for each in justification.assertions:
        if isinstance(each, ConceptAssertion) and each != test:
            labels[each.individual] |= {each.concept} - {TOP}
        elif isinstance(each, RoleAssertion):
            around[each.subject].append((each.role, each.object))
            around[each.object].append((each.role ^ 1, each.subject))
    known = {*labels, *around}
    different = [_among(each, known) for each in justification.assertions if isinstance(each, Different)]
    starts = sorted(
        known.union(*different), key=lambda each: (not test or each != test.individual, sorted(labels[each]))
    )
    nodes: dict[Hashable, int] = {}
    edges: dict[tuple[int, int, int], None] = {}
    for start in starts:
        reached = [] if start in nodes else [start]
        nodes.setdefault(start, len(nodes))
        for near in reached:  # grows while it is read
            for role, far in sorted(around[near], key=lambda edge: (edge[0], sorted(labels[edge[1]]))):
                reached += [] if far in nodes else [far]
                if (nodes.setdefault(far, len(nodes)), role ^ 1, nodes[near]) not in edges:
                    edges[nodes[near], role, nodes[far]] = None
    return Pattern(
        tuple(frozenset(labels[each]) for each in nodes),
        tuple(edges),
        tuple(sorted(tuple(sorted(nodes[each] for each in some)) for some in different)),
        test.concept if test else None,
        tuple(nodes),  # type: ignore[arg-type]
    )


def _among(different: Different, known: Iterable[Hashable]) -> list[Hashable]:
    """An individual that nothing else is said of cannot take part, unless it is listed twice."""
    listed = different.individuals
    return list(listed) if len(set(listed)) < len(listed) else list(set(listed).intersection(known))


def _unravelled(pattern: Pattern) -> Pattern:
    """The tree of its paths from the root that never turn back, up to some size."""
    around = defaultdict(list)
    for near, role, far in pattern.edges:
        around[near].append((near, role, far))
        around[far].append((far, role ^ 1, near))
    copies: list[tuple[int, tuple[int, int, int] | None]] = [(0, None)]  # each with the edge back
    edges = []
    for copy, (node, back) in enumerate(copies):  # grows while it is read
        if len(copies) > _UNRAVELLED_NODES + 2 * len(pattern.edges):
            break
        for near, role, far in (edge for edge in around[node] if edge != back):
            edges.append((copy, role, len(copies)))
            copies.append((far, (far, role ^ 1, near)))
    return Pattern(tuple(pattern.labels[node] for node, _ in copies), tuple(edges), (), pattern.test)
