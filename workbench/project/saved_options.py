"""The options of a table, to and from its entry in winnow.toml."""

from collections.abc import Callable, Mapping, MutableMapping
from dataclasses import fields
from typing import Any

import tomlkit
from tomlkit.items import InlineTable, Table

from workbench.errors import InputError
from workbench.formats.tables import ColumnMapping, TableOptions, stated

_NEVER_SAVED = ("add_missing_terms", "afresh", "is_saved")
_KEYS = {
    kind: [option.name for option in fields(kind) if option.name not in _NEVER_SAVED]
    for kind in (TableOptions, ColumnMapping)
}
_TYPES = {
    **dict.fromkeys(("header", "skip_bad_rows", "guessed"), (bool, "true or false")),
    **dict.fromkeys(("columns", "by_sheet"), (dict, "a table of tables")),
    "header_line": (int, "a number"),
    "sheets": (list, "a list of strings"),
}


def read_options(entry: Mapping[str, Any], wrong: Callable[[str, str], InputError]) -> TableOptions:
    """`wrong` makes the error for a key."""
    chosen = _checked(entry, TableOptions, wrong)
    if columns := chosen.get("columns"):
        chosen["columns"] = {
            heading: ColumnMapping(**_checked(column, ColumnMapping, wrong), is_saved=True)
            for heading, column in columns.items()
        }
    if by_sheet := chosen.get("by_sheet"):
        chosen["by_sheet"] = {sheet: read_options(options, wrong) for sheet, options in by_sheet.items()}
    return TableOptions(**chosen)


def write_options(entry: MutableMapping[str, Any], options: TableOptions | ColumnMapping) -> None:
    """Only what differs is touched, so comments and unknown keys stay."""
    values = stated(options)
    for key in _KEYS[type(options)]:
        value = list(values[key]) if isinstance(values.get(key), tuple) else values.get(key)
        if value is None or value == {}:
            entry.pop(key, None)
        elif isinstance(value, Mapping):
            is_new = key not in entry
            parts = _new_table(entry, has_heading=key != "by_sheet") if is_new else entry[key]
            if is_new and key == "columns" and isinstance(parts, Table):
                parts.value.parsing(True)  # otherwise each new column costs a pass over all the others
            _write_parts(parts, value)
            if is_new:
                entry[key] = parts
        elif entry.get(key) != value:
            entry[key] = value


def _write_parts(table: MutableMapping[str, Any], parts: Mapping[str, TableOptions | ColumnMapping]) -> None:
    for gone in [name for name in table if name not in parts]:
        del table[gone]
    for name, options in parts.items():
        if name in table:
            write_options(table[name], options)
        else:
            part = _new_table(table) if isinstance(options, TableOptions) else tomlkit.inline_table()
            write_options(part, options)
            table[name] = part


def _new_table(parent: MutableMapping[str, Any], has_heading: bool = True) -> MutableMapping[str, Any]:
    return tomlkit.inline_table() if isinstance(parent, InlineTable) else tomlkit.table(is_super_table=not has_heading)


def _checked(
    entry: Mapping[str, Any], owner: type[TableOptions | ColumnMapping], wrong: Callable[[str, str], InputError]
) -> dict[str, Any]:
    chosen = {key: entry[key] for key in _KEYS[owner] if key in entry}
    for key, value in chosen.items():
        kind, words = _TYPES.get(key, (str, "a string"))
        items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        if type(value) is not kind or not all(isinstance(item, dict if kind is dict else str) for item in items):
            raise wrong(key, f'"{key}" must be {words}.')
    return chosen
