"""The little that a mapping file needs to know of the SQL in it."""

import re
from collections.abc import Iterable

from workbench.formats.mappings.naming import distinct
from workbench.formats.mappings.templates import SQL_NAME, column_named, column_text
from workbench.logic.mappings import Column
from workbench.logic.possessive import possessive

_QUOTED = r"""\b[Ee]'(?:[^'\\]|\\.|'')*+'|'[^']*+'|"[^"]*+"|`[^`]*+`|\$(?P<tag>\w*)\$.*?\$(?P=tag)\$"""
_QUOTED_OR_COMMENT = possessive(rf"--[^\n]*+|/\*.*?\*/|(?P<quoted>{_QUOTED})", re.DOTALL)
_SELECT = re.compile(r"\s*SELECT\s+(?:DISTINCT\s+)?(.*?)\s+FROM\s+(.*)", re.IGNORECASE | re.DOTALL)
_STAR = re.compile(r"\s*SELECT\s+(?:DISTINCT\s+)?\*\s+FROM\b", re.IGNORECASE)
_SET_OPERATION = re.compile(r"\b(UNION|INTERSECT|EXCEPT)\b", re.IGNORECASE)
_ITEM = re.compile(rf"\s*(?:(?:{SQL_NAME}\.)*({SQL_NAME})\.)?({SQL_NAME}|\*)\s*")
_ONE_TABLE = re.compile(rf"(?:{SQL_NAME}\.)*({SQL_NAME})(?:\s+(?:AS\s+)?({SQL_NAME}))?\s*(?:;|\Z|\sWHERE\b)", re.I)


def multiline_quotes(sql: str) -> list[str]:
    """The strings and quoted names with a line break in them, where white space matters."""
    quotes = (match["quoted"] or "" for match in _QUOTED_OR_COMMENT.finditer(sql))
    return [quote for quote in quotes if "\n" in quote or "\r" in quote]


class QualifiedColumns:
    """Finds each `{table.column}` in a query's result, which has no tables."""

    def __init__(self, sql: str) -> None:
        self._sql = sql
        self._added: dict[str, Column] = {}

    def find(self, text: str, table: Column, column: Column) -> Column | None:
        if _plainly_selects(self._sql, table, column):
            return column
        if not _STAR.match(self._sql) or _SET_OPERATION.search(self._sql):
            return None
        if text not in self._added:
            names = [
                *(each.name for each in self._added.values()),
                re.sub(r"\W", "_", f"{table.name}__{column.name}".lower()),
            ]
            self._added[text] = column_named(distinct(names, "_")[-1])
        return self._added[text]

    def sql(self, used: Iterable[Column]) -> str:
        """Under `SELECT *` two tables may have a column of one name, so each that was asked for gets its own."""
        if not self._added:
            return self._sql
        items = ["*"] * (not set(used) <= set(self._added.values()))
        items += [f"{text} AS {column_text(alias)}" for text, alias in self._added.items()]
        return self._sql.replace("*", ", ".join(items), 1)


def _plainly_selects(sql: str, table: Column, column: Column) -> bool:
    """Whether the query's column of this name is plainly that of this table, and of no other."""
    if not (query := _SELECT.match(sql)):
        return False
    only = _ONE_TABLE.match(query[2])
    items = [item for text in query[1].split(",") if (item := _ITEM.fullmatch(text))]
    owners = [item[1] or (only and (only[2] or only[1])) for item in items if item[2] == "*" or _is(item[2], column)]
    is_alias = any(_is(name, column) for name in re.findall(rf"(?i)\bAS\s+({SQL_NAME})", query[1]))
    return len(owners) == 1 and not is_alias and isinstance(owners[0], str) and _is(owners[0], table)


def _is(text: str, name: Column) -> bool:
    return column_named(text).name.lower() == name.name.lower()
