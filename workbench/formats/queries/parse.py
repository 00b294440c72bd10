"""Tells the syntax from the text."""

from workbench.formats.queries.cursor import Cursor
from workbench.formats.queries.plain import as_union
from workbench.formats.queries.resolve import Constants, Resolver
from workbench.formats.queries.rules import RuleParser, at_rule
from workbench.formats.queries.sparql import OPENING_KEYWORDS, SparqlParser
from workbench.formats.queries.terms import Terms
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.names import Names
from workbench.logic.queries import Query


def parse_query(text: str, names: Names, constants: Constants, file: str = "query") -> Query | AlgebraQuery:
    """Read rules or SPARQL, as a `Query` where that can say it. A fault is an `InputError` with its line and column."""
    cursor = Cursor(text, file)
    terms = Terms(cursor, names)
    resolver = Resolver(cursor, terms, names, constants)
    terms.prologue()
    if not cursor.at(*OPENING_KEYWORDS) or at_rule(cursor):
        return RuleParser(cursor, terms, resolver).query()
    query = SparqlParser(cursor, terms, resolver).query()
    return as_union(query) or query
