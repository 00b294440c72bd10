"""From py-horned-owl's objects to ours, whichever syntax it read them from."""

from collections.abc import Callable, Iterable
from typing import Any

from workbench.formats.owl.rdf_vocabulary import LANG_RANGE
from workbench.formats.owl.structure import in_order, typed_literal
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl
from workbench.logic.swrl import rule_of
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LANG_STRING, XSD


def convert(node: Any) -> Any:
    """Our axiom, annotation, expression or term for theirs. An import or a header has none."""
    if isinstance(node, int | str):
        return node
    if isinstance(node, list):
        return tuple(map(convert, node))
    name = type(node).__name__
    if name in _SPECIAL:
        return _SPECIAL[name](node)
    ours, fields = _ALIKE[name]
    return ours(*[convert(getattr(node, field)) for field in fields])


def convert_annotations(annotations: Iterable[Any]) -> tuple[ax.Annotation, ...]:
    return in_order(map(convert, annotations))


def _facet(node: Any) -> ex.FacetRestriction:
    name = str(node.f).removeprefix("Facet.")
    return ex.FacetRestriction(LANG_RANGE if name == "LangRange" else XSD + name[0].lower() + name[1:], convert(node.l))


def _subproperty(node: Any) -> ax.SubObjectPropertyOf:
    sub = convert(node.sub)
    return ax.SubObjectPropertyOf(ex.ObjectPropertyChain(sub) if isinstance(sub, tuple) else sub, convert(node.sup))


def _key(node: Any) -> ax.HasKey:
    properties = convert(node.vpe)
    objects = tuple(each for each in properties if not isinstance(each, ex.DataProperty))
    return ax.HasKey(convert(node.ce), objects, tuple(each for each in properties if isinstance(each, ex.DataProperty)))


_SPECIAL: dict[str, Callable[[Any], object]] = {
    "IRI": str,
    "NamedIndividual": lambda node: str(node.first),
    "AnonymousIndividual": lambda node: BlankNode(node.first.removeprefix("_:")),
    "SimpleLiteral": lambda node: Literal(node.literal),
    "LanguageLiteral": lambda node: Literal(node.literal, LANG_STRING, node.lang.lower()),
    "DatatypeLiteral": lambda node: typed_literal(node.literal, str(node.datatype_iri)),
    "FacetRestriction": _facet,
    "InverseObjectProperty": lambda node: ex.ObjectInverseOf(convert(node.first)),
    "Annotation": lambda node: ax.Annotation(
        convert(node.ap), convert(node.av), annotations=convert_annotations(node.ann)
    ),
    "AnnotationAssertion": lambda node: ax.AnnotationAssertion(*map(convert, (node.ann.ap, node.subject, node.ann.av))),
    "DeclareNamedIndividual": lambda node: ax.Declaration(ex.NamedIndividual(convert(node.first))),
    "SubObjectPropertyOf": _subproperty,
    "HasKey": _key,
    "Rule": lambda node: rule_of(convert(node.body), convert(node.head)),
    "ObjectPropertyAtom": lambda node: swrl.ObjectPropertyAtom(convert(node.pred), *map(convert, node.args)),
    "DataPropertyAtom": lambda node: swrl.DataPropertyAtom(convert(node.pred), *map(convert, node.args)),
}

# For the constructs that have the same name on both sides: their fields, in the order of ours.
_FIELDS: dict[str, tuple[type[ex.Construct], ...]] = {
    "first": (
        *(ex.Class, ex.Datatype, ex.ObjectProperty, ex.DataProperty, ex.AnnotationProperty),
        *(ex.ObjectIntersectionOf, ex.ObjectUnionOf, ex.ObjectComplementOf, ex.ObjectOneOf, ex.ObjectHasSelf),
        *(ex.DataIntersectionOf, ex.DataUnionOf, ex.DataComplementOf, ex.DataOneOf),
        *(ax.EquivalentClasses, ax.EquivalentObjectProperties, ax.EquivalentDataProperties, ax.SameIndividual),
        *(ax.DisjointClasses, ax.DisjointObjectProperties, ax.DisjointDataProperties, ax.DifferentIndividuals),
        *(ax.FunctionalObjectProperty, ax.InverseFunctionalObjectProperty, ax.FunctionalDataProperty),
        *(ax.ReflexiveObjectProperty, ax.IrreflexiveObjectProperty, ax.TransitiveObjectProperty),
        *(ax.SymmetricObjectProperty, ax.AsymmetricObjectProperty, swrl.Variable),
    ),
    "first second": (
        *(ex.DatatypeRestriction, ax.DisjointUnion, ax.InverseObjectProperties),
        *(swrl.SameIndividualAtom, swrl.DifferentIndividualsAtom),
    ),
    "pred arg": (swrl.ClassAtom, swrl.DataRangeAtom),
    "pred args": (swrl.BuiltInAtom,),
    "ope bce": (ex.ObjectSomeValuesFrom, ex.ObjectAllValuesFrom),
    "ope i": (ex.ObjectHasValue,),
    "n ope bce": (ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality),
    "dp dr": (ex.DataSomeValuesFrom, ex.DataAllValuesFrom, ax.DataPropertyRange),
    "dp l": (ex.DataHasValue,),
    "n dp dr": (ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality),
    "sub sup": (ax.SubClassOf, ax.SubDataPropertyOf, ax.SubAnnotationPropertyOf),
    "ope ce": (ax.ObjectPropertyDomain, ax.ObjectPropertyRange),
    "dp ce": (ax.DataPropertyDomain,),
    "kind range": (ax.DatatypeDefinition,),
    "ce i": (ax.ClassAssertion,),
    "ope source target": (ax.ObjectPropertyAssertion, ax.NegativeObjectPropertyAssertion),
    "dp source target": (ax.DataPropertyAssertion, ax.NegativeDataPropertyAssertion),
    "ap iri": (ax.AnnotationPropertyDomain, ax.AnnotationPropertyRange),
}
_ALIKE: dict[str, tuple[Callable[..., object], list[str]]] = {
    **{ours.__name__: (ours, fields.split()) for fields, classes in _FIELDS.items() for ours in classes},
    **{
        f"Declare{entity}": (ax.Declaration, ["first"])
        for entity in ("Class", "Datatype", "ObjectProperty", "DataProperty", "AnnotationProperty")
    },
}
