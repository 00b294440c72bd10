"""The ∃- and ≥-rules."""

from collections import Counter

from workbench.reasoning.tableau.dependencies import both, jointly
from workbench.reasoning.tableau.graph import Graph, Node


def generate(graph: Graph, node: Node) -> bool:
    """Whether anything was missing."""
    changed = False
    if node.generated < len(node.existentials):
        for concept in node.existentials[node.generated :]:
            changed |= _some(graph, node, concept)
        graph.assign(node, "generated", len(node.existentials))
    for concept in node.at_least:
        changed |= _at_least(graph, node, concept)
    if changed:
        graph.touched[node] = None
    return changed


def _some(graph: Graph, node: Node, concept: int) -> bool:
    concepts = graph.shin.concepts
    role, (filler,), dependency = concepts.role[concept], concepts.parts[concept], node.label[concept]
    if any(other.alive and filler in other.label for other in node.neighbours.get(role, ())):
        return False
    above = graph.shin.rbox.above(role)
    for limit in _limits(graph, node, role):
        counted = concepts.role[limit]
        if concepts.number[limit] == 1 and (others := node.living(counted)):  # a new node would be merged at once
            successor = others[0]
            edge = node.neighbours[counted][successor]
            dependency = jointly((dependency, node.label[limit], above[counted], edge))
            break
    else:
        successor = graph.new_node(node)
    graph.add(successor, filler, dependency)
    graph.connect(node, role, successor, dependency)
    return True


def _at_least(graph: Graph, node: Node, concept: int) -> bool:
    concepts = graph.shin.concepts
    role, number, dependency = concepts.role[concept], concepts.number[concept], node.label[concept]
    limits = _limits(graph, node, role)
    for limit in limits:
        if concepts.number[limit] < number:
            graph.clash(
                node, both(both(dependency, node.label[limit]), graph.shin.rbox.above(role)[concepts.role[limit]])
            )
            return False
    others = node.living(role)
    if max(Counter(group for other in others for group in other.groups).values(), default=0) >= number:
        return False
    # A child that no ≤ counts can be copied as often as is needed, so one stands for all.
    children = [other for other in others if other.parent is node]
    counted = [node.neighbours.get(concepts.role[limit], ()) for limit in node.at_most]
    if any(all(child not in neighbours for neighbours in counted) for child in children):
        return False
    group = next(graph.serials)
    for _ in range(number if limits or others else 1):
        graph.progress.check()
        successor = graph.new_node(node)
        graph.separate(successor, group, dependency)
        graph.connect(node, role, successor, dependency)
    return True


def _limits(graph: Graph, node: Node, role: int) -> list[int]:
    """The ≤n S in the label that count every R-neighbour."""
    above, roles = graph.shin.rbox.above(role), graph.shin.concepts.role
    return [limit for limit in node.at_most if roles[limit] in above]
