"""Weak acyclicity (Definition 7), with role inclusions and Horn rules too. ∃R is the node R/1, and ∃R⁻ is R/2."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from workbench.logic.axioms import Axiom
from workbench.logic.vocabulary import THING
from workbench.reasoning.hierarchy import Preorder
from workbench.reasoning.normal_form import Concept, Exists, Origins, Role, enough, is_helper
from workbench.reasoning.tbox import TBox


class Dependency(NamedTuple):
    source: Concept
    target: Concept
    axioms: list[Axiom]
    is_special: bool = False  # it makes a new individual


def cycle(tbox: TBox) -> list[Dependency]:
    """A short one of the dependency graph that starts with a special edge. With none, the TBox is weakly acyclic."""
    special = list(_special_edges(tbox))
    graph = Preorder([*(edge[:3] for edge in special), *_ordinary_edges(tbox)])
    component = {node: number for number, nodes in enumerate(graph.equivalents()) for node in nodes}
    closing = [edge for edge in special if component[edge.source] == component[edge.target]]
    if not closing:
        return []
    first, back = min(
        ((edge, graph.chain(edge.target, edge.source)) for edge in closing[:50]), key=lambda way: len(way[1])
    )
    makes = {edge[:2] for edge in special}
    return [
        first,
        *(Dependency(*ends, enough(graph.parents[ends[0]][ends[1]]), ends in makes) for ends in pairwise(back)),
    ]


def inventing(tbox: TBox) -> Iterator[tuple[Concept, Role, Origins]]:
    """Each B ⊑ ∃R that the user wrote, and that no value, loop or reflexivity meets."""
    met = {(concept, role) for concept, role, _ in tbox.form.horn.values}
    for (sub, sup), origins in tbox.form.concept_inclusions.items():
        if isinstance(sup, Exists) and sup in tbox.generation.demands and origins and (sub, sup.role) not in met:
            yield sub, sup.role, origins


def _special_edges(tbox: TBox) -> Iterator[Dependency]:
    for sub, role, origins in inventing(tbox):
        if not tbox.generation.leads_to_value(role):
            yield Dependency(sub, Exists(role.inverse), enough(origins), is_special=True)


def _ordinary_edges(tbox: TBox) -> Iterator[tuple[Concept, Concept, Origins]]:
    parents, horn = tbox.hierarchy.concepts.parents, tbox.form.horn
    edges = [(sub, sup, origins) for sub in parents for sup, origins in parents[sub].items()]
    edges += ((each, head, origins) for (*pair, head), origins in horn.conjunctions.items() for each in pair)
    edges += ((Exists(role), head, origins) for (role, *_, head), origins in (horn.existentials | horn.loops).items())
    for (steps, head), origins in horn.chains.items():
        edges += [(Exists(steps[0]), Exists(head), origins), (Exists(steps[-1].inverse), Exists(head.inverse), origins)]
    edges += ((sub, Exists(role.inverse), why) for (sub, role, value), why in horn.values.items() if value is None)
    yield from edges
    if any(sub == THING for sub, _, _ in edges):  # what is made is a ⊤
        yield from ((edge.target, THING, []) for edge in _special_edges(tbox))


def is_visible(node: Concept) -> bool:
    return not is_helper(node) if isinstance(node, str) else True
