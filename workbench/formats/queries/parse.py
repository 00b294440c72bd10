"""Tells the syntax from the text."""

from workbench.formats.queries.cursor import Cursor
from workbench.formats.queries.resolve import Constants, Resolver
from workbench.formats.queries.rules import RuleParser, at_rule
from workbench.formats.queries.sparql import OPENING_KEYWORDS, SparqlParser
from workbench.formats.queries.terms import Terms
from workbench.logic.names import Names
from workbench.logic.queries import Query


def parse_query(text: str, names: Names, constants: Constants, file: str = "query") -> Query:
    """Read rules or SPARQL. Every fault is an `InputError` with its line and column in `file`."""
    cursor = Cursor(text, file)
    terms = Terms(cursor, names)
    resolver = Resolver(cursor, terms, names, constants)
    terms.prologue()
    is_sparql = cursor.at(*OPENING_KEYWORDS) and not at_rule(cursor)
    return (SparqlParser if is_sparql else RuleParser)(cursor, terms, resolver).query()
