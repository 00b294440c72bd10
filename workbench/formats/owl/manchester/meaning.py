"""From trees to expressions. A name has the kind that is declared, or else the one that its use shows."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from workbench.errors import InputError
from workbench.formats.owl.manchester import keywords as kw
from workbench.formats.owl.manchester.cursor import Cursor
from workbench.formats.owl.manchester.grammar import Node
from workbench.formats.owl.rdf_vocabulary import is_built_in_datatype
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LITERAL, OWL, THING

_BUILT_IN = (
    *(ex.ObjectProperty(f"{OWL}{end}ObjectProperty") for end in ("top", "bottom")),
    *(ex.DataProperty(f"{OWL}{end}DataProperty") for end in ("top", "bottom")),
)


class Meaning:
    def __init__(self, cursor: Cursor, known: Iterable[ex.Entity]) -> None:
        self._cursor = cursor
        self._known = {*_BUILT_IN, *known}
        self._data: set[str] = set()  # properties of no declared kind that their use shows to be of data

    def infer(self, uses: Iterable[tuple[Node, Node]], alike: Iterable[Sequence[Node]]) -> None:
        """The properties in one of `alike` have one kind."""
        links: dict[str, list[list[str]]] = defaultdict(list)
        for group in alike:
            iris = [node.value for node in group if node.form == "name"]
            for iri in iris:
                links[iri].append(iris)
        pending = [role.value for role, filler in uses if role.form == "name" and self._is_data_range(filler)]
        pending += (iri for iri in links if ex.DataProperty(iri) in self._known)
        while pending:
            if ex.ObjectProperty(iri := pending.pop()) not in self._known:
                self._data.add(iri)
                for iris in links.pop(iri, ()):
                    pending += iris
                    iris.clear()

    def takes_data(self, role: Node, filler: Node | None = None) -> bool:
        if role.form != "name":
            return False
        if ex.DataProperty(role.value) not in self._known:
            return role.value in self._data
        return ex.ObjectProperty(role.value) not in self._known or (filler is not None and self._is_data_range(filler))

    def of(self, node: Node, kind: type) -> Any:
        """What stands where an entity of this kind could. `str` is for any IRI."""
        if kind is ex.Class:
            return self._class(node)
        if kind is ex.Datatype:
            return self._range(node)
        if kind in (ex.NamedIndividual, Literal):
            if isinstance(node.value, Literal) != (kind is Literal) and not isinstance(node.value, swrl.Variable):
                raise self._misplaced(node, "a value" if kind is Literal else "an individual")
            return node.value
        if node.form == "inverse" and kind is ex.ObjectProperty:
            return ex.ObjectInverseOf(ex.ObjectProperty(node.parts[0].value))
        if node.form != "name":
            raise self._misplaced(node, "a name")
        return kind(node.value)

    def each(self, nodes: Iterable[Node], kind: type) -> tuple[Any, ...]:
        return tuple([self.of(node, kind) for node in nodes])

    def fact(self, subject: Any, node: Node) -> ax.Axiom:
        role, target = node.parts
        make: Callable[..., ax.Axiom]
        if self._takes_value(role, target):
            make = ax.NegativeDataPropertyAssertion if node.value else ax.DataPropertyAssertion
            return make(self.of(role, ex.DataProperty), subject, self.of(target, Literal))
        make = ax.NegativeObjectPropertyAssertion if node.value else ax.ObjectPropertyAssertion
        return make(self.of(role, ex.ObjectProperty), subject, self.of(target, ex.NamedIndividual))

    def atom(self, node: Node) -> swrl.Atom:
        if node.form == "equality":
            if len(node.parts) != 2:
                raise self._cursor.error(f"{node.value} takes two arguments.", node.start)
            kind = swrl.SameIndividualAtom if node.value.lower() == "sameas" else swrl.DifferentIndividualsAtom
            return kind(*self.each(node.parts, ex.NamedIndividual))
        predicate, first, *rest = node.parts
        if len(rest) > 1 or (predicate.form == "name" and predicate.value.startswith(kw.BUILT_INS)):
            return swrl.BuiltInAtom(self.of(predicate, str), self.each(node.parts[1:], Literal))
        if not rest and self._is_data_range(predicate):
            return swrl.DataRangeAtom(self._range(predicate), self.of(first, Literal))
        subject = self.of(first, ex.NamedIndividual)
        if not rest:
            return swrl.ClassAtom(self._class(predicate), subject)
        if self.takes_data(predicate, rest[0]):
            return swrl.DataPropertyAtom(self.of(predicate, ex.DataProperty), subject, self.of(rest[0], Literal))
        target = self.of(rest[0], ex.NamedIndividual)
        return swrl.ObjectPropertyAtom(self.of(predicate, ex.ObjectProperty), subject, target)

    def _takes_value(self, role: Node, target: Node) -> bool:
        """An undeclared property can have values in one fact and individuals in another, as in RDF."""
        is_declared = ex.DataProperty(role.value) in self._known
        return self.takes_data(role, target) and (is_declared or isinstance(target.value, Literal))

    def _class(self, node: Node) -> ex.ClassExpression:
        match node.form:
            case "name" if not self._is_data_range(node):
                return ex.Class(node.value)
            case "and" | "or":
                operands = self.each(node.parts, ex.Class)
                return ex.ObjectIntersectionOf(operands) if node.form == "and" else ex.ObjectUnionOf(operands)
            case "not":
                return ex.ObjectComplementOf(self._class(node.parts[0]))
            case "set":
                return ex.ObjectOneOf(self.each(node.parts, ex.NamedIndividual))
            case "Self":
                return ex.ObjectHasSelf(self.of(node.parts[0], ex.ObjectProperty))
            case form if form in kw.RESTRICTIONS:
                return self._restriction(node, *node.parts)
        raise self._misplaced(node, "a class")

    def _restriction(self, node: Node, role: Node, filler: Node | None = None) -> ex.ClassExpression:
        is_data = self.takes_data(role, filler)
        if filler is None:
            value = ex.Datatype(LITERAL) if is_data else ex.Class(THING)
        elif node.form == "value":
            value = self.of(filler, Literal if is_data else ex.NamedIndividual)
        else:
            value = self._range(filler) if is_data else self._class(filler)  # type: ignore[assignment]
        count = () if node.value is None else (node.value,)
        named = self.of(role, ex.DataProperty if is_data else ex.ObjectProperty)
        return kw.RESTRICTIONS[node.form][is_data](*count, named, value)

    def _range(self, node: Node) -> ex.DataRange:
        match node.form:
            case "name" if ex.Datatype(node.value) in self._known or not self._is_class(node.value):
                return ex.Datatype(node.value)
            case "and" | "or":
                operands = self.each(node.parts, ex.Datatype)
                return ex.DataIntersectionOf(operands) if node.form == "and" else ex.DataUnionOf(operands)
            case "not":
                return ex.DataComplementOf(self._range(node.parts[0]))
            case "set":
                return ex.DataOneOf(self.each(node.parts, Literal))
            case "facets":
                return ex.DatatypeRestriction(ex.Datatype(node.parts[0].value), node.value)
        raise self._misplaced(node, "a datatype")

    def _is_class(self, iri: str) -> bool:
        return iri == THING or (ex.Class(iri) in self._known and not is_built_in_datatype(iri))

    def _is_data_range(self, node: Node) -> bool:
        while node.form in ("and", "or", "not", "set"):
            node = node.parts[0]
        if node.form != "name":
            return node.form == "facets" or isinstance(node.value, Literal)
        is_datatype = is_built_in_datatype(node.value) or ex.Datatype(node.value) in self._known
        return is_datatype and ex.Class(node.value) not in self._known

    def _misplaced(self, node: Node, wanted: str) -> InputError:
        hint = "An object property takes classes and individuals, and a data property takes datatypes and values."
        return self._cursor.error(f"Expected {wanted} here.", node.start, hint)
