"""Class expressions after `a`, such as `?x a [ owl:onProperty :p ; owl:someValuesFrom :C ]`."""

from workbench.formats.queries.cursor import Cursor
from workbench.formats.queries.paths import Piece, parts_of
from workbench.formats.queries.resolve import Argument, Resolver
from workbench.formats.queries.terms import Terms
from workbench.formats.queries.tokens import Token
from workbench.logic.algebra import Group, Instances, Union, variables_in
from workbench.logic.datatypes import value_of
from workbench.logic.queries import Atom
from workbench.logic.vocabulary import OWL, THING, TYPE, XSD

_FILLERS = (OWL + "someValuesFrom", OWL + "onClass")
_AT_LEAST = (OWL + "minCardinality", OWL + "minQualifiedCardinality")
_LISTS = (OWL + "intersectionOf", OWL + "unionOf")
_COMPLETE = (
    "intersectionOf",
    "unionOf",
    "onProperty someValuesFrom",
    "minCardinality onProperty",
    "minQualifiedCardinality onClass onProperty",
)
_SUPPORTED = "In a query, a class can be an intersection, a union, or a restriction to some value."


class ClassParser:
    def __init__(self, cursor: Cursor, terms: Terms, resolver: Resolver) -> None:
        self._cursor = cursor
        self._terms = terms
        self._resolver = resolver

    def at_expression(self) -> bool:
        """`[ rdfs:subClassOf :C ]` is none: it stands for some named class."""
        if not self._cursor.at("["):
            return False
        verb, value = (self._iri(self._cursor.peek(ahead)) for ahead in (1, 2))
        if verb == TYPE:
            is_class = value == OWL + "Class" and self._cursor.peek(3).text == ";"
            return value == OWL + "Restriction" or (is_class and self._iri(self._cursor.peek(4)) in _LISTS)
        return verb in (OWL + "onProperty", *_FILLERS, *_AT_LEAST, *_LISTS)

    def membership(self, member: Argument) -> Instances:
        return Instances(Group(tuple(parts_of(self._class(member)))), variables_in([member.term]), distinct=True)

    def _class(self, member: Argument) -> list[Piece]:
        cursor = self._cursor
        if not cursor.at("["):
            token = cursor.expect_kind(("name", "prefixed", "iri"), "a named class or a class expression")
            if self._iri(token).startswith(XSD):
                raise cursor.unsupported(token, "A datatype in place of a class", "Write FILTER(DATATYPE(?x) = ...).")
            return self._atoms(token, [self._resolver.membership(member, Argument(token))])
        pieces: list[Piece] = []
        said: list[str] = []
        with cursor.nested("[", "]") as opening:
            value = Argument(opening, cursor.step_variable(opening))
            while not cursor.at("]"):
                token = cursor.expect_kind(("name", "prefixed", "iri"), "a property")
                said.append(self._iri(token))
                pieces += self._statement(token, member, value)
                if not cursor.accept(";"):
                    break
        parts = sorted(verb.removeprefix(OWL) for verb in said if verb != TYPE)
        if " ".join(parts) not in _COMPLETE:
            raise cursor.error(opening, "This class expression lacks a part, or has one too many.", _SUPPORTED)
        return pieces

    def _statement(self, token: Token, member: Argument, value: Argument) -> list[Piece]:
        cursor, verb = self._cursor, self._iri(token)
        if verb in _FILLERS:
            return [piece for piece in self._class(value) if piece != Atom(THING, variables_in([value.term]))]
        if verb == OWL + "onProperty":
            name = cursor.expect_kind(("name", "prefixed", "iri"), "a named property")
            return self._atoms(
                name, [*self._resolver.triple(member, self._resolver.predicate("property", name), value)]
            )
        if verb in _LISTS:
            with cursor.nested("(", ")"):
                operands = [self._class(member)]
                while not cursor.at(")"):
                    cursor.count_part(cursor.peek())
                    operands.append(self._class(member))
            if verb == OWL + "unionOf":
                return [Union(tuple(Group(tuple(parts_of(operand))) for operand in operands))]
            return [piece for operand in operands for piece in operand]
        if verb == TYPE and self._iri(cursor.peek()) in (OWL + "Class", OWL + "Restriction"):
            cursor.take()
        elif verb not in _AT_LEAST:
            raise cursor.unsupported(token, f"Querying {token.text} in a class expression", _SUPPORTED)
        elif not (least := self._terms.literal()) or not (number := value_of(least)) or number.key != 1:
            raise cursor.unsupported(token, "A cardinality other than 1", _SUPPORTED)
        return []

    def _atoms(self, token: Token, pieces: list[Piece]) -> list[Piece]:
        if not all(isinstance(piece, Atom) for piece in pieces):
            raise self._cursor.unsupported(token, f"Querying {token.text} in a class expression", _SUPPORTED)
        return pieces

    def _iri(self, token: Token) -> str:
        return self._terms.iri(token) if token.kind in ("prefixed", "iri") else TYPE if token.text == "a" else ""
