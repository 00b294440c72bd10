"""Giving the blank nodes of an ontology labels that every syntax can write, and reads back unchanged."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from workbench.formats.owl.structure import in_order
from workbench.formats.pacing import paced_sorted
from workbench.formats.rdf_terms import labelled_node
from workbench.logic.expressions import Construct
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode

_LABEL = re.compile(r"[A-Za-z_][A-Za-z0-9_-]*")


def blank_nodes(ontology: Ontology) -> set[BlankNode]:
    return {node for each in (*ontology.annotations, *ontology.axioms) for node in nodes_in(each)}


def keeps_its_label(node: BlankNode) -> bool:
    return _LABEL.fullmatch(node.label) is not None and labelled_node(node.label) == node


def relabelled(ontology: Ontology, nodes: set[BlankNode], unfit: set[BlankNode]) -> Ontology:
    """`nodes` are all those of the ontology. A new label is made from the old, so that edits do not shift it."""
    labels: dict[BlankNode, BlankNode] = {}
    taken = set(nodes)
    for node in paced_sorted(unfit):
        fresh = BlankNode("b" + re.sub(r"^anon|[^A-Za-z0-9_-]", "", node.label))
        while fresh in taken:
            fresh = BlankNode(fresh.label + "_")
        labels[node] = fresh
        taken.add(fresh)
    if not labels:
        return ontology
    axioms = [with_labels(axiom, labels) if any(nodes_in(axiom)) else axiom for axiom in ontology.axioms]
    return replace(ontology, axioms=tuple(axioms), annotations=with_labels(ontology.annotations, labels))


def nodes_in(construct: Construct) -> Iterator[BlankNode]:
    pending: list[object] = [construct]
    while pending:
        part = pending.pop()
        if isinstance(part, Construct):
            pending += _fields(part).values()
        elif type(part) is tuple:
            pending += part
        elif isinstance(part, BlankNode):
            yield part


def with_labels(part: Any, labels: Mapping[BlankNode, BlankNode]) -> Any:
    if isinstance(part, Construct):
        parts = {name: with_labels(each, labels) for name, each in _fields(part).items()}
        if "annotations" in parts:
            parts["annotations"] = in_order(parts["annotations"])
        return type(part)(**parts)
    if type(part) is tuple:
        return tuple([with_labels(each, labels) for each in part])
    return labels.get(part, part) if isinstance(part, BlankNode) else part


def _fields(construct: Construct) -> dict[str, Any]:
    return {name: getattr(construct, name) for name in construct.__dataclass_fields__}
