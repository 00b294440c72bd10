"""Which stretches of a query or an axiom get which of the theme's colours."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from workbench.formats import axioms, queries

Colouring: TypeAlias = Callable[[str], Iterator[tuple[int, int, str]]]

_COLOURS = {
    "comment": "muted",
    "variable": "accent",
    "blank": "accent",
    "string": "good",
    "number": "good",
    "keyword": "keyword",
    "arrow": "keyword",
}
_SPARQL_KEYWORDS = frozenset({"ASK", "BASE", "DISTINCT", "PREFIX", "SELECT", "UNION", "WHERE"})


def query_colours(line: str) -> Iterator[tuple[int, int, str]]:
    for token in queries.tokenize(line):
        if colour := _COLOURS.get("keyword" if token.keyword in _SPARQL_KEYWORDS else token.kind):
            yield token.start, token.end, colour


def axiom_colours(line: str) -> Iterator[tuple[int, int, str]]:
    for token in axioms.tokenize(line):
        if colour := _COLOURS.get(token.kind):
            yield token.start, token.end, colour


def utf16_length(text: str) -> int:
    """Qt counts positions in UTF-16."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2
