"""The little that a mapping file needs to know of the SQL in it."""

import re

from workbench.formats.mappings.templates import SQL_NAME, column_named
from workbench.logic.mappings import Column

_QUOTED = r"""\b[Ee]'(?:[^'\\]|\\.|'')*+'|'[^']*+'|"[^"]*+"|`[^`]*+`|\$(?P<tag>\w*)\$.*?\$(?P=tag)\$"""
_QUOTED_OR_COMMENT = re.compile(rf"--[^\n]*+|/\*.*?\*/|(?P<quoted>{_QUOTED})", re.DOTALL)
_SELECT = re.compile(r"\s*SELECT\s+(?:DISTINCT\s+)?(.*?)\s+FROM\s+(.*)", re.IGNORECASE | re.DOTALL)
_ITEM = re.compile(rf"\s*(?:(?:{SQL_NAME}\.)*({SQL_NAME})\.)?({SQL_NAME}|\*)\s*")
_ONE_TABLE = re.compile(rf"(?:{SQL_NAME}\.)*({SQL_NAME})(?:\s+(?:AS\s+)?({SQL_NAME}))?\s*(?:;|\Z|\sWHERE\b)", re.I)


def multiline_quotes(sql: str) -> list[str]:
    """The strings and quoted names with a line break in them, where white space matters."""
    quotes = (match["quoted"] or "" for match in _QUOTED_OR_COMMENT.finditer(sql))
    return [quote for quote in quotes if "\n" in quote or "\r" in quote]


def selects(sql: str, table: Column, column: Column) -> bool:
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
