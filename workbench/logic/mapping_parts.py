"""What a mapping says of the data, and what it says of the vocabulary."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace

from workbench.logic.mappings import Maker, Mapping, TermMap, TermType, TripleMap
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import OWL, RDF, RDFS, TYPE

CLASS, OBJECT_PROPERTY, DATA_PROPERTY = OWL + "Class", OWL + "ObjectProperty", OWL + "DatatypeProperty"

_CHARACTERISTICS = ("Functional", "InverseFunctional", "Reflexive", "Irreflexive", "Symmetric", "Asymmetric")
_AXIOM_CLASSES = frozenset(
    {CLASS, OBJECT_PROPERTY, DATA_PROPERTY, RDFS + "Class", RDF + "Property", OWL + "Restriction"}
    | {f"{OWL}{kind}Property" for kind in (*_CHARACTERISTICS, "Transitive", "Annotation")}
)
_AXIOM_PROPERTIES = frozenset(
    {RDFS + name for name in ("subClassOf", "subPropertyOf", "domain", "range")}
    | {OWL + name for name in ("equivalentClass", "equivalentProperty", "disjointWith", "propertyDisjointWith")}
    | {OWL + name for name in ("inverseOf", "complementOf", "onProperty", "someValuesFrom")}
)


def gives_axioms(triple: TripleMap) -> bool:
    return triple.predicate in _AXIOM_PROPERTIES or (triple.predicate == TYPE and triple.object in _AXIOM_CLASSES)


def term_type(maker: Maker) -> TermType:
    return (
        maker.type if isinstance(maker, TermMap) else TermType.LITERAL if isinstance(maker, Literal) else TermType.IRI
    )


def predicate_of(triple: TripleMap) -> tuple[Maker, str]:
    """The class or the property of the facts that it gives, and which kind that is."""
    if triple.predicate == TYPE and term_type(triple.object) is TermType.IRI:
        return triple.object, CLASS
    return triple.predicate, DATA_PROPERTY if term_type(triple.object) is TermType.LITERAL else OBJECT_PROPERTY


def fact_part(mapping: Mapping) -> Mapping:
    return _with_targets(mapping, lambda triples: (triple for triple in triples if not gives_axioms(triple)))


def axiom_part(mapping: Mapping) -> Mapping:
    return _with_targets(mapping, lambda triples: filter(gives_axioms, triples))


def naming_part(mapping: Mapping, kinds: Collection[str]) -> Mapping:
    """For each class or property that is made of a column's value, a triple that gives its kind."""

    def declarations(triples: Iterable[TripleMap]) -> Iterator[TripleMap]:
        used = (predicate_of(triple) for triple in triples if not gives_axioms(triple))
        return (TripleMap(name, TYPE, kind) for name, kind in used if isinstance(name, TermMap) and kind in kinds)

    return _with_targets(mapping, declarations)


def written_predicates(mapping: Mapping) -> set[tuple[str, str]]:
    """The classes and the properties of its facts that it spells out, each with its kind."""
    used = (predicate_of(t) for assertion in mapping.assertions for t in assertion.targets if not gives_axioms(t))
    return {(name, kind) for name, kind in used if isinstance(name, str)}


def classes_and_properties(predicates: Collection[tuple[str, str]]) -> tuple[set[str], set[str]]:
    return {name for name, kind in predicates if kind == CLASS}, {name for name, kind in predicates if kind != CLASS}


def _with_targets(mapping: Mapping, make: Callable[[Iterable[TripleMap]], Iterable[TripleMap]]) -> Mapping:
    made = (replace(each, targets=tuple(dict.fromkeys(make(each.targets)))) for each in mapping.assertions)
    return replace(mapping, assertions=tuple(each for each in made if each.targets))
