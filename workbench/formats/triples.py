"""The triples of a document in any RDF syntax."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.rdf_terms import Triple
from workbench.formats.rdfxml import parse_rdfxml
from workbench.formats.syntax import Document, Syntax, open_document
from workbench.formats.turtle import UnsupportedStatementError, parse_turtle
from workbench.progress import Progress

RDF_SYNTAXES = frozenset({Syntax.RDF_XML, Syntax.TURTLE, Syntax.N_QUADS})


def read_triples(document: Document, prefixes: dict[str, str], progress: Progress) -> Iterator[Triple]:
    """Every triple, streamed. Once all are read, `prefixes` has those of the file."""
    try:
        yield from _parse(document, prefixes)
    except UnsupportedStatementError as error:
        raise InputError(str(error), file=str(document.path), line=line_of(document.path, None, progress)) from None


def line_of(path: Path, number: int | None, progress: Progress) -> int | None:
    """The line at which the triple with this number, or the first unsupported one, is complete.

    Only errors need it, so the file is read a second time, a line at a time.
    """
    if not path.is_file():  # a pipe
        return None
    line = 0

    def lines(text: Iterator[str]) -> Iterator[str]:
        nonlocal line
        previous = "\n"
        for piece in text:
            progress.check()
            for part in piece.splitlines(keepends=True):
                line += previous == "\n" or (previous == "\r" and part != "\n")
                previous = part[-1]
                yield part

    with open_document(path) as document, suppress(UnsupportedStatementError, InputError):
        for _ in islice(_parse(replace(document, text=lines(document.text)), {}), number):
            pass
    return line


def _parse(document: Document, prefixes: dict[str, str]) -> Iterator[Triple]:
    if document.syntax is Syntax.RDF_XML:
        return parse_rdfxml(document.text, document.path, prefixes)
    return parse_turtle(document.text, document.path, prefixes, quads=document.syntax is Syntax.N_QUADS)
