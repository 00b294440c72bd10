"""Single terms as Turtle and XML write them."""

import re
from collections.abc import Callable
from html import escape

from workbench.errors import InputError
from workbench.logic.names import is_plain_integer, quoted
from workbench.logic.terms import BlankNode, Term
from workbench.logic.vocabulary import STRING

_UNFIT_FOR_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_UNFIT_FOR_LABEL = re.compile(r"[^A-Za-z0-9_\-]|^-|_(?=x)")
_UNFIT_FOR_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_PLAIN_XML = re.compile(r"[&<>\"' ]")
_LOST_IN_XML = re.compile(r"[\t\n\r\x85\u2028]|\A | \Z")  # parsers normalise or trim these unless they are references


def node_label(node: BlankNode) -> str:
    """A label that every syntax allows, and that differs for different nodes."""
    return _UNFIT_FOR_LABEL.sub(lambda unfit: f"_x{ord(unfit[0]):X}_", node.label)


def code_point(match: re.Match[str]) -> str:
    return f"\\u{ord(match[0]):04X}"


def bracketed(iri: str) -> str:
    return f"<{_UNFIT_FOR_IRI.sub(code_point, iri)}>"


def turtle_term(term: Term, name: Callable[[str], str] = bracketed, bare_integers: bool = True) -> str:
    """`name` writes an IRI. N-Triples has no bare integers."""
    if isinstance(term, str):
        return name(term)
    if isinstance(term, BlankNode):
        return f"_:{node_label(term)}"
    if bare_integers and is_plain_integer(term):
        return term.lexical
    if term.language:
        return f"{quoted(term.lexical)}@{term.language}"
    return quoted(term.lexical) if term.datatype == STRING else f"{quoted(term.lexical)}^^{name(term.datatype)}"


def xml_text(text: str) -> str:
    """For an element's content or an attribute's value."""
    if text.isprintable() and not _NOT_PLAIN_XML.search(text):
        return text
    if unfit := _UNFIT_FOR_XML.search(text):
        cause = f"The value {text[:60]!r} has the character U+{ord(unfit[0]):04X}, which XML cannot hold."
        raise InputError(cause, hint="Use a format that is not XML.")
    return _LOST_IN_XML.sub(lambda space: f"&#{ord(space[0])};", escape(text))
