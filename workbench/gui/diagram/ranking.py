"""Which layer each node lies in. Nodes are numbered, so that no result depends on the order of a set."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from workbench.logic.diagrams import NodeKind
from workbench.logic.graphs import nx

_PRECEDENCE = {
    NodeKind.INDIVIDUAL: 0,
    NodeKind.GROUP: 0,
    NodeKind.ROLE: 0,
    NodeKind.WITNESS: 1,
    NodeKind.LITERAL: 2,
    NodeKind.FOLDED: 2,
}
_WIDEST_FAN = 12
_ROUNDS = 8


def rank(kinds: Mapping[int, NodeKind], arrows: Sequence[tuple[int, int]]) -> dict[int, int]:
    """A rank from 0 for each node. The two ends of an arrow never share one."""
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(kinds)
    graph.add_edges_from(arrows)
    around = {node: sorted({*graph.pred[node], *graph.succ[node]}) for node in kinds}
    parts = [sorted(part) for part in nx.weakly_connected_components(graph)]
    tiers = {node: tier for part in parts for node, tier in _tiers(part, kinds, around).items()}
    graph.remove_edges_from([(source, target) for source, target in arrows if tiers[source] != tiers[target]])
    groups = [_outwards(group, around, tiers, graph) for group in _strong_components(graph, tiers)]

    ranks: dict[int, int] = {}
    for group in groups:
        for node in group:
            ranks[node] = 1 + max((ranks[other] for other in around[node] if other in ranks), default=-1)
    _shorten(ranks, around, {node: group[0] for group in groups for node in group[1:]})
    _split_fans(ranks, around, kinds)
    for part in parts:
        lowest = min(ranks[node] for node in part)
        ranks.update({node: ranks[node] - lowest for node in part})
    return ranks


def _distances(starts: list[int], around: Mapping[int, list[int]]) -> dict[int, int]:
    distances, queue = dict.fromkeys(starts, 0), list(starts)
    for node in queue:
        for other in around[node]:
            if other not in distances:
                distances[other] = distances[node] + 1
                queue.append(other)
    return distances


def _tiers(part: list[int], kinds: Mapping[int, NodeKind], around: Mapping[int, list[int]]) -> dict[int, int]:
    """The distance from the individuals, which counts for more than the way an arrow points."""
    first = min(_PRECEDENCE[kinds[node]] for node in part)
    return _distances([node for node in part if _PRECEDENCE[kinds[node]] == first], around)


def _strong_components(graph: "nx.DiGraph[int]", tiers: Mapping[int, int]) -> list[set[int]]:
    """Tier by tier, and within a tier along the arrows."""
    condensed = nx.condensation(graph)
    groups: list[set[int]] = [condensed.nodes[each]["members"] for each in nx.topological_sort(condensed)]
    return sorted(groups, key=lambda group: tiers[min(group)])


def _outwards(
    group: set[int], around: Mapping[int, list[int]], tiers: Mapping[int, int], graph: "nx.DiGraph[int]"
) -> list[int]:
    """The nodes of a cycle by their distance from where it is entered, so that it opens out into a ring."""

    def is_entrance(node: int) -> bool:
        return any(other not in group for other in graph.pred[node]) or any(
            tiers[other] < tiers[node] for other in around[node]
        )

    start = min(group, key=lambda node: (not is_entrance(node), node))
    inside = {
        node: sorted(group.intersection(around[node]), key=lambda other: (other not in graph.succ[node], other))
        for node in group
    }
    return list(_distances([start], inside))


def _shorten(ranks: dict[int, int], around: Mapping[int, list[int]], cycle_of: Mapping[int, int]) -> None:
    """Move each node to where its edges are shortest. It may pass only neighbours on a cycle with it."""
    for _ in range(_ROUNDS):
        before = dict(ranks)
        for node in reversed(before):
            taken = [ranks[other] for other in around[node]]
            fixed = [ranks[other] for other in around[node] if cycle_of.get(other, -1) != cycle_of.get(node)]
            ranks[node] = _best_rank(ranks[node], taken, fixed)
        if ranks == before:
            return


def _best_rank(now: int, taken: list[int], fixed: list[int]) -> int:
    free = {now, *(each + step for each in taken for step in (-1, 1))}.difference(taken)
    allowed = (each for each in free if all((each < other) == (now < other) for other in fixed))
    return min(allowed, key=lambda each: (sum(abs(each - other) for other in taken), each != now, each))


def _split_fans(ranks: dict[int, int], around: Mapping[int, list[int]], kinds: Mapping[int, NodeKind]) -> None:
    """Share the individuals around a hub between its two sides: one long row would be too small to read."""
    leaves = defaultdict(list)
    for node, others in around.items():
        if len(others) == 1 and kinds[node] is NodeKind.INDIVIDUAL:
            leaves[others[0]].append(node)
    for hub, movable in leaves.items():
        if len(around[hub]) <= _WIDEST_FAN:
            continue
        for side in (-1, 1):
            excess = sum(side if ranks[other] > ranks[hub] else -side for other in around[hub]) // 2
            crowded = [node for node in movable if ranks[node] == ranks[hub] + side]
            for node in crowded[: max(excess, 0)]:
                ranks[node] = ranks[hub] - side
