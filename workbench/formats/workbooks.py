"""Writing rows of terms as an Excel workbook."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from itertools import chain, count, islice
from pathlib import Path
from typing import Any, NamedTuple

from workbench.errors import InputError
from workbench.formats.term_text import node_label
from workbench.logic.datatypes import INTEGER_BOUNDS, value_of
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import XSD

MAX_ROWS = 1_048_576  # of one sheet, with its header
MAX_CELL_LENGTH = 32_767  # in UTF-16 units
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

_DIGITS = 15  # as many as Excel keeps
_MOST_DECIMALS = 30  # that a number format can show
_FIRST_DAY = "1900-03-01"  # Excel has no earlier years, and takes 1900 for a leap year
_MEASURED_ROWS = 200
_WIDEST_COLUMN = 60

_FLOATING = (XSD + "double", XSD + "float")
_NUMBER = re.compile(r"-?(?P<whole>0|[1-9][0-9]*)(?:\.(?P<decimals>[0-9]+))?(?P<exponent>[eE][+-]?[0-9]{1,2})?")
_DAY = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
_CLOCK = r"(?!24)[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.(?P<decimals>[0-9]{1,3}))?"
# None has a time zone, which a cell cannot hold.
_MOMENTS: dict[str, tuple[re.Pattern[str], type[date | time], str]] = {
    XSD + "date": (re.compile(_DAY), date, "yyyy-mm-dd"),
    XSD + "dateTime": (re.compile(f"{_DAY}T{_CLOCK}"), datetime, "yyyy-mm-dd hh:mm:ss"),
    XSD + "time": (re.compile(_CLOCK), time, "hh:mm:ss"),
}


class Sheet(NamedTuple):
    title: str
    columns: Sequence[str]
    rows: Iterable[Sequence[Term | None]]  # a plain `str` is written as the text that it is


class _Typed(NamedTuple):
    value: bool | float | date | time
    shown_as: str  # a number format


def write_workbook(path: Path, sheets: Iterable[Sheet]) -> None:
    """The rows are not held in memory. Those that a sheet has no room for go on in the next."""
    with _workbook(path) as book:
        writer = _Writer(book)
        for sheet in sheets:
            rows = iter(sheet.rows)
            for number in count(1):
                first = list(islice(rows, min(_MEASURED_ROWS, MAX_ROWS - 1)))
                if number > 1 and not first:
                    break
                title = sheet.title if number == 1 else f"{sheet.title} {number}"
                writer.add(title, sheet.columns, first, islice(rows, MAX_ROWS - 1 - len(first)))


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    with tempfile.TemporaryDirectory(prefix="winnow-") as scratch:
        book = Workbook(str(path), {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        try:
            yield book
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
        finally:
            for sheet in book.worksheets():
                sheet.row_data_fh.close()


class _Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._header = book.add_format({"bold": True, "bottom": 1})
        self._guarded = book.add_format({"quote_prefix": True})  # it stays text even when the cell is edited
        self._formats: dict[str, Any] = {}

    def add(
        self,
        title: str,
        columns: Sequence[str],
        first: list[Sequence[Term | None]],
        rest: Iterable[Sequence[Term | None]],
    ) -> None:
        """The `first` rows set the columns' widths."""
        sheet = self._book.add_worksheet(title)
        sheet.freeze_panes(1, 0)
        for column, cells in enumerate(zip(columns, *first, strict=True)):
            sheet.set_column(column, column, min(max(len(str(cell or "")) for cell in cells) + 3, _WIDEST_COLUMN))
            sheet.write_string(0, column, columns[column], self._header)
        for line, row in enumerate(chain(first, rest), 1):
            for column, term in enumerate(row):
                if isinstance(term, Literal) and (typed := _typed(term)):
                    sheet.write(line, column, typed.value, self._format(typed.shown_as))
                elif term is not None:
                    text = f"_:{node_label(term)}" if isinstance(term, BlankNode) else str(term)
                    if len(text) > MAX_CELL_LENGTH // 2 and len(text.encode("utf-16-le")) > 2 * MAX_CELL_LENGTH:
                        raise _too_long(text, title, line + 1, columns[column])
                    sheet.write_string(line, column, text, self._guarded if text.startswith(FORMULA_STARTS) else None)

    def _format(self, shown_as: str) -> Any:
        if shown_as not in self._formats:
            self._formats[shown_as] = self._book.add_format({"num_format": shown_as})
        return self._formats[shown_as]


def _too_long(text: str, title: str, row: int, column: str) -> InputError:
    return InputError(
        f'Row {row:,} of the sheet "{title}", column "{column}", would hold {text[:40]!r}…, which is longer than '
        f"the {MAX_CELL_LENGTH:,} characters that Excel allows in a cell. Nothing was written.",
        hint="Export to CSV or another format, which has no such limit.",
    )


def _typed(literal: Literal) -> _Typed | None:
    """The literal as a cell of its own type, unless that would lose a digit, a leading zero or a time zone."""
    text, datatype, _ = literal
    if datatype in INTEGER_BOUNDS or datatype in _FLOATING or datatype == XSD + "decimal":
        number = _NUMBER.fullmatch(text)
        return _number(number) if number and value_of(literal) else None
    if datatype == XSD + "boolean" and text in ("true", "false"):
        return _Typed(text == "true", "General")
    if datatype in _MOMENTS:
        pattern, kind, shown_as = _MOMENTS[datatype]
        if (moment := pattern.fullmatch(text)) and value_of(literal) and (kind is time or text >= _FIRST_DAY):
            return _Typed(kind.fromisoformat(text), shown_as + _decimal_places(moment))
    return None


def _number(number: re.Match[str]) -> _Typed | None:
    decimals = number["decimals"] or ""
    digits = (number["whole"] + decimals).lstrip("0")
    if len(digits) > _DIGITS or len(decimals) > _MOST_DECIMALS or (not digits and number[0].startswith("-")):
        return None
    if number["exponent"]:
        return _Typed(float(number[0]), f"0.{'0' * max(len(digits) - 1, 1)}E+00")
    return _Typed(float(number[0]), "0" + _decimal_places(number))


def _decimal_places(match: re.Match[str]) -> str:
    decimals = match.groupdict().get("decimals")
    return "." + "0" * len(decimals) if decimals else ""
