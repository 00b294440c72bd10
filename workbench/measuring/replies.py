"""Another system's answers, as rows."""

import csv
import io

import pyoxigraph
from pyoxigraph import QueryResultsFormat

from workbench.formats.queries.writer import column_names
from workbench.logic.queries import Query
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.reasoning.testing.units import Row


class Untyped(str):
    """A cell of CSV, which does not say whether it is an IRI or a value."""

    __slots__ = ()


def rows_of(result: object, query: Query) -> set[Row]:
    """Raises `ValueError` if it is no result of this query."""
    names = column_names(query)
    if isinstance(result, pyoxigraph.QueryBoolean) and not names:
        return {()} if result else set()
    if not isinstance(result, pyoxigraph.QuerySolutions) or not {each.value for each in result.variables} >= {*names}:
        raise ValueError(f"it has no column {', '.join(names)}" if names else "it is no Boolean")
    return {tuple(_term(solution[name]) for name in names) for solution in result}


def parsed_rows(content: bytes, query: Query) -> set[Row]:
    """From any of the four result formats of SPARQL. Raises `ValueError` for anything else."""
    content = content.removeprefix(b"\xef\xbb\xbf").lstrip()
    formats = {b"{": QueryResultsFormat.JSON, b"<": QueryResultsFormat.XML, b"?": QueryResultsFormat.TSV}
    if not content:
        raise ValueError("it is empty")
    if format_ := formats.get(content[:1]):
        try:
            return rows_of(pyoxigraph.parse_query_results(content, format_), query)
        except SyntaxError as error:
            raise ValueError(str(error)) from None
    if not (names := column_names(query)):
        if (word := content.split()[-1].lower()) not in (b"true", b"false"):
            raise ValueError("it is no Boolean")
        return {()} if word == b"true" else set()
    table = csv.DictReader(io.StringIO(content.decode(), newline=""))
    if not set(table.fieldnames or ()).issuperset(names):
        raise ValueError(f"it has no column {', '.join(names)}")
    return {tuple(Untyped(row[name]) if row[name] else None for name in names) for row in table}


def _term(term: object) -> Term | None:
    if isinstance(term, pyoxigraph.Literal):
        return Literal(term.value, term.datatype.value, term.language)
    if isinstance(term, pyoxigraph.NamedNode):
        return term.value
    return None if term is None else BlankNode(str(term))
