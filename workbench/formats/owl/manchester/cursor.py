"""The tokens of a document, one at a time, and the names and literals that they spell."""

import re
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from workbench.errors import InputError
from workbench.formats.axioms.keywords import CHARACTERISTICS
from workbench.formats.iris import ABSOLUTE, ENCODE_HINT, base_of, resolve
from workbench.formats.owl.manchester import keywords as kw
from workbench.formats.owl.statements import error_at, refuse_nul
from workbench.formats.owl.structure import number_literal, typed_literal
from workbench.formats.rdf_terms import LANGUAGE_HINT, LANGUAGE_TAG
from workbench.logic.possessive import possessive
from workbench.logic.terms import BlankNode, Individual, Literal
from workbench.logic.vocabulary import LANG_STRING, NOTHING, STANDARD_PREFIXES, THING, XSD

_T = TypeVar("_T")

_LETTER = r"""[^\s()\[\]{},<>"^@?\#]"""
_TOKEN = possessive(
    rf"""(?:\s++|\#[^\r\n]*+)*+(?:
    (?P<string>"(?:[^"\\]++|\\.)*+")
    |(?P<iri><(?![=+-]|[0-9])[^<>\s"]*+>)
    |(?P<number>[+-]?+(?:[0-9]++(?:\.[0-9]*+)?+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?+[fF]?+(?!{_LETTER}))
    |(?P<mark>->|[<>]=?|\^\^|[()\[\]{{}},@?"^])
    |(?P<word>{_LETTER}++)
    |(?P<end>\Z))""",
    re.DOTALL | re.VERBOSE,
)
_ESCAPE = re.compile(r'\\(["\\])')
# The recommendation has the first four datatypes. Protégé shows the others so, and people copy what it shows.
_SHORT_NAMES = {
    **{name: XSD + name for name in ("integer", "decimal", "float", "string")},
    **{name: XSD + name for name in ("boolean", "int", "double", "dateTime", "nonNegativeInteger", "anyURI")},
    "Thing": THING,
    "Nothing": NOTHING,
}
_KEYWORDS = {word.lower().rstrip(":"): word for word in (*kw.HEADINGS, *kw.OPERATORS, *CHARACTERISTICS)}
_IMPLIED_PREFIXES = {**STANDARD_PREFIXES, "swrlb": kw.BUILT_INS}


class Cursor:
    """`kind`, `word` and `start` are those of the next token. A heading, such as `Class:`, is a kind of its own."""

    def __init__(self, path: Path, text: str) -> None:
        refuse_nul(path, text)
        self.prefixes: dict[str, str] = {}
        self.kind, self.word, self.start = "", "", 0
        self._path, self._text = path, text
        self._iris: dict[str, str] = {}
        self.take()

    def take(self) -> str:
        taken = self.word
        token = _TOKEN.match(self._text, self.start + len(taken))
        assert token and token.lastgroup
        self.kind, self.word, self.start = token.lastgroup, token[token.lastgroup], token.start(token.lastgroup)
        if self.kind == "word":
            prefix, colon, local = self.word.partition(":")
            if prefix + colon in kw.HEADINGS and not (local and prefix in self.prefixes):
                self.kind, self.word = "heading", prefix + colon
        elif self.word == '"':
            raise self.error("This string has no closing quote.", hint="The file may have been cut off.")
        return taken

    def accept(self, word: str) -> bool:
        return self.word == word and bool(self.take())

    def expect(self, word: str) -> None:
        if not self.accept(word):
            raise self.expected(f'"{word}"')

    def listed(self, item: Callable[[], _T], separator: str = ",") -> tuple[_T, ...]:
        items = [item()]
        while self.accept(separator):
            items.append(item())
        return tuple(items)

    def error(self, cause: str, offset: int | None = None, hint: str | None = None) -> InputError:
        return error_at(self._path, self._text, self.start if offset is None else offset, cause, hint)

    def expected(self, wanted: str) -> InputError:
        found = {"end": "the end of the file", "string": "a string"}.get(self.kind, f'"{self.word[:60]}"')
        hint = "An IRI has no spaces, and ends in >." if self.word == "<" else None
        if self.kind == "word" and (meant := _KEYWORDS.get(self.word.lower().rstrip(":"), self.word)) != self.word:
            hint = f'The keyword is written "{meant}".'
        return self.error(f"Expected {wanted}, but found {found}.", hint=hint)

    def at_name(self) -> bool:
        return self.kind == "iri" or (self.kind == "word" and self.word not in kw.OPERATORS)

    def at_literal(self) -> bool:
        return self.kind in ("string", "number") or self.word in ("true", "false")

    def iri(self, wanted: str = "a name") -> str:
        if not self.at_name() or self.word.startswith("_:"):
            raise self.expected(wanted)
        if (iri := self._iris.get(self.word)) is None:
            iri = resolve(self.word[1:-1], base_of(self._path)) if self.kind == "iri" else self._expanded(wanted)
            if not ABSOLUTE.fullmatch(iri):
                raise self.error(f'"{self.word[:200]}" is not a valid IRI.', hint=ENCODE_HINT)
            self._iris[self.word] = iri
        self.take()
        return iri

    def individual(self, wanted: str = "an individual") -> Individual:
        return BlankNode(self.take()[2:]) if self.word.startswith("_:") and self.word[2:] else self.iri(wanted)

    def term(self) -> Individual | Literal:
        return self.literal() if self.at_literal() else self.individual("an individual or a value")

    def literal(self) -> Literal:
        if not self.at_literal():
            raise self.expected("a value")
        kind, text = self.kind, self.take()
        if kind != "string":
            return number_literal(text) if kind == "number" else Literal(text, XSD + "boolean")
        lexical = _ESCAPE.sub(r"\1", text[1:-1])
        if self.accept("^^"):
            return typed_literal(lexical, self.iri("a datatype"))
        if not self.accept("@"):
            return Literal(lexical)
        if not LANGUAGE_TAG.fullmatch(self.word.lower()):
            raise self.error(f'"{self.word[:60]}" is not a language tag.', hint=LANGUAGE_HINT)
        return Literal(lexical, LANG_STRING, self.take().lower())

    def _expanded(self, wanted: str) -> str:
        if self.word in _SHORT_NAMES and self.word not in self._taken_short_names:
            return _SHORT_NAMES[self.word]
        if self.word.startswith("'"):
            hint = "A file has IRIs or prefixed names, and not the labels that an editor shows."
            raise self.error(f"Expected {wanted}, but found a quoted label.", hint=hint)
        prefix, local = self.word.split(":", 1) if ":" in self.word else ("", self.word)
        if prefix and not local and prefix not in self.prefixes:
            raise self.error(f'"{self.word[:60]}" is not a keyword of Manchester syntax.')
        if (namespace := self.prefixes.get(prefix, _IMPLIED_PREFIXES.get(prefix))) is None:
            raise self.error(
                f'The prefix "{prefix}:" is not declared.', hint=f"Add Prefix: {prefix}: <...> at the top."
            )
        return namespace + local

    @cached_property
    def _taken_short_names(self) -> set[str]:
        """A bare `string` is xsd:string, unless the file has an entity of that name."""
        frames = "|".join(frame for frame in kw.FRAMES if frame != "Datatype:")
        return set(re.findall(rf"(?:{frames})\s*+({'|'.join(_SHORT_NAMES)})(?!\S)", self._text))
