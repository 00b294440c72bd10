"""From the tree of an expression to its OWL, once it is clear what kind of thing it must be."""

from collections.abc import Sequence
from typing import TypeVar, cast

from workbench.errors import InputError
from workbench.formats.axioms.expression_grammar import Node
from workbench.formats.axioms.keywords import Kind
from workbench.formats.axioms.scope import Scope, a_kind
from workbench.formats.queries.cursor import cite
from workbench.logic import expressions as ex
from workbench.logic.terms import BlankNode, Individual, Literal
from workbench.logic.vocabulary import LITERAL, NOTHING, THING

_Entity = TypeVar("_Entity", bound=ex.Entity)

ROLES: tuple[Kind, ...] = (ex.ObjectProperty, ex.DataProperty)
FILLER_OF: dict[Kind, Kind] = {ex.ObjectProperty: ex.Class, ex.DataProperty: ex.Datatype}

_QUANTIFIED = {
    "some": (ex.ObjectSomeValuesFrom, ex.DataSomeValuesFrom),
    "only": (ex.ObjectAllValuesFrom, ex.DataAllValuesFrom),
}
_COUNTED = {
    "min": (ex.ObjectMinCardinality, ex.DataMinCardinality),
    "max": (ex.ObjectMaxCardinality, ex.DataMaxCardinality),
    "exactly": (ex.ObjectExactCardinality, ex.DataExactCardinality),
}
_RESTRICTIONS = (*_QUANTIFIED, *_COUNTED, "value")
_KINDS_OF_FORM: dict[str, tuple[Kind, ...]] = {
    "inverse": (ex.ObjectProperty,),
    "o": (ex.ObjectProperty,),
    "facets": (ex.Datatype,),
    "literal": (ex.Datatype,),
    "⊤": (ex.Class, ex.Datatype),
}
_FORM_NAMES = {
    "inverse": "an inverse property",
    "o": "a chain of properties",
    "facets": "a data range",
    "blank": "an anonymous individual",
    "literal": "a value",
    "set": "an enumeration",
    "not": "a negation",
    "and": "an intersection",
    "or": "a union",
    "⊤": "a class",
    "⊥": "a class",
}


class Expressions:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope

    def kinds(self, node: Node, among: Sequence[Kind]) -> list[Kind]:
        """Which of these the expression can be. A class stands for class expressions, a datatype for data ranges."""
        if node.form == "name":
            return self._scope.kinds(node, among)
        if node.form in ("and", "or", "not"):
            return self.shared_kinds(node.parts, [kind for kind in among if kind in (ex.Class, ex.Datatype)])
        possible = _KINDS_OF_FORM.get(node.form, (ex.Class,))
        if node.form == "set":
            possible = _KINDS_OF_FORM.get(node.parts[0].form if node.parts else "⊤", (ex.Class,))
        return [kind for kind in among if kind in possible]

    def shared_kinds(self, nodes: Sequence[Node], among: Sequence[Kind]) -> list[Kind]:
        """Where the nodes disagree the earlier wins, so that the error comes at the later."""
        kinds = list(among)
        for node in nodes:
            kinds = self.kinds(node, kinds) or kinds
        return kinds

    def kind_of(self, nodes: Sequence[Node], among: Sequence[Kind]) -> Kind:
        """The kind that the nodes share. As a last resort, a name in lower case is an object property."""
        kinds = self.shared_kinds(nodes, among)
        first = self.chosen(kinds, nodes)
        is_lower_case = bool(nodes) and self._is_new(nodes[0]) and not self._scope.is_capitalised(nodes[0])
        return ex.ObjectProperty if is_lower_case and ex.ObjectProperty in kinds else first

    def role_kind(self, role: Node, filler: Node | None, among: Sequence[Kind] = ROLES) -> Kind:
        """A property's own kind, or else the one that its filler calls for."""
        return self.chosen(self.role_kinds(role, filler, among), [role, filler] if filler else [role])

    def role_kinds(self, role: Node, filler: Node | None, among: Sequence[Kind] = ROLES) -> list[Kind]:
        kinds = self.shared_kinds([role], among)
        if len(kinds) == 1 or filler is None:
            return kinds
        fillers = self.shared_kinds([filler], (ex.Class, ex.Datatype))
        return [kind for kind in kinds if FILLER_OF.get(kind) in fillers] or kinds

    def chosen(self, kinds: Sequence[Kind], nodes: Sequence[Node]) -> Kind:
        """The first of the kinds that remain. That is a guess for a new name, and too risky for a pun."""
        for node in nodes if len(kinds) > 1 else ():
            if self._is_new(node):
                self._scope.guessed.add(self._scope.iri(node))
            elif node.form == "name" and len(both := self._scope.kinds(node, kinds)) > 1:
                cause = f"{cite(node.token.text)} is both {a_kind(both[0])} and {a_kind(both[1])}."
                raise self._scope.error(node.token, cause, f"Say which, as in ({both[0].__name__}: {node.token.text}).")
        return kinds[0]

    def settle_data_properties(self, tree: Node) -> None:
        """In `∃age ⊑ ∃age.xsd:int`, the second use tells what the first is."""
        pending = [tree]
        while pending:
            node = pending.pop()
            pending += node.parts
            is_filled = node.form in _RESTRICTIONS and len(node.parts) == 2
            if is_filled and self._is_new(node.parts[0]) and self._restricted_kinds(node) == [ex.DataProperty]:
                self.named(node.parts[0], ex.DataProperty)

    def class_expression(self, node: Node) -> ex.ClassExpression:
        match node.form:
            case "and" | "or":
                operands = tuple(map(self.class_expression, node.parts))
                return ex.ObjectIntersectionOf(operands) if node.form == "and" else ex.ObjectUnionOf(operands)
            case "not":
                return ex.ObjectComplementOf(self.class_expression(node.parts[0]))
            case "set":
                return ex.ObjectOneOf(tuple(map(self.individual, node.parts)))
            case "Self":
                return ex.ObjectHasSelf(self.role(node.parts[0]))
            case form if form in _RESTRICTIONS:
                is_data = self.chosen(self._restricted_kinds(node), node.parts[:1]) is ex.DataProperty
                return self._data_restriction(node) if is_data else self._object_restriction(node)
        return self.named(node, ex.Class)

    def data_range(self, node: Node) -> ex.DataRange:
        match node.form:
            case "⊤":
                return ex.Datatype(LITERAL)
            case "and" | "or":
                operands = tuple(map(self.data_range, node.parts))
                return ex.DataIntersectionOf(operands) if node.form == "and" else ex.DataUnionOf(operands)
            case "not":
                return ex.DataComplementOf(self.data_range(node.parts[0]))
            case "set":
                return ex.DataOneOf(tuple(map(self.literal, node.parts)))
            case "facets":
                base, *facets = node.parts
                limits = (ex.FacetRestriction(str(facet.value), self.literal(facet.parts[0])) for facet in facets)
                return ex.DatatypeRestriction(self.named(base, ex.Datatype), tuple(limits))
        return self.named(node, ex.Datatype)

    def role(self, node: Node) -> ex.ObjectPropertyExpression:
        if node.form != "inverse":
            return self.named(node, ex.ObjectProperty)
        inner = self.role(node.parts[0])
        return inner.property if isinstance(inner, ex.ObjectInverseOf) else ex.ObjectInverseOf(inner)

    def individual(self, node: Node) -> Individual:
        return node.value if isinstance(node.value, BlankNode) else self.named(node, ex.NamedIndividual).iri

    def literal(self, node: Node) -> Literal:
        if not isinstance(node.value, Literal):
            raise self.misplaced(node, 'a value such as 21 or "text"')
        return node.value

    def named(self, node: Node, kind: type[_Entity]) -> _Entity:
        if node.form in ("⊤", "⊥") and issubclass(kind, ex.Class):
            return kind(THING if node.form == "⊤" else NOTHING)
        if node.form != "name":
            raise self.misplaced(node, a_kind(kind))
        return self._scope.entity(node, kind)

    def misplaced(self, node: Node, wanted: str) -> InputError:
        found = cite(node.token.text) if node.form == "name" else _FORM_NAMES.get(node.form, "a restriction")
        return self._scope.error(node.token, f"Expected {wanted}, but found {found}.")

    def _is_new(self, node: Node) -> bool:
        return node.form == "name" and self._scope.is_new(node)

    def _restricted_kinds(self, node: Node) -> list[Kind]:
        role, *filler = node.parts
        if node.form == "value":
            return [ROLES[filler[0].form == "literal"]] if len(kinds := self.kinds(role, ROLES)) != 1 else kinds
        return self.role_kinds(role, filler[0] if filler else None)

    def _object_restriction(self, node: Node) -> ex.ClassExpression:
        role = self.role(node.parts[0])
        if node.form == "value":
            return ex.ObjectHasValue(role, self.individual(node.parts[1]))
        filler = self.class_expression(node.parts[1]) if node.parts[1:] else ex.Class(THING)
        if node.form in _COUNTED:
            return _COUNTED[node.form][0](cast(int, node.value), role, filler)
        return _QUANTIFIED[node.form][0](role, filler)

    def _data_restriction(self, node: Node) -> ex.ClassExpression:
        role = self.named(node.parts[0], ex.DataProperty)
        if node.form == "value":
            return ex.DataHasValue(role, self.literal(node.parts[1]))
        filler = self.data_range(node.parts[1]) if node.parts[1:] else ex.Datatype(LITERAL)
        if node.form in _COUNTED:
            return _COUNTED[node.form][1](cast(int, node.value), role, filler)
        return _QUANTIFIED[node.form][1](role, filler)
