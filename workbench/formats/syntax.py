"""Telling the syntax of an ontology or of RDF data from its content, since `.owl` can mean any of them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import Enum
from itertools import chain
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import decode, open_binary, plain_name
from workbench.formats.xml_parser import XmlParser, split_name
from workbench.logic.possessive import possessive
from workbench.logic.vocabulary import OWL, RDF
from workbench.progress import Progress


class Syntax(Enum):
    RDF_XML = "RDF/XML"
    TURTLE = "Turtle"  # with N-Triples and TriG
    N_QUADS = "N-Quads"
    FUNCTIONAL = "OWL functional syntax"
    OWL_XML = "OWL/XML"
    MANCHESTER = "Manchester syntax"
    OBO = "the OBO format"
    JSON = "JSON or JSON-LD"
    HTML = "a web page"
    OTHER_XML = "XML, but not RDF/XML or OWL/XML"
    EMPTY = "empty"


_CONVERT = "Convert it to RDF/XML or Turtle, for example with Protégé's File > Save as."
_HINTS = {
    Syntax.HTML: "If it was downloaded, fetch the raw file and not the page that shows it.",
    Syntax.OTHER_XML: f'RDF/XML starts with <rdf:RDF xmlns:rdf="{RDF}">.',
    Syntax.EMPTY: None,
}

_COMMENTS = possessive(r"(?:\s+|#[^\r\n]*)*+")
_ENOUGH = 4096  # characters after the opening comments
_NAME = r"[^\W\d][\w.-]*+(?::[\w.-]++)?"
_XML = re.compile(rf"<[?!]|<{_NAME}\s|<({_NAME})>.*</\1>", re.DOTALL)
_OPENINGS = {
    Syntax.EMPTY: r"\Z",
    Syntax.HTML: r"(?is:(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*+<(!doctype\s+html|html|head|body)[\s>])",
    Syntax.FUNCTIONAL: r"(Prefix|Ontology)\s*\(",
    Syntax.MANCHESTER: (
        r"Prefix:\s*[\w.-]*:|(Ontology|Class|(Object|Data|Annotation)Property|Datatype|Individual):(\s|<|\Z)"
    ),
    Syntax.OBO: (
        r"(![^\r\n]*+\s*+)*+(format-version:|\[(Term|Typedef|Instance)\]|"
        r"(data-version|ontology|date|saved-by|auto-generated-by|default-namespace|remark|idspace|import|"
        r"subsetdef|synonymtypedef|property_value):\s)"
    ),
    Syntax.JSON: r'(\[\s*)?\{\s*"',
}
_NODE = r"(?:<[^<>\s]*+>|_:[\w-]++(?:\.++[\w-]++)*+)"
_VALUE = rf'(?:{_NODE}|"(?:[^"\\\n]|\\.)*+"(?:@[\w-]++|\^\^{_NODE})?)'
_TRIPLE_LINES = rf"(?:{_NODE}[ \t]*{_NODE}[ \t]*{_VALUE}[ \t]*\.{_COMMENTS.pattern})*+"
_FIRST_QUAD = possessive(rf"{_TRIPLE_LINES}{_NODE}[ \t]*{_NODE}[ \t]*{_VALUE}[ \t]*{_NODE}[ \t]*\.")


@dataclass(frozen=True)
class Document:
    """An open file. Its `text` comes in pieces, and can be read once."""

    path: Path
    syntax: Syntax
    text: Iterator[str]

    def refusal(self) -> InputError:
        """What to say when no reader takes this syntax."""
        if self.syntax in _HINTS:
            return InputError(f"The file is {self.syntax.value}.", file=str(self.path), hint=_HINTS[self.syntax])
        cause = f"The file is in {self.syntax.value}, which Winnow does not read."
        return InputError(cause, file=str(self.path), hint=_CONVERT)


@contextmanager
def open_document(path: Path, progress: Progress | None = None) -> Iterator[Document]:
    with open_binary(path, progress) as stream:
        yield document_of(path, decode(stream, path))


def document_of(path: Path, text: Iterator[str]) -> Document:
    """What a file with this text would be."""
    seen: list[str] = []
    opening = _opening(_recorded(text, seen))
    if (syntax := _syntax_of(opening, path)) is Syntax.OTHER_XML:
        syntax = _xml_syntax(chain(tuple(seen), _recorded(text, seen)), path)
    return Document(path, syntax, chain(seen, text))


def starts_as_n_triples(text: Iterator[str]) -> bool:
    """Whether the opening has triples written out in full, and after them no whole line of anything else."""
    opening = _opening(text)
    triples = possessive(_TRIPLE_LINES).match(opening)
    return bool(triples and triples.end() and "\n" not in opening[triples.end() :])


def _recorded(text: Iterator[str], seen: list[str]) -> Iterator[str]:
    for piece in text:
        seen.append(piece)
        yield piece


def _opening(text: Iterator[str]) -> str:
    """The start of the text, after any comments."""
    opening = unfinished_comment = ""
    for piece in text:
        if opening:
            opening += piece
        else:
            piece = unfinished_comment + piece
            opening = _COMMENTS.sub("", piece, count=1)
            unfinished_comment = "#" if piece.rfind("#") > max(piece.rfind("\n"), piece.rfind("\r")) else ""
        if len(opening) >= _ENOUGH:
            break
    return opening


def _syntax_of(opening: str, path: Path) -> Syntax:
    for syntax, pattern in _OPENINGS.items():
        if possessive(pattern).match(opening):
            return syntax
    if _XML.match(opening):
        return Syntax.OTHER_XML
    # N-Quads looks like N-Triples until the first graph name, which may come late.
    named_so = plain_name(path).lower().endswith(".nq") and opening.startswith(("<", "_:"))
    return Syntax.N_QUADS if named_so or _FIRST_QUAD.match(opening) else Syntax.TURTLE


class _RootFoundError(Exception):
    """Stops the parser."""


def _xml_syntax(text: Iterator[str], path: Path) -> Syntax:
    names: list[tuple[str, str]] = []  # of the root element, then of its attributes

    def start(name: str, attributes: dict[str, str]) -> None:
        names.extend(split_name(each)[:2] for each in (name, *attributes))
        raise _RootFoundError

    parser = XmlParser(path)
    parser.expat.StartElementHandler = start
    with suppress(_RootFoundError):
        for piece in text:
            parser.feed(piece)
        parser.feed("", final=True)
    if any(namespace == RDF for namespace, _ in names):  # a single description needs no rdf:RDF around it
        return Syntax.RDF_XML
    return Syntax.OWL_XML if names[0] in ((OWL, "Ontology"), ("", "Ontology")) else Syntax.OTHER_XML
