"""Trees of classes and properties: each name's direct parents, as told or as inferred."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from typing import TypeAlias, TypeVar

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.vocabulary import NOTHING, THING
from workbench.reasoning.hierarchy import Preorder
from workbench.reasoning.normal_form import Concept, Role
from workbench.reasoning.tbox import TBox

_Node = TypeVar("_Node", bound=Hashable)
Parents: TypeAlias = dict[str, list[str]]


def told_parents(axioms: Iterable[ax.Axiom]) -> dict[type[owl.Entity], Parents]:
    """As in Protégé, a named conjunct of a superclass or of a definition counts."""
    parents: dict[type[owl.Entity], Parents] = defaultdict(lambda: defaultdict(list))
    for axiom in axioms:
        for sub, sup in _told_pairs(axiom):
            if isinstance(sub, owl.Entity) and isinstance(sup, owl.Entity) and sub != sup:
                parents[type(sub)][sub.iri].append(sup.iri)
    return parents


def _told_pairs(axiom: ax.Axiom) -> Iterator[tuple[object, object]]:
    if isinstance(axiom, ax.SubClassOf):
        sups = axiom.sup.operands if isinstance(axiom.sup, owl.ObjectIntersectionOf) else (axiom.sup,)
        yield from ((axiom.sub, sup) for sup in sups)
    elif isinstance(axiom, ax.SubObjectPropertyOf | ax.SubDataPropertyOf | ax.SubAnnotationPropertyOf):
        yield axiom.sub, axiom.sup
    elif isinstance(axiom, ax.EquivalentClasses):
        for definition in axiom.operands:
            if isinstance(definition, owl.ObjectIntersectionOf):
                yield from ((sub, sup) for sub in axiom.operands for sup in definition.operands)


def inferred_class_parents(tbox: TBox, classes: Collection[str]) -> Parents:
    """Unsatisfiable classes lie under owl:Nothing, and under nothing else."""
    unsatisfiable = {iri: [NOTHING] for iri in classes if tbox.is_unsatisfiable(iri)}
    named = {iri: iri for iri in classes if iri not in unsatisfiable}
    order = _with_horn_rules(tbox, named) if tbox.form.horn else tbox.hierarchy.concepts
    parents = _direct(order, lambda concept: named.get(concept) if isinstance(concept, str) else None)
    # What holds of everything is above every other class.
    universal = sorted(iri for iri in order.above(THING) if isinstance(iri, str) and iri in named)
    lowest = [iri for iri in universal if not any(iri in parents.get(other, ()) for other in universal)]
    return {iri: parents.get(iri) or ([] if iri in universal else lowest) for iri in named} | unsatisfiable


def _with_horn_rules(tbox: TBox, classes: Collection[str]) -> Preorder[Concept]:
    known = {*classes}
    return Preorder(
        (sub, sup, []) for sub in (THING, *classes) for sup in tbox.saturation.closure([sub]) & known - {sub}
    )


def inferred_property_parents(tbox: TBox, properties: Collection[str]) -> Parents:
    return _direct(tbox.hierarchy.roles, {Role(iri): iri for iri in properties}.get)


def _direct(order: Preorder[_Node], name_of: Callable[[_Node], str | None]) -> Parents:
    """Equivalent names have the same parents, and are not each other's."""
    names: dict[_Node, list[str]] = {}  # by the node that stands for its equivalents
    lowest: dict[_Node, Collection[_Node]] = {}  # for each node, those with a name that are nearest at or above it
    parents: Parents = {}
    for group in order.equivalents():
        found = {each for node in group for up in order.parents.get(node, ()) for each in lowest.get(up, ())}
        if len(found) > 1:
            found = {up for up in found if not any(up in order.above(low) for low in found - {up})}
        if own := sorted(filter(None, map(name_of, group))):
            names[group[0]] = own
            for name in own:
                parents[name] = sorted(parent for up in found for parent in names[up])
            found = {group[0]}
        for node in group:
            lowest[node] = found
    return parents
