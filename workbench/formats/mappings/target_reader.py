"""Ontop's target syntax: Turtle whose terms may have `{column}` in them."""

import re
from collections.abc import Iterator
from collections.abc import Mapping as Lookup
from typing import NoReturn

from workbench.errors import InputError
from workbench.formats.mappings.sql_text import QualifiedColumns
from workbench.formats.mappings.templates import (
    SQL_NAME,
    Parts,
    checked_predicate,
    column_named,
    iri_maker,
    joined,
    literal_maker,
    named_graphs_refusal,
    parse_template,
)
from workbench.logic.mappings import Column, Maker, TermMap, TermType, TripleMap
from workbench.logic.names import nearest
from workbench.logic.possessive import possessive
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import STANDARD_PREFIXES, TYPE, XSD

PREFIX = r"(?:[^\W\d][\w.\-]*+)?"
_PLACEHOLDER = r"\{(?:[^\\{}\n]|\\.)*+\}"
_IN_NAME = rf"""(?:[^\s\\{{}}<>"^,;.\[\]]++|\\.|{_PLACEHOLDER})"""
# As in `:t/a={a};b={b}`, a dot or a semicolon is part of a name unless a space or another name follows it.
_LOCAL = rf"(?:{_IN_NAME}|[.;]++(?={_IN_NAME})(?!{PREFIX}:|(?<=;)a\s))*+"
_TOKENS = {
    "iri": rf"<(?:[^<>\\{{\n]++|\\.|{_PLACEHOLDER}|\{{)*+>",
    "blank": rf"_:{_LOCAL}",
    "name": rf"{PREFIX}:{_LOCAL}",
    "column": _PLACEHOLDER,
    "long": r'"""(?:[^"\\]|\\.|"(?!""))*+"""',
    "string": r"""\"(?:[^"\\{\n]++|\\.|\{"[^"{}\n\\]++"\}|\{)*+"|'(?:[^'\\\n]|\\.)*+'""",
    "double": r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+",
    "decimal": r"[+-]?[0-9]*\.[0-9]+",
    "integer": r"[+-]?[0-9]+",
    "language": r"@[\w\-]*",
    "boolean": r"(?i:true|false)\b",
    "word": r"\w[\w\-]*|\^\^|.",
    "end": r"\Z",
}
_TOKEN = possessive(rf"(?:\s++|#[^\n]*+)*+(?:{'|'.join(f'(?P<{kind}>{form})' for kind, form in _TOKENS.items())})")
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U([0-9A-Fa-f]{8})|(.))", re.DOTALL)
_IN_STRINGS = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\", strict=True))
_IN_NAMES = {character: character for character in "_~.-!$&'()*+,;=/?#@%"}
_QUALIFIED = re.compile(rf"\s*(?:{SQL_NAME}\.)*({SQL_NAME})\.({SQL_NAME})\s*")
_UNCLOSED = {"<": "This < is not closed.", "{": "This { is not closed."} | dict.fromkeys(
    "\"'", "This string is not closed."
)


def parse_target(text: str, prefixes: Lookup[str, str], file: str = "", line: int = 1) -> tuple[TripleMap, ...]:
    """`line` is where the text starts in `file`. The prefixes rdf, rdfs, owl and xsd need no declaration."""
    return TargetReader(text, prefixes, file, line, QualifiedColumns("")).triples()


class TargetReader:
    def __init__(
        self, text: str, prefixes: Lookup[str, str], file: str, line: int, qualified: QualifiedColumns
    ) -> None:
        self._text, self._prefixes, self._file, self._line, self._qualified = text, prefixes, file, line, qualified
        self._end = 0
        self._advance()

    def triples(self) -> tuple[TripleMap, ...]:
        try:
            found = list(self._statement())
            while self._kind != "end":
                found += self._statement()
        except InputError as error:
            error.file, error.line = self._file or None, self._line + self._text.count("\n", 0, self._start)
            error.column = self._start - self._text.rfind("\n", 0, self._start)
            raise
        return tuple(dict.fromkeys(found))

    def _advance(self) -> None:
        match = _TOKEN.match(self._text, self._end)
        assert match and match.lastgroup  # any character is a token
        self._kind, self._token = match.lastgroup, match[match.lastgroup]
        self._start, self._end = match.span(self._kind) if self._token else (self._end, self._end)

    def _skip(self, token: str) -> bool:
        if found := self._token == token:
            self._advance()
        return found

    def _expected(self, what: str, hint: str | None = None) -> NoReturn:
        if self._token in _UNCLOSED:
            raise InputError(_UNCLOSED[self._token])
        if self._token == "[":
            hint = "Name the node by the columns that identify it, as in _:address{id}."
            raise InputError("Anonymous blank nodes ([]) are not supported.", hint=hint)
        found = f"found {self._token}" if self._token else "the target ends"
        raise InputError(f"Expected {what}, but {found}{'' if found.endswith('.') else '.'}", hint=hint)

    def _statement(self) -> Iterator[TripleMap]:
        if self._token.upper() == "GRAPH":
            raise named_graphs_refusal("GRAPH")
        subject = self._resource("a subject")
        self._advance()
        while True:
            predicate, is_class = self._predicate(), self._token == "a"
            self._advance()
            yield TripleMap(subject, predicate, self._object(is_class))
            while self._skip(","):
                yield TripleMap(subject, predicate, self._object(is_class))
            if self._token != ";":
                break
            while self._skip(";"):
                pass
            if self._token in (".", ""):
                break
        if self._kind in ("iri", "name") and self._text[self._end :].lstrip()[:1] in (".", ""):
            raise named_graphs_refusal("a fourth term after a triple")
        if self._kind != "end" and not self._skip("."):
            self._expected("a dot, a semicolon or a comma")

    def _predicate(self) -> Maker:
        if self._token == "a":
            return TYPE
        if self._kind == "blank":
            self._expected("a property")
        return checked_predicate(self._resource("a property"))

    def _resource(self, what: str) -> str | TermMap:
        """Where no literal can stand, `{column}` is `<{column}>`."""
        kind, token = self._kind, self._token
        if kind == "name":
            prefix, _, local = token.partition(":")
            parts = joined((self._namespace(prefix), *self._parts(local, _IN_NAMES)))
        elif kind in ("iri", "column"):
            parts = self._parts(token[1:-1] if kind == "iri" else token, _IN_NAMES)
        elif kind == "blank" and token[2:]:
            parts = self._parts(token[2:], _IN_NAMES)
        else:
            self._expected(what, "Write an IRI as :name or <http://…>, and a column as {name}.")
        is_column = len(parts) == 1 and isinstance(parts[0], Column)
        if kind == "blank" or is_column:
            return TermMap(TermType.BLANK_NODE if kind == "blank" else TermType.IRI, parts, is_column)
        return iri_maker(parts)

    def _namespace(self, prefix: str) -> str:
        if (namespace := self._prefixes.get(prefix, STANDARD_PREFIXES.get(prefix))) is None:
            near = nearest(prefix, {*self._prefixes, *STANDARD_PREFIXES})
            hint = f'Did you mean "{near}:"?' if near else None
            hint = "Write a full IRI between < and >." if self._token.startswith(f"{prefix}://") else hint
            raise InputError(f'The prefix "{prefix}:" is not declared.', hint=hint)
        return namespace

    def _object(self, is_class: bool) -> Maker:
        kind, token = self._kind, self._token
        made: Maker
        if is_class or kind in ("iri", "name", "blank"):
            made = self._resource("a class")
        elif kind in ("double", "decimal", "integer", "boolean"):
            made = Literal(token.lower() if kind == "boolean" else token, XSD + kind)
        elif kind in ("column", "string", "long"):
            quotes = {"column": 0, "string": 1, "long": 3}[kind]
            return self._literal(self._parts(token[quotes : -quotes or None], _IN_STRINGS if quotes else _IN_NAMES))
        else:
            self._expected("an object", 'Write an IRI as :name, a column as {name}, and a string as "text".')
        self._advance()
        return made

    def _literal(self, parts: Parts) -> Maker:
        is_column, datatype, language = self._kind == "column", None, None
        plain = literal_maker(parts, is_column, None, None)
        self._advance()
        if self._kind == "language":
            if self._text.startswith("@{", self._start):
                hint = "Write one mapping for each language."
                raise InputError("A language tag from a column is not supported.", hint=hint)
            language = self._token[1:]
        elif self._skip("^^"):
            if not isinstance(named := self._resource("a datatype"), str):
                raise InputError("A datatype must be a constant IRI.", hint="Write one mapping for each datatype.")
            datatype = named
        else:
            return plain
        made = literal_maker(parts, is_column, datatype, language)
        self._advance()
        return made

    def _parts(self, text: str, escapes: Lookup[str, str]) -> Parts:
        """Turtle's escapes are undone first, and then the template's."""
        if "\\" in text:
            text = _ESCAPE.sub(lambda m: escapes.get(m[3], m[0]) if m[3] else chr(_code_point(m)), text)
            try:
                text = text.encode("utf-16", "surrogatepass").decode("utf-16")  # Java writes pairs of surrogates
            except UnicodeError:
                raise InputError("An escape here is half of a surrogate pair, and no character.") from None
        return parse_template(text, self._column)

    def _column(self, text: str) -> Column:
        if "." not in text or not (qualified := _QUALIFIED.fullmatch(text)):
            return column_named(text)
        table, column = map(column_named, qualified.groups())
        if not (found := self._qualified.find(text.strip(), table, column)):
            hint = "Give it a name of its own with AS in the source, and use that name."
            raise InputError(f"{{{text}}} does not tell which column of the source's result is meant.", hint=hint)
        return found


def _code_point(escape: re.Match[str]) -> int:
    if (number := int(escape[1] or escape[2], 16)) > 0x10FFFF:
        raise InputError(f"{escape[0]} is no character.")
    return number
