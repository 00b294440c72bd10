"""What both syntaxes write alike: PREFIX and BASE, IRIs and literals."""

import re

from workbench.formats.iris import SCHEME, resolve
from workbench.formats.queries.cursor import Cursor, cite
from workbench.formats.queries.tokens import Token
from workbench.logic.names import Names
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, XSD

_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|[\s\S])")
_ESCAPED = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f", '"': '"', "'": "'", "\\": "\\"}


class Terms:
    def __init__(self, cursor: Cursor, names: Names) -> None:
        self._cursor = cursor
        self._prefixes = {"": names.namespace, **names.prefixes}
        self.base: str | None = None

    def prologue(self) -> None:
        """Any PREFIX and BASE lines. They override what the ontology declares."""
        cursor = self._cursor
        while cursor.at("PREFIX", "BASE") and cursor.peek(1).text != "(" and cursor.peek(1).kind != "arrow":
            if cursor.take().keyword == "BASE":
                self.base = self._declared_iri()
            else:
                prefix = self._declared_prefix()
                self._prefixes[prefix] = self._declared_iri()
            cursor.accept(".")
        if cursor.at("@prefix", "@base"):
            raise cursor.unsupported(cursor.peek(), f"Turtle's {cursor.peek().text}", "Write PREFIX or BASE.")

    def iri(self, token: Token) -> str:
        """What an `<iri>` or a `prefix:name` stands for."""
        if token.kind == "iri":
            iri = self._unescaped(token, token.text[1:-1])
            return iri if SCHEME.match(iri) else self._against_base(token, iri)
        prefix, _, local = token.text.partition(":")
        if prefix not in self._prefixes:
            hint = f"Declare it with PREFIX {prefix}: <...>."
            if local.startswith("//") or self._cursor.at("/"):
                hint = "Write a full IRI between < and >."
            raise self._cursor.error(token, f"The prefix {cite(prefix + ':')} is unknown.", hint)
        return self._prefixes[prefix] + local.replace("\\", "")

    def string(self, token: Token) -> str:
        quotes = 3 if token.text.startswith(('"""', "'''")) else 1
        return self._unescaped(token, token.text[quotes:-quotes])

    def literal(self, *, any_case: bool = False) -> Literal | None:
        """The literal that comes next, if one does. In SPARQL, TRUE is true."""
        token = self._cursor.peek()
        if token.kind == "number":
            datatype = "double" if "e" in token.text.lower() else "decimal" if "." in token.text else "integer"
            return Literal(self._cursor.take().text, XSD + datatype)
        if (token.text.lower() if any_case else token.text) in ("true", "false"):
            return Literal(self._cursor.take().text.lower(), XSD + "boolean")
        return self._tagged(self.string(self._cursor.take())) if token.kind == "string" else None

    def _tagged(self, lexical: str) -> Literal:
        cursor = self._cursor
        if cursor.peek().kind == "language":
            return Literal(lexical, LANG_STRING, cursor.take().text[1:].lower())
        if not cursor.accept("^^"):
            return Literal(lexical)
        token = cursor.expect_kind(("iri", "prefixed"), "a datatype such as xsd:date")
        if (datatype := self.iri(token)) == LANG_STRING:
            raise cursor.error(token, "An rdf:langString needs a language.", 'Write "text"@en.')
        return Literal(lexical, datatype)

    def _declared_prefix(self) -> str:
        token = self._cursor.peek()
        prefix, _, local = token.text.partition(":")
        if token.kind != "prefixed" or local:
            raise self._cursor.expected('a prefix such as "ex:"')
        self._cursor.take()
        return prefix

    def _declared_iri(self) -> str:
        return self.iri(self._cursor.expect_kind(("iri",), "an IRI between < and >"))

    def _against_base(self, token: Token, reference: str) -> str:
        if self.base is None:
            cause = f"{cite(token.text)} is a relative IRI, and the query has no BASE."
            raise self._cursor.error(token, cause, "Write the whole IRI, or a prefixed name.")
        return resolve(reference, self.base)

    def _unescaped(self, token: Token, text: str) -> str:
        text = _ESCAPE.sub(lambda escape: self._character(token, escape[1]), text)
        if "\0" in text:
            raise self._cursor.error(token, "A term cannot hold the character U+0000.")
        try:
            return text.encode("utf-16", "surrogatepass").decode("utf-16")  # joins the pairs that JSON and Java write
        except UnicodeDecodeError:
            raise self._cursor.error(token, "A term cannot hold a lone surrogate, which is no character.") from None

    def _character(self, token: Token, escape: str) -> str:
        if escape in _ESCAPED:
            return _ESCAPED[escape]
        if len(escape) > 1 and (code := int(escape[1:], 16)) <= 0x10FFFF:
            return chr(code)
        written = "\\" + escape
        raise self._cursor.error(token, f"{cite(written)} is not a valid escape.", r"A backslash is written \\.")
