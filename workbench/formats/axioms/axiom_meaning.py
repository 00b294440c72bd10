"""From the tree of an axiom to its OWL."""

from collections.abc import Callable, Sequence
from typing import Any

from workbench.formats.axioms.expression_grammar import Node
from workbench.formats.axioms.expression_meaning import ROLES, Expressions
from workbench.formats.axioms.keywords import CHARACTERISTICS, DECLARATIONS, Kind
from workbench.formats.axioms.lexicon import PROPERTIES, is_bare, is_standard
from workbench.formats.axioms.scope import Scope
from workbench.formats.queries.cursor import cite
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.terms import BlankNode, Individual, Literal
from workbench.logic.vocabulary import IDENTITY_PROPERTIES, SAME_AS

_Builders = dict[Kind, Callable[..., ax.Axiom]]

_INCLUSIONS: _Builders = {
    ex.Class: ax.SubClassOf,
    ex.ObjectProperty: ax.SubObjectPropertyOf,
    ex.DataProperty: ax.SubDataPropertyOf,
    ex.AnnotationProperty: ax.SubAnnotationPropertyOf,
}
_EQUIVALENCES: _Builders = {
    ex.Class: ax.EquivalentClasses,
    ex.ObjectProperty: ax.EquivalentObjectProperties,
    ex.DataProperty: ax.EquivalentDataProperties,
}
_DISJOINTNESS: _Builders = {
    ex.Class: ax.DisjointClasses,
    ex.ObjectProperty: ax.DisjointObjectProperties,
    ex.DataProperty: ax.DisjointDataProperties,
}
# Axioms over a list: what each builds, and the kinds that its members can have.
_LISTS: dict[str, tuple[_Builders, tuple[Kind, ...]]] = {
    "EquivalentClasses": (_EQUIVALENCES, (ex.Class,)),
    "EquivalentProperties": (_EQUIVALENCES, ROLES),
    "DisjointWith": (_DISJOINTNESS, (ex.Class, *ROLES)),
    "DisjointClasses": (_DISJOINTNESS, (ex.Class,)),
    "DisjointProperties": (_DISJOINTNESS, ROLES),
}


class Axioms:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._read = Expressions(scope)

    def axiom(self, tree: Node) -> ax.Axiom:
        read, parts = self._read, tree.parts
        read.settle_data_properties(tree)
        match tree.form:
            case "declaration":
                kind = DECLARATIONS[tree.token.word]
                return ax.Declaration(read.named(parts[0], kind))
            case "SubClassOf":
                return self._inclusion(parts, ex.Class)
            case "SubPropertyOf":
                return self._inclusion(parts, read.kind_of(parts, PROPERTIES))
            case "⊑":
                return self._subsumption(*parts)
            case "EquivalentTo":
                return self._equivalence(parts)
            case "DisjointUnionOf":
                return ax.DisjointUnion(read.named(parts[0], ex.Class), self._all(parts[1:], ex.Class))
            case "InverseOf":
                return ax.InverseObjectProperties(*map(read.role, parts))
            case "Domain":
                return self._domain(*parts)
            case "Range":
                return self._range(*parts)
            case "HasKey":
                return self._key(parts[0], parts[1:])
            case "IdentifiedBy":
                return ax.Identification(read.class_expression(parts[0]), tuple(map(self._path, parts[1:])))
            case "Type":
                return ax.ClassAssertion(read.class_expression(parts[1]), read.individual(parts[0]))
            case "SameAs" | "SameIndividual":
                return ax.SameIndividual(tuple(map(read.individual, parts)))
            case "DifferentFrom" | "DifferentIndividuals":
                return ax.DifferentIndividuals(tuple(map(read.individual, parts)))
            case "fact" | "not fact":
                return self._fact(parts[0], parts[1], parts[2], negated=tree.form == "not fact")
            case form if form in CHARACTERISTICS:
                return self._characteristic(form, parts[0])
        builders, among = _LISTS[tree.form]
        kind = read.kind_of(parts, among)
        return builders[kind](self._all(parts, kind))

    def _all(self, nodes: Sequence[Node], kind: Kind) -> tuple[Any, ...]:
        read = self._read
        if kind is ex.Class:
            return tuple(map(read.class_expression, nodes))
        return tuple(read.role(node) if kind is ex.ObjectProperty else read.named(node, kind) for node in nodes)

    def _inclusion(self, sides: Sequence[Node], kind: Kind) -> ax.Axiom:
        sub, sup = sides
        if sub.form == "o" and kind is ex.ObjectProperty:
            return ax.SubObjectPropertyOf(ex.ObjectPropertyChain(self._all(sub.parts, kind)), self._read.role(sup))
        return _INCLUSIONS[kind](*self._all(sides, kind))

    def _subsumption(self, sub: Node, sup: Node) -> ax.Axiom:
        """Between properties, `r ⊑ ¬s` is disjointness."""
        if sup.form != "not":
            return self._inclusion((sub, sup), self._read.kind_of((sub, sup), (ex.Class, *PROPERTIES)))
        sides = (sub, sup.parts[0])
        kind = self._read.kind_of(sides, (ex.Class, *ROLES))
        return self._inclusion((sub, sup), kind) if kind is ex.Class else _DISJOINTNESS[kind](self._all(sides, kind))

    def _equivalence(self, sides: Sequence[Node]) -> ax.Axiom:
        read = self._read
        kind = read.kind_of(sides, (ex.Class, *ROLES, ex.Datatype) if len(sides) == 2 else (ex.Class, *ROLES))
        if kind is ex.Datatype:
            return self._definition(*sides)
        return _EQUIVALENCES[kind](self._all(sides, kind))

    def _definition(self, name: Node, data_range: Node) -> ax.Axiom:
        datatype, written = self._read.named(name, ex.Datatype), name.token.text
        if is_standard(datatype.iri) and is_bare(written):
            cause = f"{cite(written)} is a built-in datatype, and cannot be defined."
            raise self._scope.error(name.token, cause, f"For a name of your own, write :{written}.")
        return ax.DatatypeDefinition(datatype, self._read.data_range(data_range))

    def _domain(self, role: Node, domain: Node) -> ax.Axiom:
        read = self._read
        kind = read.role_kind(role, None, PROPERTIES)
        if kind is ex.AnnotationProperty:
            return ax.AnnotationPropertyDomain(read.named(role, ex.AnnotationProperty), self._iri(domain))
        if kind is ex.DataProperty:
            return ax.DataPropertyDomain(read.named(role, ex.DataProperty), read.class_expression(domain))
        return ax.ObjectPropertyDomain(read.role(role), read.class_expression(domain))

    def _range(self, role: Node, filler: Node) -> ax.Axiom:
        read = self._read
        kind = read.role_kind(role, filler, PROPERTIES)
        if kind is ex.AnnotationProperty:
            return ax.AnnotationPropertyRange(read.named(role, ex.AnnotationProperty), self._iri(filler))
        if kind is ex.DataProperty:
            return ax.DataPropertyRange(read.named(role, ex.DataProperty), read.data_range(filler))
        return ax.ObjectPropertyRange(read.role(role), read.class_expression(filler))

    def _characteristic(self, keyword: str, role: Node) -> ax.Axiom:
        if keyword == "Functional" and self._read.role_kind(role, None) is ex.DataProperty:
            return ax.FunctionalDataProperty(self._read.named(role, ex.DataProperty))
        build: Callable[..., ax.Axiom] = CHARACTERISTICS[keyword]
        return build(self._read.role(role))

    def _key(self, keyed: Node, keys: Sequence[Node]) -> ax.Axiom:
        expression = self._read.class_expression(keyed)
        roles = [role for key in keys for role in self._all([key], self._read.role_kind(key, None))]
        objects = tuple(role for role in roles if not isinstance(role, ex.DataProperty))
        return ax.HasKey(expression, objects, tuple(role for role in roles if isinstance(role, ex.DataProperty)))

    def _path(self, path: Node) -> ax.IdentifyingPath:
        return ax.IdentifyingPath(tuple(self._step(step, step is path.parts[-1]) for step in path.parts))

    def _step(self, step: Node, is_last: bool) -> Any:
        read = self._read
        if step.form == "test":
            return read.class_expression(step.parts[0])
        kinds = read.kinds(step, (ex.Class, *ROLES))
        if kinds == [ex.Class]:
            raise self._scope.error(step.token, 'A class in a path needs a "?" after it.', "Write r o Class? o s.")
        if kinds == [ex.DataProperty] and not is_last:
            raise self._scope.error(step.token, "A data property can only be the last step of a path.")
        return self._all([step], read.role_kind(step, None) if is_last else ex.ObjectProperty)[0]

    def _fact(self, subject: Node, role: Node, value: Node, negated: bool) -> ax.Axiom:
        read = self._read
        if role.form == "name" and not negated and (word := self._scope.built_in(role.token)) in IDENTITY_PROPERTIES:
            pair = read.individual(subject), read.individual(value)
            return ax.SameIndividual(pair) if word == SAME_AS else ax.DifferentIndividuals(pair)
        kind = self._fact_kind(subject, role, value, negated)
        if kind is ex.AnnotationProperty:
            return self._annotation(subject, role, value)
        individual = read.individual(subject)
        if kind is ex.DataProperty:
            data_fact = ax.NegativeDataPropertyAssertion if negated else ax.DataPropertyAssertion
            return data_fact(read.named(role, ex.DataProperty), individual, read.literal(value))
        object_fact = ax.NegativeObjectPropertyAssertion if negated else ax.ObjectPropertyAssertion
        return object_fact(read.role(role), individual, read.individual(value))

    def _fact_kind(self, subject: Node, role: Node, value: Node, negated: bool) -> Kind:
        """Text about a class or a property is an annotation. Otherwise the value tells."""
        kinds = self._read.shared_kinds([role], ROLES if negated else PROPERTIES)
        fitting = ROLES[value.form == "literal"]
        if len(kinds) == 1:
            return kinds[0]
        is_new = self._scope.is_new(role)
        if ex.AnnotationProperty in kinds and not self._scope.is_individual(subject):
            return fitting if is_new and value.form != "literal" else ex.AnnotationProperty
        return fitting if fitting in kinds else kinds[-1]

    def _annotation(self, subject: Node, role: Node, value: Node) -> ax.Axiom:
        annotation = self._read.named(role, ex.AnnotationProperty)
        about: Individual = self._scope.annotated(subject) if subject.form == "name" else self._read.individual(subject)
        said = value.value if isinstance(value.value, Literal | BlankNode) else self._iri(value)
        return ax.AnnotationAssertion(annotation, about, said)

    def _iri(self, node: Node) -> str:
        if node.form != "name":
            raise self._read.misplaced(node, "a name")
        return self._scope.iri(node)
