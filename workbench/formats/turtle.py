"""Turtle, TriG, N-Triples and N-Quads, streamed through pyoxigraph. Named graphs are merged."""

import io
import re
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any

from workbench.errors import InputError
from workbench.formats.iris import base_of
from workbench.formats.rdf_terms import Triple, labelled_node, numbered_node
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import LANG_STRING

# pyoxigraph labels `[]` with a random number of 128 bits.
_RANDOM_LABEL = re.compile(r"[a-f][0-9a-f]{15,31}")
_WRITTEN_LIKE_RANDOM = re.compile(f"_:({_RANDOM_LABEL.pattern})")

_NO_TRIPLE_TERMS = "RDF 1.2 triple terms and reifiers are not supported."


class UnsupportedStatementError(Exception):
    """The next statement is valid, but cannot be held. The parser does not tell its line."""


def parse_turtle(text: Iterable[str], path: Path, prefixes: dict[str, str], *, quads: bool) -> Iterator[Triple]:
    """The triples in the order in which they end. Once all are read, the file's prefixes are added to `prefixes`."""
    import pyoxigraph

    labels, guard = _Labels(), _TripleTermGuard()
    syntax = pyoxigraph.RdfFormat.N_QUADS if quads else pyoxigraph.RdfFormat.TRIG  # TriG includes the other two
    parser = pyoxigraph.parse(_Utf8(guard.watch(labels.watch(text))), syntax, base_iri=base_of(path))  # type: ignore[arg-type]
    named, blank, literal = pyoxigraph.NamedNode, pyoxigraph.BlankNode, pyoxigraph.Literal
    value: Term
    try:
        quad: Any
        for quad in parser:
            guard.seen = 0
            subject, node = quad.subject, quad.object
            if type(subject) is named and labels.numbered:
                labels.keep_only(node.value if type(node) is blank else "")
            subject = subject.value if type(subject) is named else labels.node(subject.value)
            if type(node) is named:
                value = node.value
            elif type(node) is literal:
                value = _literal(node)
            elif type(node) is blank:
                value = labels.node(node.value)
            else:
                raise UnsupportedStatementError(_NO_TRIPLE_TERMS)
            yield subject, quad.predicate.value, value
    except SyntaxError as error:
        raise _syntax_error(error, path) from None
    except MemoryError as error:
        if "buffer" not in str(error):
            raise
        raise UnsupportedStatementError("A single value, name or comment is longer than 16 MB.") from None
    prefixes.update(sorted(parser.prefixes.items()))


def has_named_graphs(text: Iterable[str], path: Path, *, quads: bool) -> bool:
    """Whether the text, as far as it can be read, puts a triple in one."""
    import pyoxigraph

    syntax = pyoxigraph.RdfFormat.N_QUADS if quads else pyoxigraph.RdfFormat.TRIG
    parser = pyoxigraph.parse(_Utf8(_TripleTermGuard().watch(text)), syntax, base_iri=base_of(path))  # type: ignore[arg-type]
    try:
        return any(type(quad.graph_name) is not pyoxigraph.DefaultGraph for quad in parser)
    except (SyntaxError, MemoryError, UnsupportedStatementError):
        return False


def _literal(node: Any) -> Literal:
    text, language = node.value, node.language
    if "\0" in text:
        raise UnsupportedStatementError("A value contains the NUL character, which databases cannot store.")
    if language is None:
        return Literal(text, node.datatype.value)
    if node.direction is not None:
        raise UnsupportedStatementError("RDF 1.2 text directions, such as --ltr, are not supported.")
    return Literal(text, LANG_STRING, language)


def _syntax_error(error: SyntaxError, path: Path) -> InputError:
    cause = re.sub(r"^Parser error [^:]*: ", "", error.msg).replace("\0", "NUL")
    cause = cause if len(cause) < 300 else f"{cause[:100]} ... {cause[-100:]}"
    hint = None
    if cause.startswith("Unexpected end"):
        cause, hint = "The file ends inside a statement", "Look for a missing quote or dot, or a file that was cut off."
    return InputError(cause.rstrip(".") + ".", file=str(path), line=error.lineno, column=error.offset, hint=hint)


class _Labels:
    """Tells the labels that the file has from those that the parser made up, and numbers the latter."""

    def __init__(self) -> None:
        self.numbered: dict[str, BlankNode] = {}
        self._numbers = count(1)
        self._written_like_random: set[str] = set()

    def watch(self, text: Iterable[str]) -> Iterator[str]:
        tail = ""  # a label may straddle two pieces
        for piece in text:
            self._written_like_random.update(_WRITTEN_LIKE_RANDOM.findall(tail + piece))
            tail = (tail + piece)[-40:]
            yield piece

    def node(self, label: str) -> BlankNode:
        if node := self.numbered.get(label):
            return node
        if not _RANDOM_LABEL.fullmatch(label) or label in self._written_like_random:
            return labelled_node(label)
        node = self.numbered[label] = numbered_node(next(self._numbers))
        return node

    def keep_only(self, label: str) -> None:
        """A triple about an IRI is outside all brackets, so no unlabelled node but its object can come up again."""
        self.numbered = {label: self.numbered[label]} if label in self.numbered else {}


class _TripleTermGuard:
    """Triple terms nested by the thousand overflow pyoxigraph's stack before it hands over one to refuse."""

    _LIMIT = 500

    def __init__(self) -> None:
        self.seen = 0  # since the last triple

    def watch(self, text: Iterable[str]) -> Iterator[str]:
        for piece in text:
            self.seen += piece.count(")>>")
            if self.seen > self._LIMIT:
                raise UnsupportedStatementError(_NO_TRIPLE_TERMS)
            yield piece


class _Utf8:
    """Text as a binary file. It takes the next piece only when the parser has used up the last."""

    def __init__(self, text: Iterator[str]) -> None:
        self._text = text
        self._piece = io.BytesIO()

    def read(self, size: int) -> bytes:
        while not (data := self._piece.read(size)) and (piece := next(self._text, None)) is not None:
            self._piece = io.BytesIO(piece.encode())
        return data
