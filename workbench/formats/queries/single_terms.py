"""Terms on their own, written as in a rule: after a flag, in a field, or in a row of a file."""

import re

from workbench.errors import InputError
from workbench.formats.queries.cursor import Cursor
from workbench.formats.queries.terms import Terms
from workbench.logic.names import Names, iri_in
from workbench.logic.terms import IRI, BlankNode, Term

UNBOUND = "UNDEF"
_WHOLE_IRI = re.compile(r"[A-Za-z][A-Za-z0-9+.\-]*://[^<>\s]+")


def parse_term(text: str, names: Names) -> Term | None:
    """A bare name is in the default namespace. None is an unbound variable."""
    if _WHOLE_IRI.fullmatch(text.strip()):
        return IRI(text.strip())
    cursor = Cursor(text, "term")
    term = _term(cursor, names)
    if cursor.peek().kind != "end":
        cause = f"Expected one term, but {text.strip()[:80]!r} is more."
        raise InputError(cause, file="term", hint='Write a name, an <IRI>, a number or a "text".')
    return term


def parse_terms(text: str, names: Names) -> tuple[Term | None, ...]:
    """With commas or spaces between them, and perhaps in brackets."""
    cursor, found = Cursor(text, "terms"), []
    is_bracketed = cursor.accept("(")
    while cursor.peek().kind != "end" and not cursor.at(")"):
        found.append(_term(cursor, names))
        cursor.accept(",")
    if is_bracketed:
        cursor.expect(")")
    cursor.expect_kind(("end",), "a term")
    return tuple(found)


def _term(cursor: Cursor, names: Names) -> Term | None:
    terms = Terms(cursor, names)
    if (literal := terms.literal()) is not None:
        return literal
    if cursor.peek().kind == "end":
        raise cursor.error(cursor.peek(), "A term is missing.")
    token = cursor.expect_kind(("name", "iri", "prefixed", "blank"), 'a name, an <IRI>, a number or a "text"')
    if token.kind == "blank":
        return BlankNode(token.text[2:])
    if token.kind != "name":
        return IRI(terms.iri(token))
    return None if token.text == UNBOUND else IRI(iri_in(names.namespace, token.text))
