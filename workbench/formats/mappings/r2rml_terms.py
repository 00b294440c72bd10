"""The nodes of an R2RML graph, and its term maps."""

from dataclasses import dataclass
from typing import Literal as OneOf
from typing import TypeAlias

from workbench.errors import InputError
from workbench.formats.mappings.graph import Graph
from workbench.formats.mappings.templates import column_named, iri_maker, literal_maker, parse_template
from workbench.logic.mappings import Column, Maker, TermMap, TermType
from workbench.logic.terms import BlankNode, Individual, Literal, Term
from workbench.logic.vocabulary import LANG_STRING, STRING

RR = "http://www.w3.org/ns/r2rml#"

Position: TypeAlias = OneOf["subject", "predicate", "object", "graph"]
_TERM_TYPES: dict[Term, TermType] = {RR + each.value: each for each in TermType}
_NOUNS = {TermType.IRI: "an IRI", TermType.BLANK_NODE: "a blank node", TermType.LITERAL: "a literal"}


@dataclass(frozen=True, slots=True)
class Node:
    """A resource, as the value of the property `role`. Properties go by their names in the rr: namespace."""

    graph: Graph
    term: Individual
    role: str
    line: int  # where it is used

    def values(self, name: str) -> dict[Term, int]:
        return self.graph.nodes.get(self.term, {}).get(RR + name, {})

    def error(self, cause: str, name: str = "", hint: str | None = None) -> InputError:
        """At the last value of the property, if it has one."""
        line = max(self.values(name).values(), default=self.graph.line(self.term) or self.line)
        return InputError(cause, line=line, hint=hint)

    def one(self, name: str) -> Term | None:
        if len(values := self.values(name)) > 1:
            raise self.error(f"There are {len(values)} values of rr:{name}, and only one is allowed.", name)
        return next(iter(values), None)

    def string(self, name: str) -> str | None:
        if (value := self.one(name)) is not None and not isinstance(value, Literal):
            raise self.error(f"The value of rr:{name} must be a string.", name)
        return None if value is None else value.lexical

    def nodes(self, name: str) -> list["Node"]:
        found = []
        for value, line in self.values(name).items():
            if isinstance(value, Literal):
                raise InputError(f"The value of rr:{name} must be a resource, not a literal.", line=line)
            found.append(Node(self.graph, value, name, line))
        return found

    def which(self, *names: str) -> str:
        """The one of these properties that it has."""
        present = [name for name in names if self.values(name)]
        if len(present) != 1:
            owner = f"The rr:{self.role}" if self.role else "It"
            listed = [f"rr:{name}" for name in present or names]
            if present:
                raise self.error(f"{owner} has {' and '.join(listed)}, and only one is allowed.", present[-1])
            raise self.error(f"{owner} has no {' or '.join(listed)}.")
        self.one(present[0])
        return present[0]

    def column(self, name: str) -> Column:
        try:
            return column_named(self.string(self.which(name)) or "")
        except InputError as error:
            raise error if error.line else self.error(error.cause, name, error.hint) from None


def constant(value: Term, position: Position, line: int) -> Maker:
    if isinstance(value, BlankNode) or (isinstance(value, Literal) and position != "object"):
        allowed = "an IRI or a literal" if position == "object" else "an IRI"
        hint = f"For a term map, write rr:{position}Map." if isinstance(value, BlankNode) else None
        raise InputError(f"A constant {position} must be {allowed}.", line=line, hint=hint)
    return value


def term_map(node: Node, position: Position, warnings: list[InputError]) -> Maker:
    kind = node.which("constant", "column", "template")
    try:
        return _term_map(node, kind, position, warnings)
    except InputError as error:
        raise error if error.line else node.error(error.cause, kind, error.hint) from None


def _term_map(node: Node, kind: str, position: Position, warnings: list[InputError]) -> Maker:
    language, datatype = node.string("language"), node.one("datatype")
    if datatype is not None and not isinstance(datatype, str):
        raise node.error("The value of rr:datatype must be an IRI.", "datatype")
    if language is not None and datatype not in (None, LANG_STRING):
        raise node.error("A term map cannot have both rr:language and rr:datatype.", "datatype")
    tag = "language" if language is not None else "datatype" if datatype else ""
    if kind == "constant":
        ((value, line),) = node.values(kind).items()
        made = constant(value, position, line)
        if not tag or (isinstance(made, Literal) and made.datatype == datatype and not language):
            return made
        if not isinstance(made, Literal) or made.datatype != STRING:
            raise node.error(f"This constant cannot have an rr:{tag}.", tag)
        return literal_maker((made.lexical,), False, datatype, language)
    is_column = kind == "column"
    type_ = _term_type(node, position, position == "object" and (is_column or bool(tag)))
    parts = (node.column(kind),) if is_column else parse_template(node.string(kind) or "")
    if type_ is TermType.LITERAL:
        return literal_maker(parts, is_column, datatype, language)
    if tag:
        raise node.error(f"This term map makes {_NOUNS[type_]}, which cannot have an rr:{tag}.", tag)
    if not parts:
        raise InputError("The template is empty.")
    is_lone = len(parts) == 1 and isinstance(parts[0], Column)
    if is_column or type_ is TermType.BLANK_NODE:
        return TermMap(type_, parts, is_lone)
    if is_lone and node.graph.base:
        return iri_maker((node.graph.base, *parts))
    if is_lone:
        cause = f"With no @base, the template {{{parts[0]}}} could make no valid IRI, so it is read as an rr:column."
        warnings.append(node.error(cause, kind))
        return TermMap(type_, parts, is_column=True)
    return iri_maker(parts, node.graph.base)


def _term_type(node: Node, position: Position, is_literal_by_default: bool) -> TermType:
    if (stated := node.one("termType")) is None:
        return TermType.LITERAL if is_literal_by_default else TermType.IRI
    if (type_ := _TERM_TYPES.get(stated)) is None:
        raise node.error("The rr:termType must be rr:IRI, rr:BlankNode or rr:Literal.", "termType")
    if not (type_ is TermType.IRI or position == "object" or (position, type_) == ("subject", TermType.BLANK_NODE)):
        raise node.error(f"A {position} cannot be {_NOUNS[type_]} (rr:termType rr:{type_}).", "termType")
    return type_
