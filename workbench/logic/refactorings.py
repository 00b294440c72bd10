"""The edits behind renaming, deleting and moving a class or a property."""

from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from itertools import filterfalse
from typing import Any

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.edits import Edit
from workbench.logic.names import Names
from workbench.logic.swrl import DLSafeRule, rule_of
from workbench.logic.terms import Literal
from workbench.logic.triple_text import triples_text
from workbench.logic.vocabulary import OWL, RDF, THING, XSD

DEPRECATED = OWL + "deprecated"

_SUB_AXIOMS: dict[type[owl.Entity], Any] = {
    owl.Class: ax.SubClassOf,
    owl.ObjectProperty: ax.SubObjectPropertyOf,
    owl.DataProperty: ax.SubDataPropertyOf,
    owl.AnnotationProperty: ax.SubAnnotationPropertyOf,
}
_EQUIVALENCES: dict[type[owl.Entity], Any] = {
    owl.Class: ax.EquivalentClasses,
    owl.ObjectProperty: ax.EquivalentObjectProperties,
    owl.DataProperty: ax.EquivalentDataProperties,
}
# These still say something when one member of a long list has gone.
_LISTS = (
    ax.DisjointClasses,
    ax.DisjointObjectProperties,
    ax.DisjointDataProperties,
    ax.EquivalentClasses,
    ax.EquivalentObjectProperties,
    ax.EquivalentDataProperties,
    ax.DifferentIndividuals,
    ax.SameIndividual,
)


def iris_in(axiom: ax.Axiom | ax.Annotation) -> Iterator[str]:
    """Entities, individuals, custom datatypes, and what annotations speak of. An IRI may come more than once."""
    if isinstance(axiom, ax.Uninterpreted):
        yield from axiom.mentions
        return
    for leaf in owl.leaves((*axiom.annotations, axiom)):
        if isinstance(leaf, owl.Entity):
            yield leaf.iri
        elif isinstance(leaf, str):
            yield leaf
        elif isinstance(leaf, Literal) and not leaf.datatype.startswith((XSD, RDF)):
            yield leaf.datatype


def is_loose_triples(axiom: ax.Axiom) -> bool:
    return isinstance(axiom, ax.Uninterpreted) and not isinstance(axiom, DLSafeRule)


def _renamed_axiom(axiom: ax.Axiom, old: str, new: str, names: Names) -> Any:
    if not isinstance(axiom, ax.Uninterpreted) or isinstance(axiom, DLSafeRule):
        return _renamed(axiom, old, new)
    triples = _renamed(axiom.triples, old, new)
    return replace(axiom, text=triples_text(triples, names), mentions=axiom.mentions - {old} | {new}, triples=triples)


def _renamed(part: Any, old: str, new: str) -> Any:
    if isinstance(part, str):
        return new if part == old else part
    if isinstance(part, Literal):
        return part._replace(datatype=new) if part.datatype == old else part
    if isinstance(part, DLSafeRule):
        return rule_of(*_renamed((part.body, part.head, part.annotations), old, new))
    if isinstance(part, owl.Construct):
        return replace(part, **{f.name: _renamed(getattr(part, f.name), old, new) for f in fields(part)})
    return tuple(_renamed(each, old, new) for each in part) if type(part) is tuple else part


def rename(
    usages: Iterable[ax.Axiom], entity: owl.Entity, new: str, keep_old: bool, names: Names | None = None
) -> Edit:
    """`usages` are the axioms that mention it. With `keep_old`, the old name stays as a deprecated equivalent,
    so that data and queries that use it mean what they did."""
    before = list(usages)
    after = [_renamed_axiom(axiom, entity.iri, new, names or Names()) for axiom in before]
    if keep_old and type(entity) in _EQUIVALENCES:
        after += [
            ax.Declaration(entity),
            _EQUIVALENCES[type(entity)]((entity, replace(entity, iri=new))),
            ax.AnnotationAssertion(owl.AnnotationProperty(DEPRECATED), entity.iri, Literal("true", XSD + "boolean")),
        ]
    return Edit.between(before, after)


def delete(usages: Iterable[ax.Axiom], entity: owl.Entity) -> Edit:
    """Every axiom that mentions it goes, but a list of three or more only loses that member.

    Triples that fit no axiom stay: they come in bundles, and may say much else.
    """
    removed = tuple(filterfalse(is_loose_triples, usages))
    shortened = []
    for axiom in removed:
        if isinstance(axiom, _LISTS):
            members: Any = next(axiom.parts())
            rest = type(axiom)(
                tuple(m for m in members if m not in (entity, entity.iri)), annotations=axiom.annotations
            )
            if len(members) > 2 and entity.iri not in iris_in(rest):
                shortened.append(rest)
    return Edit(tuple(shortened), removed)


def place(entity: owl.Entity, parent: str | None) -> tuple[ax.Axiom, ...]:
    """The axiom that puts it below `parent`. Nothing needs saying for the top."""
    if parent is None or parent == THING:
        return ()
    if isinstance(entity, owl.NamedIndividual):
        return (ax.ClassAssertion(owl.Class(parent), entity.iri),)
    return (_SUB_AXIOMS[type(entity)](entity, replace(entity, iri=parent)),)


def move(usages: Iterable[ax.Axiom], entity: owl.Entity, old_parent: str | None, new_parent: str | None) -> Edit:
    """Its other parents stay."""
    old = place(entity, old_parent)
    removed = tuple(axiom for axiom in usages if replace(axiom, annotations=()) in old)
    return Edit(place(entity, new_parent), removed)
