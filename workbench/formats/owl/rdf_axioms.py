"""Axioms from their main triples: tables 7, 16 and 18 of the mapping of OWL 2 to RDF."""

from collections.abc import Callable, Sequence

from workbench.formats.owl import rdf_vocabulary as v
from workbench.formats.owl.graph import Graph, MisfitError
from workbench.formats.owl.rdf_expressions import Expressions
from workbench.formats.owl.rdf_kinds import Kind, Kinds
from workbench.formats.owl.rdf_rules import RULE, Rules
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.terms import BlankNode, Individual, Literal, Term
from workbench.logic.vocabulary import NAMED_INDIVIDUAL, OWL, SAME_AS, THING, TYPE, XSD, is_reserved_name

_DECLARED: dict[Term, type[ex.Entity]] = {
    **dict.fromkeys(v.CLASS_TYPES, ex.Class),
    **dict.fromkeys(v.DATATYPE_TYPES, ex.Datatype),
    **dict.fromkeys(v.ANNOTATION_PROPERTY_TYPES, ex.AnnotationProperty),
    OWL + "ObjectProperty": ex.ObjectProperty,
    OWL + "DatatypeProperty": ex.DataProperty,
    NAMED_INDIVIDUAL: ex.NamedIndividual,
}
_PROPERTY_ENTITIES = {
    Kind.OBJECT: ex.ObjectProperty,
    Kind.DATA: ex.DataProperty,
    Kind.ANNOTATION: ex.AnnotationProperty,
}


class Axioms:
    """`stated_by` gives what a triple states: nothing if it is only a part of an expression or of another axiom."""

    def __init__(self, graph: Graph, kinds: Kinds) -> None:
        self._graph = graph
        self._kinds = kinds
        self._read = Expressions(graph, kinds)
        self._by_predicate: dict[str, Callable[[Individual, Term], Sequence[ax.Axiom]]] = {
            TYPE: self._typed,
            v.SUBCLASS_OF: self._subclass,
            v.EQUIVALENT_CLASS: self._equivalent_class,
            v.DISJOINT_WITH: lambda one, other: self._disjoint_classes((one, other)),
            OWL + "disjointUnionOf": self._disjoint_union,
            v.HAS_KEY: self._key,
            v.SUBPROPERTY_OF: self._subproperty,
            v.CHAIN: self._chain,
            v.EQUIVALENT_PROPERTY: self._equivalent_properties,
            v.PROPERTY_DISJOINT_WITH: lambda one, other: self._disjoint_properties((one, other)),
            v.INVERSE_OF: self._inverse,
            v.DOMAIN: self._domain,
            v.RANGE: self._range,
            SAME_AS: lambda one, other: [ax.SameIndividual(self._individuals((one, other)))],
            OWL + "differentFrom": lambda one, other: [ax.DifferentIndividuals(self._individuals((one, other)))],
        }

    def stated_by(self, subject: Individual, predicate: str, value: Term) -> Sequence[ax.Axiom]:
        if subject in self._kinds.scaffolding:
            return self._of_node(subject, value) if predicate == TYPE else []
        if predicate in self._by_predicate:
            return self._by_predicate[predicate](subject, value)
        if predicate in v.CONSTRUCTORS:
            return [] if isinstance(subject, BlankNode) else [self._definition(subject, predicate, value)]
        if is_reserved_name(predicate) or predicate in (v.FIRST, v.REST) or self._is_facet(subject, predicate):
            return []
        return [self._assertion(subject, predicate, value)]

    def _is_facet(self, subject: Individual, predicate: str) -> bool:
        return isinstance(subject, BlankNode) and (predicate.startswith(XSD) or predicate == v.LANG_RANGE)

    def _typed(self, subject: Individual, kind: Term) -> Sequence[ax.Axiom]:
        if kind in v.OBJECT_CHARACTERISTICS:
            return [v.OBJECT_CHARACTERISTICS[str(kind)](self._read.object_property(subject))]
        if kind == v.FUNCTIONAL:
            return self._for_each_kind((subject,), ax.FunctionalObjectProperty, ax.FunctionalDataProperty)
        if kind == v.RESTRICTION or subject in self._kinds.expressions:
            return []
        if isinstance(subject, BlankNode):
            kind = THING if kind == NAMED_INDIVIDUAL else kind
        elif kind in _DECLARED:
            is_datatype = kind in v.CLASS_TYPES and self._kinds.is_data_range(subject)
            return [ax.Declaration(ex.Datatype(subject) if is_datatype else _DECLARED[kind](subject))]
        elif kind == v.PROPERTY:
            return [ax.Declaration(_PROPERTY_ENTITIES[each](subject)) for each in self._kinds.of(subject)]
        elif kind in v.DEPRECATED_TYPES:
            deprecated = ex.AnnotationProperty(OWL + "deprecated")
            return [ax.AnnotationAssertion(deprecated, subject, Literal("true", XSD + "boolean"))]
        if kind == v.ONTOLOGY:
            raise MisfitError("the header of a second ontology")
        return [ax.ClassAssertion(self._read.class_expression(kind), self._read.individual(subject))]

    def _of_node(self, node: Individual, kind: Term) -> Sequence[ax.Axiom]:
        if kind == RULE:
            return [Rules(self._graph, self._read).rule(node)]
        if kind not in v.AXIOM_TYPES:
            return []
        if kind == v.NEGATIVE_ASSERTION:
            return [self._negative_assertion(node)]
        old_style = kind == v.ALL_DIFFERENT and v.MEMBERS not in self._graph.about(node)
        members = self._graph.take_list(self._graph.take(node, v.DISTINCT_MEMBERS if old_style else v.MEMBERS))
        if len(members) < 2:
            raise MisfitError("a list of disjoint or different things with fewer than two members")
        if kind == v.ALL_DIFFERENT:
            return [ax.DifferentIndividuals(self._individuals(members))]
        return self._disjoint_classes(members) if kind == v.ALL_DISJOINT_CLASSES else self._disjoint_properties(members)

    def _negative_assertion(self, node: Individual) -> ax.Axiom:
        read, take = self._read, self._graph.take
        subject, on = read.individual(take(node, v.SOURCE_INDIVIDUAL)), take(node, v.ASSERTION_PROPERTY)
        if v.TARGET_VALUE in self._graph.about(node):
            value = read.literal(take(node, v.TARGET_VALUE))
            return ax.NegativeDataPropertyAssertion(read.data_property(on), subject, value)
        target = read.individual(take(node, v.TARGET_INDIVIDUAL))
        return ax.NegativeObjectPropertyAssertion(read.object_property(on), subject, target)

    def _assertion(self, subject: Individual, predicate: str, value: Term) -> ax.Axiom:
        kind, read = self._kinds.of(predicate), self._read
        if not kind and not self._kinds.is_vocabulary(subject):
            kind = Kind.OBJECT | Kind.DATA
        if not isinstance(value, Literal):
            read.individual(value)
            if Kind.OBJECT in kind:
                return ax.ObjectPropertyAssertion(ex.ObjectProperty(predicate), read.individual(subject), value)
        elif Kind.DATA in kind:
            return ax.DataPropertyAssertion(ex.DataProperty(predicate), read.individual(subject), value)
        if not kind or Kind.ANNOTATION in kind or self._kinds.is_declared_annotation(predicate):
            return ax.AnnotationAssertion(ex.AnnotationProperty(predicate), subject, value)
        if Kind.OBJECT in kind:
            raise MisfitError("a literal as the value of an object property")
        raise MisfitError("an individual as the value of a data property")

    def _subclass(self, sub: Term, sup: Term) -> Sequence[ax.Axiom]:
        return [ax.SubClassOf(self._read.class_expression(sub), self._read.class_expression(sup))]

    def _equivalent_class(self, one: Term, other: Term) -> Sequence[ax.Axiom]:
        for name, definition in ((one, other), (other, one)):
            if isinstance(name, str) and self._kinds.is_data_range(name) and not v.is_built_in_datatype(name):
                return [ax.DatatypeDefinition(ex.Datatype(name), self._read.data_range(definition))]
        return [ax.EquivalentClasses((self._read.class_expression(one), self._read.class_expression(other)))]

    def _definition(self, name: str, constructor: str, value: Term) -> ax.Axiom:
        if self._kinds.is_data_range(name):
            return ax.DatatypeDefinition(ex.Datatype(name), self._read.defined_range(name, constructor, value))
        return ax.EquivalentClasses(
            (self._read.class_expression(name), self._read.defined_class(name, constructor, value))
        )

    def _disjoint_classes(self, classes: Sequence[Term]) -> Sequence[ax.Axiom]:
        return [ax.DisjointClasses(tuple(map(self._read.class_expression, classes)))]

    def _disjoint_union(self, subject: Term, head: Term) -> Sequence[ax.Axiom]:
        union, operands = self._read.class_expression(subject), self._read.each(self._read.class_expression, head)
        if not isinstance(union, ex.Class) or len(operands) < 2:
            raise MisfitError("a disjoint union with no name, or with fewer than two members")
        return [ax.DisjointUnion(union, operands)]

    def _key(self, subject: Term, head: Term) -> Sequence[ax.Axiom]:
        if not (members := self._graph.take_list(head)):
            raise MisfitError("a key with no properties")
        objects = tuple(self._read.object_property(each) for each in members if self._kinds.of(each) != Kind.DATA)
        data = tuple(self._read.data_property(each) for each in members if self._kinds.of(each) == Kind.DATA)
        return [ax.HasKey(self._read.class_expression(subject), objects, data)]

    def _subproperty(self, sub: Term, sup: Term) -> Sequence[ax.Axiom]:
        if Kind.ANNOTATION in self._kinds.of(sub) & self._kinds.of(sup):
            return [ax.SubAnnotationPropertyOf(*map(self._read.annotation_property, (sub, sup)))]
        return self._for_each_kind((sub, sup), ax.SubObjectPropertyOf, ax.SubDataPropertyOf)

    def _chain(self, sup: Term, head: Term) -> Sequence[ax.Axiom]:
        if not (chain := self._read.each(self._read.object_property, head)):
            raise MisfitError("an empty property chain")
        sub = ex.ObjectPropertyChain(chain) if len(chain) > 1 else chain[0]
        return [ax.SubObjectPropertyOf(sub, self._read.object_property(sup))]

    def _equivalent_properties(self, one: Term, other: Term) -> Sequence[ax.Axiom]:
        return self._for_each_kind(
            (one, other),
            lambda *both: ax.EquivalentObjectProperties(both),
            lambda *both: ax.EquivalentDataProperties(both),
        )

    def _disjoint_properties(self, properties: Sequence[Term]) -> Sequence[ax.Axiom]:
        return self._for_each_kind(
            properties, lambda *each: ax.DisjointObjectProperties(each), lambda *each: ax.DisjointDataProperties(each)
        )

    def _inverse(self, one: Term, other: Term) -> Sequence[ax.Axiom]:
        if isinstance(one, BlankNode):
            return []
        return [ax.InverseObjectProperties(self._read.object_property(one), self._read.object_property(other))]

    def _domain(self, subject: Term, domain: Term) -> Sequence[ax.Axiom]:
        if self._kinds.of(subject) == Kind.ANNOTATION:
            return [ax.AnnotationPropertyDomain(self._read.annotation_property(subject), _name(domain))]
        expression = self._read.class_expression(domain)
        return self._for_each_kind(
            (subject,),
            lambda named: ax.ObjectPropertyDomain(named, expression),
            lambda named: ax.DataPropertyDomain(named, expression),
        )

    def _range(self, subject: Term, filler: Term) -> Sequence[ax.Axiom]:
        read = self._read
        if self._kinds.of(subject) == Kind.ANNOTATION:
            return [ax.AnnotationPropertyRange(read.annotation_property(subject), _name(filler))]
        if read.takes_data(subject, filler):
            return [ax.DataPropertyRange(read.data_property(subject), read.data_range(filler))]
        return [ax.ObjectPropertyRange(read.object_property(subject), read.class_expression(filler))]

    def _for_each_kind(
        self, properties: Sequence[Term], of_objects: Callable[..., ax.Axiom], of_data: Callable[..., ax.Axiom]
    ) -> Sequence[ax.Axiom]:
        """The axiom for the kind that the properties share, or for both kinds if they are both."""
        kinds = [self._kinds.of(each) for each in properties]
        axioms = []
        if all(Kind.OBJECT in kind for kind in kinds):
            axioms.append(of_objects(*map(self._read.object_property, properties)))
        if all(Kind.DATA in kind for kind in kinds):
            axioms.append(of_data(*map(self._read.data_property, properties)))
        if not axioms:
            raise MisfitError("an axiom that mixes kinds of property, or that an annotation property cannot have")
        return axioms

    def _individuals(self, nodes: Sequence[Term]) -> tuple[Individual, ...]:
        return tuple(map(self._read.individual, nodes))


def _name(node: Term) -> str:
    if not isinstance(node, str):
        raise MisfitError("an annotation property whose domain or range is not a name")
    return node
