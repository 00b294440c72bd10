"""What each node of a graph is. Where nothing is declared, its use decides."""

from collections import defaultdict
from collections.abc import Iterable
from enum import Flag, auto
from itertools import pairwise

from workbench.formats.owl import rdf_vocabulary as v
from workbench.formats.owl.graph import Graph
from workbench.formats.owl.structure import MAX_NESTING
from workbench.logic import expressions as ex
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import BUILT_IN_ANNOTATION_PROPERTIES, OWL, RDFS, TYPE


class Kind(Flag):
    """Of a property. It can be both `OBJECT` and `DATA`, in OWL Full, but `ANNOTATION` gives way to either."""

    UNKNOWN = 0
    OBJECT = auto()
    DATA = auto()
    ANNOTATION = auto()


_BUILT_IN = {
    **dict.fromkeys((OWL + "topObjectProperty", OWL + "bottomObjectProperty"), Kind.OBJECT),
    **dict.fromkeys((OWL + "topDataProperty", OWL + "bottomDataProperty"), Kind.DATA),
}
_DECLARATIONS = {OWL + "ObjectProperty": Kind.OBJECT, OWL + "DatatypeProperty": Kind.DATA}
_CLASS_LINKS = frozenset({v.SUBCLASS_OF, v.EQUIVALENT_CLASS, v.DISJOINT_WITH})
_PROPERTY_LINKS = frozenset({v.SUBPROPERTY_OF, v.EQUIVALENT_PROPERTY, v.PROPERTY_DISJOINT_WITH})
_TO_CLASS = frozenset({v.DOMAIN, v.RANGE, v.SOME_VALUES_FROM, v.ALL_VALUES_FROM, v.ON_CLASS, v.COMPLEMENT_OF})
_EXPRESSION_TYPES = v.CLASS_TYPES | v.DATATYPE_TYPES | {v.RESTRICTION}
_EXPRESSION_PARTS = v.CONSTRUCTORS | v.CONSTRAINTS | {v.INVERSE_OF}
_IN_RULE, _DATA_ATOM = v.SWRL + "propertyPredicate", (v.SWRL + "DatavaluedPropertyAtom",)


class Kinds:
    def __init__(self, graph: Graph, imported: Iterable[ex.Entity] = ()) -> None:
        self._graph = graph
        self.classes: set[Term] = set()
        self.expressions: set[Term] = set()  # blank nodes that are class expressions, data ranges or inverses
        self.scaffolding: set[Term] = set()  # list cells, and the nodes of axioms and rules
        self._datatypes: set[Term] = set()
        self._declared_classes: set[Term] = set()
        self._annotation_properties: set[Term] = set(BUILT_IN_ANNOTATION_PROPERTIES)
        self._properties: dict[Term, Kind] = defaultdict(lambda: Kind.UNKNOWN, _BUILT_IN.items())
        self._links: dict[Term, list[Term]] = defaultdict(list)  # between properties that must be of one kind
        for triple in graph:
            self._survey(*triple)
        for entity in imported:  # "OWL 2 Mapping to RDF Graphs" counts the declarations of the whole imports closure
            self._survey_type(entity.iri, v.DECLARED_AS[type(entity)])
        self._infer_datatypes()
        self._infer_properties()

    def of(self, node: Term) -> Kind:
        """`UNKNOWN` for a property that is neither declared nor used in an axiom."""
        return Kind.OBJECT if isinstance(node, BlankNode) else self._properties.get(node, Kind.UNKNOWN)

    def is_declared_annotation(self, node: Term) -> bool:
        return node in self._annotation_properties

    def is_declared_class(self, node: Term) -> bool:
        return node in self._declared_classes and not self.is_data_range(node)

    def is_vocabulary(self, node: Term) -> bool:
        """Whether the node is a class, property, datatype or ontology, so that what is said of it is an annotation."""
        return node in self.classes or node in self._properties or node in self._datatypes or node in self.expressions

    def is_data_range(self, node: Term) -> bool:
        for _ in range(MAX_NESTING + 1):
            if node in self._datatypes or v.is_built_in_datatype(node):
                return True
            about = self._graph.about(node)
            lists = about.get(v.ONE_OF) or about.get(v.UNION_OF) or about.get(v.INTERSECTION_OF)
            if not lists or not (first := self._graph.values(lists[0], v.FIRST)):
                return False
            if v.ONE_OF in about:
                return isinstance(first[0], Literal)
            node = first[0]
        return False

    def _survey(self, subject: Term, predicate: str, value: Term) -> None:
        if predicate == TYPE:
            self._survey_type(subject, value)
        elif predicate in _CLASS_LINKS:
            self.classes.update((subject, value))
        elif predicate in _PROPERTY_LINKS:
            self._link((subject, value))
        elif predicate in (v.FIRST, v.REST) and isinstance(subject, BlankNode):
            self.scaffolding.add(subject)
        elif predicate in (v.DATATYPE_COMPLEMENT_OF, v.ON_DATATYPE):
            self._datatypes.update((subject, value))
        elif predicate in (v.DOMAIN, v.RANGE):
            self._note(subject)
        elif predicate in (v.ON_PROPERTY, v.ASSERTION_PROPERTY):
            self._note(value)
        elif predicate in (v.DISTINCT_MEMBERS, *v.ANNOTATED) or predicate.startswith(v.SWRL):
            self.scaffolding.add(subject)
            if predicate == _IN_RULE and isinstance(value, str):
                self._note(value)
        if predicate in _TO_CLASS:
            self.classes.add(value)
        if predicate in _EXPRESSION_PARTS and isinstance(subject, BlankNode):
            self.expressions.add(subject)

    def _survey_type(self, subject: Term, kind: Term) -> None:
        if not isinstance(kind, str):
            return
        if kind in _EXPRESSION_TYPES and isinstance(subject, BlankNode):
            self.expressions.add(subject)
        if kind in v.CLASS_TYPES:
            self.classes.add(subject)
            self._declared_classes.add(subject)
        elif kind in v.DATATYPE_TYPES:
            self._datatypes.add(subject)
        elif kind in _DECLARATIONS:
            self._note(subject, _DECLARATIONS[kind])
        elif kind in v.ANNOTATION_PROPERTY_TYPES:
            self._annotation_properties.add(subject)
        elif kind in (v.PROPERTY, v.FUNCTIONAL) or kind in v.OBJECT_CHARACTERISTICS:
            self._note(subject)
        elif kind in v.AXIOM_TYPES or kind in v.REIFICATION_TYPES or kind.startswith(v.SWRL):
            self.scaffolding.add(subject)
            if kind == v.ALL_DISJOINT_PROPERTIES:
                for head in self._graph.values(subject, v.MEMBERS):
                    self._link(self._graph.members(head))
        else:
            self.classes.add(subject if kind == v.ONTOLOGY else kind)

    def _note(self, node: Term, kind: Kind = Kind.UNKNOWN) -> None:
        self._properties[node] |= kind

    def _link(self, properties: Iterable[Term]) -> None:
        for one, other in pairwise(properties):
            for node, neighbour in ((one, other), (other, one)):
                self._note(node, Kind.OBJECT if isinstance(node, BlankNode) else Kind.UNKNOWN)
                self._links[node].append(neighbour)

    def _infer_datatypes(self) -> None:
        """An undeclared name for a data range is a datatype."""
        for subject, predicate, value in self._graph:
            if predicate == v.EQUIVALENT_CLASS and subject not in self._declared_classes and self.is_data_range(value):
                self._datatypes.add(subject)

    def _infer_properties(self) -> None:
        """Evidence in order of weight. Each sort settles only those that the weightier ones left open."""
        by_axioms, by_values = self._evidence()
        self._settle(by_axioms)
        self._settle(dict.fromkeys(self._annotation_properties, Kind.ANNOTATION))
        self._settle({node: kind for node, kind in by_values.items() if node in self._properties})
        self._settle(dict.fromkeys(self._properties, Kind.OBJECT))

    def _settle(self, evidence: dict[Term, Kind]) -> None:
        """Give open properties the kind of their evidence, or else of the properties that they are linked to."""
        for node, kind in evidence.items():
            if not self._properties[node]:
                self._properties[node] = kind
        still_open = {node for node in self._links if not self._properties[node]} - self._annotation_properties
        pending = [node for node in self._links if self._properties[node]]
        while pending:
            node = pending.pop()
            for neighbour in self._links[node]:
                if neighbour in still_open and self._properties[node] not in self._properties[neighbour]:
                    self._note(neighbour, self._properties[node])
                    pending.append(neighbour)

    def _evidence(self) -> tuple[dict[Term, Kind], dict[Term, Kind]]:
        by_axioms: dict[Term, Kind] = defaultdict(lambda: Kind.UNKNOWN)
        seen_values: set[tuple[str, Kind]] = set()
        for subject, predicate, value in self._graph:
            if predicate == TYPE or predicate.startswith((OWL, RDFS, v.SWRL)):
                for node, kind in self._implied(subject, predicate, value):
                    by_axioms[node] |= kind
            elif not self._properties.get(predicate):
                seen_values.add((predicate, _by_value(value)))
        by_values: dict[Term, Kind] = defaultdict(lambda: Kind.UNKNOWN)
        for predicate, kind in seen_values:
            by_values[predicate] |= kind
        return {node: kind for node, kind in by_axioms.items() if kind}, by_values

    def _implied(self, subject: Term, predicate: str, value: Term) -> Iterable[tuple[Term, Kind]]:
        if predicate == TYPE and value in v.OBJECT_CHARACTERISTICS:
            return [(subject, Kind.OBJECT)]
        if predicate == v.INVERSE_OF:
            return [(subject, Kind.OBJECT), (value, Kind.OBJECT)]
        if predicate == v.CHAIN:
            return [(node, Kind.OBJECT) for node in (subject, *self._graph.members(value))]
        if predicate == v.RANGE and subject not in self._annotation_properties:
            return [(subject, self._by_filler(value))]
        if predicate in (v.ON_PROPERTY, v.ASSERTION_PROPERTY):
            return [(value, self._by_parts(subject))]
        if predicate == _IN_RULE:
            return [(value, Kind.DATA if self._graph.has_type(subject, _DATA_ATOM) else Kind.OBJECT)]
        if predicate == v.HAS_KEY:
            for node in self._graph.members(value):
                self._note(node)
        return []

    def _by_parts(self, node: Term) -> Kind:
        """What a restriction or a negative assertion shows of its property."""
        kind = Kind.UNKNOWN
        for predicate, (value, *_) in self._graph.about(node).items():
            if predicate in (v.SOME_VALUES_FROM, v.ALL_VALUES_FROM, v.ON_CLASS):
                kind |= self._by_filler(value)
            elif predicate in (v.HAS_VALUE, v.TARGET_INDIVIDUAL, v.TARGET_VALUE):
                kind |= _by_value(value)
            elif predicate in (v.HAS_SELF, v.ON_DATA_RANGE):
                kind |= Kind.OBJECT if predicate == v.HAS_SELF else Kind.DATA
        return kind

    def _by_filler(self, filler: Term) -> Kind:
        if filler == v.RESOURCE:
            return Kind.UNKNOWN
        return Kind.DATA if self.is_data_range(filler) else Kind.OBJECT


def _by_value(value: Term) -> Kind:
    return Kind.DATA if isinstance(value, Literal) else Kind.OBJECT
