"""What the user can say about a table, in place of what would be detected."""

import codecs
import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from typing import Any

from workbench.errors import InputError
from workbench.formats.tables.headers import same_heading
from workbench.logic.datatypes import LANGUAGE

LAYOUTS = {
    "classes": "Class, individual",
    "properties": "Property, subject, object",
    "one-class": "One class: individual",
    "one-property": "One property: subject, object",
    "one-property-reversed": "One property: object, subject",
    "wide": "One row per thing",
}
COLUMN_KINDS = {"value": "Value", "object": "Individual", "class": "Class", "ignore": "Ignore"}
DATE_ORDERS = {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}
DECIMAL_MARKS = {"point": "Point", "comma": "Comma"}

# Python has these codecs, but no table is saved in them, and some yield text that cannot be stored.
_NOT_FOR_FILES = frozenset({"idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7"})
# The options that a sheet cannot have for itself.
_OF_THE_FILE: dict[str, Any] = {"sheets": None, "by_sheet": None, "skip_bad_rows": False}


@dataclass(frozen=True, kw_only=True)
class ColumnMapping:
    """What one column of a wide table states. What is None is guessed."""

    kind: str | None = None  # a key of COLUMN_KINDS
    property: str | None = None
    datatype: str | None = None
    language: str | None = None
    template: str | None = None  # for the IRIs of its individuals
    separator: str | None = None  # between the values in one cell; "" for none
    date_order: str | None = None  # these two in place of the table's
    decimal: str | None = None
    guessed: bool = False  # the kind and the datatype were, so they give way to what the ontology says later
    # Not public. It comes from an earlier import, so the table may well have lost the column since.
    is_saved: bool = field(default=False, compare=False, repr=False)

    def over(self, saved: "ColumnMapping") -> "ColumnMapping":
        """These choices, and those of `saved` that they do not contradict."""
        if self.datatype or self.language:
            saved = replace(saved, kind=None, datatype=None, language=None, template=None)
        elif self.template:
            saved = replace(saved, kind=None, datatype=None, language=None)
        elif self.property not in (None, saved.property):
            saved = replace(saved, kind=None, datatype=None)
        elif self.kind not in (None, saved.kind):
            saved = replace(saved, datatype=None, language=None, template=None)
        is_chosen = self.kind or self.datatype or self.language or self.template
        return replace(replace(saved, guessed=False) if is_chosen else saved, **stated(self), is_saved=self.is_saved)


@dataclass(frozen=True)
class TableOptions:
    """What is None is as at the file's last import, or else is detected."""

    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    layout: str | None = None  # a key of LAYOUTS
    predicate: str | None = None  # the class or property of the whole table, in place of the file's name
    _: KW_ONLY
    header_line: int | None = None
    date_order: str | None = None  # a key of DATE_ORDERS
    decimal: str | None = None  # a key of DECIMAL_MARKS
    key: str | None = None  # the heading of the column that names each row's thing; "" for a blank node per row
    template: str | None = None  # for the IRI of each row's thing, in place of a key
    columns: Mapping[str, ColumnMapping] | None = None  # by heading
    sheets: Sequence[str] | None = None  # the ones to import
    by_sheet: "Mapping[str, TableOptions] | None" = None
    # The rest count for one import only.
    skip_bad_rows: bool = False  # saved all the same, to rebuild the store with
    add_missing_terms: bool = False
    afresh: bool = False  # forget the options of the last import

    def __post_init__(self) -> None:
        if self.sheets is not None:
            object.__setattr__(self, "sheets", (self.sheets,) if isinstance(self.sheets, str) else tuple(self.sheets))

    @property
    def maps_columns(self) -> bool:
        return self.key is not None or bool(self.template or self.columns)

    def over(self, saved: "TableOptions") -> "TableOptions":
        """These options, and those of `saved` that they do not contradict."""
        if self.afresh:
            return self
        if self.layout not in (None, "wide") and saved.layout == "wide":
            saved = replace(saved, key=None, template=None, columns=None, predicate=None)
        elif self.key is not None:
            saved = replace(saved, template=None)
        if self.maps_columns:
            saved = replace(saved, layout=None)
        if self.header is False or self.header_line:
            saved = replace(saved, header=None, header_line=None)
        columns = dict(saved.columns or {})
        for heading, column in (self.columns or {}).items():
            known = same_heading(heading, saved.columns or ()) or heading
            columns[known] = column.over(columns.get(known, ColumnMapping()))
        by_sheet = dict(saved.by_sheet or {})
        for sheet, options in by_sheet.items():
            if (chosen := self.sheets or saved.sheets) is None or same_heading(sheet, chosen):
                by_sheet[sheet] = replace(self, **_OF_THE_FILE, add_missing_terms=False).over(options)
        for sheet, options in (self.by_sheet or {}).items():
            known = same_heading(sheet, saved.by_sheet or ()) or sheet
            by_sheet[known] = options.over(by_sheet.get(known, DETECT))
        merged = {"skip_bad_rows": False, **stated(self), "columns": columns or None, "by_sheet": by_sheet or None}
        return replace(saved, **merged)

    def of_sheet(self, sheet: str) -> "TableOptions":
        by_sheet = self.by_sheet or {}
        known = same_heading(sheet, by_sheet)
        shared = replace(self, **_OF_THE_FILE, afresh=False)
        return shared if known is None else by_sheet[known].over(shared)

    def check(self, file: str | None = None) -> None:
        """Raise `InputError` unless some table could be read with these."""
        if self.encoding is not None and not _is_encoding(self.encoding):
            hint = "Name one such as utf-8, utf-16 or windows-1252."
            raise InputError(f'The encoding "{self.encoding}" is unknown.', file=file, hint=hint)
        if self.separator is not None and len(self.separator) != 1:
            raise InputError(f'The separator has to be one character, not "{self.separator}".', file=file)
        if self.separator in ('"', "\n", "\r", "\0"):
            raise InputError("A quote, a line end or NUL cannot be the separator.", file=file)
        _check_choice("layout", self.layout, LAYOUTS, file)
        _check_choice("date order", self.date_order, DATE_ORDERS, file)
        _check_choice("decimal mark", self.decimal, DECIMAL_MARKS, file)
        if self.predicate is not None and not self.predicate.strip():
            raise InputError("The name of the class or property is empty.", file=file)
        if self.header_line is not None and self.header_line < 1:
            raise InputError("The header's line counts from 1.", file=file)
        if self.header_line is not None and self.header is False:
            raise InputError("A table with no header has no header line.", file=file)
        if self.maps_columns and self.layout not in (None, "wide"):
            raise InputError(f'A key, a template or a column is for the layout "wide", not "{self.layout}".', file=file)
        if self.sheets is not None and not self.sheets:
            raise InputError("No sheet is chosen.", file=file)
        for heading, column in (self.columns or {}).items():
            _check_choice("kind of column", column.kind, COLUMN_KINDS, file)
            _check_choice("date order", column.date_order, DATE_ORDERS, file)
            _check_choice("decimal mark", column.decimal, DECIMAL_MARKS, file)
            if column.language and not re.fullmatch(LANGUAGE, column.language):
                cause = f'"{column.language}" is not a language tag.'
                raise InputError(cause, file=file, column=heading, hint="Write one such as en or de-CH.")
        for options in (self.by_sheet or {}).values():
            options.check(file)


DETECT = TableOptions()


def stated(options: TableOptions | ColumnMapping) -> dict[str, Any]:
    """The fields that are not at their default."""
    values = ((option, getattr(options, option.name)) for option in fields(options) if option.compare)
    return {option.name: value for option, value in values if value is not option.default}


def _check_choice(what: str, choice: str | None, choices: Mapping[str, str], file: str | None) -> None:
    if choice is not None and choice not in choices:
        raise InputError(f'The {what} "{choice}" is unknown.', file=file, hint=f"Choose one of {', '.join(choices)}.")


def _is_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return False
    return codecs.lookup(name).name not in _NOT_FOR_FILES
