"""Which stretches of an assertion's SQL and of its target get which of the theme's colours."""

import re
from collections.abc import Iterator

SQL_WORDS = (
    *("SELECT", "DISTINCT", "FROM", "WHERE", "JOIN", "INNER", "LEFT", "RIGHT", "FULL", "OUTER", "CROSS", "NATURAL"),
    *("ON", "USING", "AS", "AND", "OR", "NOT", "NULL", "IS", "IN", "LIKE", "BETWEEN", "EXISTS", "TRUE", "FALSE"),
    *("CASE", "WHEN", "THEN", "ELSE", "END", "CAST", "UNION", "INTERSECT", "EXCEPT", "ALL", "WITH", "VALUES"),
    *("GROUP", "ORDER", "BY", "HAVING", "LIMIT", "OFFSET", "ASC", "DESC"),
)
# Each group is named after its colour.
_SQL = re.compile(
    rf"""(?P<muted>--.*|/\*.*?(?:\*/|$))|(?P<good>'[^']*'?|\b\d+(?:\.\d+)?\b)|"[^"]*"?|`[^`]*`?"""
    rf"|(?P<keyword>(?<!\.)\b(?:{'|'.join(SQL_WORDS)})\b)",
    re.IGNORECASE,
)
_TARGET = re.compile(r'(?P<good>"(?:\\.|\{[^{}]*\}|[^"\\])*"?)|(?P<keyword>(?<!\S)a(?!\S)|\^\^[\w:]+|@[A-Za-z-]+)')
_COLUMN = re.compile(r"(?P<accent>(?<!\\)\{[^{}]*\})")


def sql_colours(line: str) -> Iterator[tuple[int, int, str]]:
    return _stretches(line, _SQL)


def target_colours(line: str) -> Iterator[tuple[int, int, str]]:
    return _stretches(line, _TARGET, _COLUMN)


def no_colours(line: str) -> Iterator[tuple[int, int, str]]:
    return _stretches(line)


def _stretches(line: str, *patterns: re.Pattern[str]) -> Iterator[tuple[int, int, str]]:
    """A later one is painted over an earlier one."""
    for pattern in patterns:
        yield from ((*found.span(), found.lastgroup) for found in pattern.finditer(line) if found.lastgroup)
