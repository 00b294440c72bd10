"""Pairwise blocking, anywhere in the forest, that compares no more of the two parents than it must.

A blocked node gets copies of its blocker's children in the model. For that the two need the same label, and their
parents must do the same for the ∃, ≥ and ≤ in it. Without inverse roles, that is equality blocking.
"""

from collections.abc import Hashable

from workbench.reasoning.tableau.graph import Graph, Node


class Blocking:
    """What is below a blocked node is pruned, so that no node is blocked indirectly."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._expanded: dict[Hashable, list[Node]] = {}  # by a signature that they once had

    def is_blocked(self, node: Node) -> bool:
        """To be asked again whenever the node has changed, or its blocker has."""
        if node.parent is None:
            return False
        graph, signature = self._graph, self._signature(node, node.parent)
        if signature == node.signature:
            return False
        graph.release(node)
        alike = self._expanded.get(signature, ())
        # The ranks keep two nodes from blocking each other by turns, and a node from being blocked from below.
        earlier = (other for other in alike if other.alive and not 0 < node.rank <= other.rank)
        blocker = next((other for other in earlier if other.signature == signature), None)
        if blocker is not node.blocker:
            graph.assign(node, "blocker", blocker)
        if blocker:
            blocker.blockees.append(node)
            graph.trail.append(blocker.blockees.pop)
            if node.signature:
                graph.prune(node)
                graph.assign(node, "signature", None)
                graph.assign(node, "generated", 0)
            return True
        if not node.rank:
            graph.assign(node, "rank", next(graph.serials))
        graph.assign(node, "signature", signature)
        if not alike:
            self._expanded[signature] = []
            graph.trail.append(self._expanded.popitem)
        self._expanded[signature].append(node)
        graph.trail.append(self._expanded[signature].pop)
        return False

    def _signature(self, node: Node, parent: Node) -> Hashable:
        concepts = self._graph.shin.concepts
        roles, parts, neighbours = concepts.role, concepts.parts, node.neighbours
        helped = [
            concept
            for concept in (*node.existentials, *node.at_least, *node.at_most)
            if parent in neighbours.get(roles[concept], ()) and all(part in parent.label for part in parts[concept])
        ]
        return frozenset(node.label), frozenset(helped)
