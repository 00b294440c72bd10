"""Which stretches of a query or an axiom get which of the theme's colours."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from workbench.formats import axioms, queries
from workbench.formats.queries.keywords import AGGREGATES, FUNCTIONS, KEYWORDS
from workbench.formats.queries.tbox_atoms import is_connective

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
_WORDS = frozenset({*KEYWORDS, *FUNCTIONS, *AGGREGATES})


def query_colours(line: str) -> Iterator[tuple[int, int, str]]:
    tokens = list(queries.tokenize(line))
    is_rule = any(token.kind == "arrow" for token in tokens)
    for token in tokens:
        # `Order(?x)` is a class, on a rule's later lines too.
        is_atom = line.startswith("(", token.end) and (is_rule or token.text.istitle())
        is_keyword = (token.keyword in _WORDS or is_connective(token) or token.text == "¬") and not is_atom
        if colour := _COLOURS.get("keyword" if is_keyword else token.kind):
            yield token.start, token.end, colour


def axiom_colours(line: str) -> Iterator[tuple[int, int, str]]:
    for token in axioms.tokenize(line):
        if colour := _COLOURS.get(token.kind):
            yield token.start, token.end, colour


def utf16_length(text: str) -> int:
    """Qt counts positions in UTF-16."""
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2
