"""Expressions from their triples: tables 11 to 15 of the mapping of OWL 2 to RDF."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from workbench.formats.owl import rdf_vocabulary as v
from workbench.formats.owl.graph import Graph, MisfitError
from workbench.formats.owl.rdf_kinds import Kind, Kinds
from workbench.formats.owl.structure import MAX_CARDINALITY_DIGITS
from workbench.logic import expressions as ex
from workbench.logic.terms import BlankNode, Individual, Literal, Term
from workbench.logic.vocabulary import (
    LITERAL,
    NOTHING,
    OWL,
    RDFS,
    THING,
    is_reserved_name,
)

_T = TypeVar("_T")

_MIN = ex.ObjectMinCardinality, ex.DataMinCardinality
_MAX = ex.ObjectMaxCardinality, ex.DataMaxCardinality
_EXACT = ex.ObjectExactCardinality, ex.DataExactCardinality
_CARDINALITIES = {
    **dict.fromkeys((OWL + "minCardinality", OWL + "minQualifiedCardinality"), _MIN),
    **dict.fromkeys((OWL + "maxCardinality", OWL + "maxQualifiedCardinality"), _MAX),
    **dict.fromkeys((OWL + "cardinality", OWL + "qualifiedCardinality"), _EXACT),
}
_NUMBER = re.compile(rf"\+?[0-9]{{1,{MAX_CARDINALITY_DIGITS}}}")
# Vocabularies name these as domains, ranges and superclasses, where they act as any other class.
_ORDINARY_CLASSES = v.CLASS_TYPES | {v.PROPERTY, v.ONTOLOGY, RDFS + "Container", RDFS + "Datatype"}
_CLASS_EXPRESSION_TYPES = (*v.CLASS_TYPES, v.RESTRICTION)
_DATA_RANGE_TYPES = (*v.DATATYPE_TYPES, RDFS + "Class")


class Expressions:
    """Each method takes the triples that it reads from the graph, or raises `MisfitError`."""

    def __init__(self, graph: Graph, kinds: Kinds) -> None:
        self._graph = graph
        self._kinds = kinds

    def each(self, read: Callable[[Term], _T], head: Term) -> tuple[_T, ...]:
        return tuple(map(read, self._graph.take_list(head)))

    def individual(self, node: Term) -> Individual:
        if isinstance(node, Literal):
            raise MisfitError("a literal where an individual belongs")
        if isinstance(node, BlankNode) and (node in self._kinds.expressions or node in self._kinds.scaffolding):
            raise MisfitError("a list or an expression where an individual belongs")
        return node

    @staticmethod
    def literal(node: Term) -> Literal:
        if not isinstance(node, Literal):
            raise MisfitError("an individual where a literal belongs")
        return node

    def object_property(self, node: Term) -> ex.ObjectPropertyExpression:
        if not isinstance(node, BlankNode):
            return ex.ObjectProperty(self._property_iri(node, Kind.OBJECT, "an object"))
        self._graph.take_types(node, (OWL + "ObjectProperty", v.PROPERTY))
        with self._graph.inside(node):
            inverted = self.object_property(self._graph.take(node, v.INVERSE_OF))
        return inverted.property if isinstance(inverted, ex.ObjectInverseOf) else ex.ObjectInverseOf(inverted)

    def data_property(self, node: Term) -> ex.DataProperty:
        return ex.DataProperty(self._property_iri(node, Kind.DATA, "a data"))

    def annotation_property(self, node: Term) -> ex.AnnotationProperty:
        return ex.AnnotationProperty(self._property_iri(node, Kind.ANNOTATION, "an annotation"))

    def _property_iri(self, node: Term, kind: Kind, article: str) -> str:
        if isinstance(node, str) and is_reserved_name(node):
            raise MisfitError("a reserved name of RDFS or OWL where a property belongs")
        if not isinstance(node, str) or kind not in self._kinds.of(node):
            raise MisfitError(f"something that is not {article} property where one belongs")
        return node

    def class_expression(self, node: Term) -> ex.ClassExpression:
        if isinstance(node, Literal) or self._kinds.is_data_range(node):
            raise MisfitError("a literal or a datatype where a class belongs")
        if isinstance(node, BlankNode):
            with self._graph.inside(node):
                constructor = self._only(node, v.CONSTRUCTORS, "a class expression")
                return self.defined_class(node, constructor, self._graph.take(node, constructor))
        if node == v.RESOURCE:
            return ex.Class(THING)
        if is_reserved_name(node) and node not in _ORDINARY_CLASSES:
            raise MisfitError("a reserved name of RDFS or OWL where a class belongs")
        return ex.Class(node)

    def defined_class(self, node: Individual, constructor: str, value: Term) -> ex.ClassExpression:
        """The expression that a node's triples build. OWL 1 allows the node to have a name."""
        self._graph.take_types(node, _CLASS_EXPRESSION_TYPES if isinstance(node, BlankNode) else (v.RESTRICTION,))
        if constructor == v.ON_PROPERTY:
            return self._restriction(node, value)
        if constructor == v.COMPLEMENT_OF:
            return ex.ObjectComplementOf(self.class_expression(value))
        if constructor == v.ONE_OF:
            individuals = self.each(self.individual, value)
            return ex.ObjectOneOf(individuals) if individuals else ex.Class(NOTHING)
        if constructor not in (v.UNION_OF, v.INTERSECTION_OF):
            raise MisfitError("a data range where a class belongs")
        operands = self.each(self.class_expression, value)
        if len(operands) == 1:
            return operands[0]
        if constructor == v.UNION_OF:
            return ex.ObjectUnionOf(operands) if operands else ex.Class(NOTHING)
        return ex.ObjectIntersectionOf(operands) if operands else ex.Class(THING)

    def data_range(self, node: Term) -> ex.DataRange:
        if node == v.RESOURCE:
            return ex.Datatype(LITERAL)
        if isinstance(node, Literal) or node == THING or self._kinds.is_declared_class(node):
            raise MisfitError("a literal or a class where a datatype belongs")
        if not isinstance(node, BlankNode):
            return ex.Datatype(node)
        with self._graph.inside(node):
            constructor = self._only(node, v.CONSTRUCTORS, "a data range")
            return self.defined_range(node, constructor, self._graph.take(node, constructor))

    def defined_range(self, node: Individual, constructor: str, value: Term) -> ex.DataRange:
        if isinstance(node, BlankNode):
            self._graph.take_types(node, _DATA_RANGE_TYPES)
        if constructor == v.DATATYPE_COMPLEMENT_OF:
            return ex.DataComplementOf(self.data_range(value))
        if constructor == v.ON_DATATYPE and isinstance(value, str):
            facets = self.each(self._facet, self._graph.take(node, v.WITH_RESTRICTIONS))
            return ex.DatatypeRestriction(ex.Datatype(value), facets) if facets else ex.Datatype(value)
        if constructor == v.ONE_OF:
            values = self.each(self.literal, value)
            return ex.DataOneOf(values) if values else ex.DataComplementOf(ex.Datatype(LITERAL))
        if constructor in (v.UNION_OF, v.INTERSECTION_OF) and (operands := self.each(self.data_range, value)):
            if len(operands) == 1:
                return operands[0]
            return ex.DataUnionOf(operands) if constructor == v.UNION_OF else ex.DataIntersectionOf(operands)
        raise MisfitError("a malformed data range")

    def _facet(self, node: Term) -> ex.FacetRestriction:
        if not isinstance(node, BlankNode) or len(about := self._graph.about(node)) != 1:
            raise MisfitError("a malformed facet")
        (facet,) = about
        return ex.FacetRestriction(facet, self.literal(self._graph.take(node, facet)))

    def _restriction(self, node: Individual, on: Term) -> ex.ClassExpression:
        constraint = self._only(node, v.CONSTRAINTS, "a restriction")
        value = self._graph.take(node, constraint)
        if constraint == v.HAS_SELF:
            if self.literal(value).lexical.strip() not in ("true", "1"):
                raise MisfitError("owl:hasSelf with a value other than true")
            return ex.ObjectHasSelf(self.object_property(on))
        if constraint == v.HAS_VALUE:
            if isinstance(value, Literal):
                return ex.DataHasValue(self.data_property(on), value)
            return ex.ObjectHasValue(self.object_property(on), self.individual(value))
        if constraint in _CARDINALITIES:
            return self._cardinality(node, on, constraint, self.literal(value).lexical.strip())
        some = constraint == v.SOME_VALUES_FROM
        if self.takes_data(on, value):
            data = ex.DataSomeValuesFrom if some else ex.DataAllValuesFrom
            return data(self.data_property(on), self.data_range(value))
        restriction = ex.ObjectSomeValuesFrom if some else ex.ObjectAllValuesFrom
        return restriction(self.object_property(on), self.class_expression(value))

    def _cardinality(self, node: Individual, on: Term, constraint: str, number: str) -> ex.ClassExpression:
        if not _NUMBER.fullmatch(number):
            raise MisfitError(f"a cardinality that is not a whole number of at most {MAX_CARDINALITY_DIGITS} digits")
        filler: Term = v.RESOURCE
        # Drafts of OWL 2 put owl:onClass beside the unqualified properties.
        if constraint in v.QUALIFIED_CARDINALITIES or self._among(node, (v.ON_CLASS, v.ON_DATA_RANGE)):
            filler = self._graph.take(node, self._only(node, (v.ON_CLASS, v.ON_DATA_RANGE), "a qualified cardinality"))
        of_objects, of_data = _CARDINALITIES[constraint]
        if self.takes_data(on, filler):
            return of_data(int(number), self.data_property(on), self.data_range(filler))
        return of_objects(int(number), self.object_property(on), self.class_expression(filler))

    def takes_data(self, on: Term, filler: Term) -> bool:
        """Whether a property, with this range or filler, is read as a data property."""
        kind = self._kinds.of(on)
        return Kind.DATA in kind and (Kind.OBJECT not in kind or self._kinds.is_data_range(filler))

    def _among(self, node: Term, predicates: Sequence[str] | frozenset[str]) -> list[str]:
        return [predicate for predicate in self._graph.about(node) if predicate in predicates]

    def _only(self, node: Term, predicates: Sequence[str] | frozenset[str], what: str) -> str:
        if len(found := self._among(node, predicates)) != 1:
            raise MisfitError(f"{what} with more than one definition" if found else f"{what} that is incomplete")
        return found[0]
