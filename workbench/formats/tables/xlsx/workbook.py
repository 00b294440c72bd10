"""The sheets of a workbook, row by row. Only the shared texts are kept in memory."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from workbench.formats.tables.source import MAX_COLUMNS, Exact, Faulty, Row, Source, cite, cite_some
from workbench.formats.tables.xlsx.number_formats import Shower, plain, shower
from workbench.formats.tables.xlsx.package import FREE_BYTES, Attributes, Package
from workbench.progress import Progress

# The first two are Excel's own.
MAX_ROWS = 1_048_576
MAX_CELL_CHARACTERS = 32_767
MAX_SHEETS = 1_000
MAX_SHARED_BYTES = 150_000_000
MAX_CHARACTERS_PER_BYTE = (
    1_000  # many cells can share one long text, and a far cell stands for the empty ones before it
)

_KEPT_DIGITS = 15
_ZIP_MAGIC = b"PK\x03\x04"
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_SPAN = re.compile(r"[A-Z]+([0-9]+):[A-Z]+([0-9]+)")


class Worksheet(NamedTuple):
    name: str
    number: int  # from 0
    part: str
    is_hidden: bool


def is_workbook(path: Path) -> bool:
    """By its content. A pipe is none, since it can be read only once."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(len(_ZIP_MAGIC)) == _ZIP_MAGIC
    return False


@contextmanager
def open_workbook(path: Path) -> Iterator["Workbook"]:
    with closing(Package(path)) as package:
        yield Workbook(package)


class Workbook:
    def __init__(self, package: Package) -> None:
        self._package = package
        main = next((part for kind, part in package.relations("").values() if kind == "officeDocument"), "")
        links = package.relations(main) if main.endswith(".xml") else {}
        self.sheets: list[Worksheet] = []
        self._from_1904 = self._is_uncalculated = False
        for _, tag, attributes in package.elements(main, "sheet", "workbookPr", "calcPr") if links else ():
            kind, part = links.get(next((id_ for key, id_ in attributes.items() if key.endswith(":id")), ""), ("", ""))
            if tag == "workbookPr":
                self._from_1904 |= attributes.get("date1904") in ("1", "true")
            elif tag == "calcPr":
                self._is_uncalculated |= attributes.get("fullCalcOnLoad") in ("1", "true")
            elif not kind:
                package.refuse("The workbook is damaged: it lacks one of its sheets.")
            elif kind == "worksheet":
                is_hidden = attributes.get("state", "visible") != "visible"
                self.sheets.append(Worksheet(attributes.get("name", ""), len(self.sheets), part, is_hidden))
            if len(self.sheets) > MAX_SHEETS:
                package.refuse(f"The workbook has more than the limit of {MAX_SHEETS:,} sheets.")
        if not self.sheets:
            package.refuse("This is an archive, but no XLSX workbook.")
        if len({sheet.part.lower() for sheet in self.sheets}) < len(self.sheets):
            package.refuse("The workbook is damaged: two of its sheets are one.")
        parts = dict(links.values())
        self._shared = _SharedTexts(package, parts.get("sharedStrings"))
        self._showers = self._read_styles(parts["styles"]) if "styles" in parts else {}

    def rows(self, sheet: Worksheet, source: Source, progress: Progress) -> Iterator[Row]:
        """Those that have any content, each up to its last filled cell."""
        reader = _SheetReader(source, lambda index: self._shared.get(index, progress), self._showers)
        for _ in self._package.parse(sheet.part, progress, reader.start, reader.end, reader.add_text):
            if reader.characters > max(FREE_BYTES, MAX_CHARACTERS_PER_BYTE * self._package.size):
                cause = f"The sheet holds more than the limit of {MAX_CHARACTERS_PER_BYTE:,} times the file's size."
                raise source.error(cause, hint="Save it as CSV.")
            yield from reader.rows
            reader.rows.clear()
        if self._is_uncalculated and reader.first_zero:
            doubt = "A formula was read as 0, which a program may have saved without calculating it."
            source.warn(f"{doubt} Open the workbook in a spreadsheet, and save it again.", reader.first_zero)
        if reader.merged:
            advice = "Each counts for its first row only: unmerge and fill them if they are meant for all."
            source.warn(f"The cells {cite_some(reader.merged)} are merged. {advice}")

    def _read_styles(self, part: str) -> dict[str, Shower]:
        """For each style, by its number, unless it shows numbers plainly."""
        codes: dict[str, str] = {}
        formats: list[str] = []
        for parent, _, attributes in self._package.elements(part, "numFmt", "xf"):
            if parent == "numFmts":
                codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
            elif parent == "cellXfs":
                formats.append(attributes.get("numFmtId", ""))
        of_format = cache(lambda id_: shower(int(id_[:9]) if id_.isdecimal() else 0, codes.get(id_), self._from_1904))
        return {str(style): show for style, id_ in enumerate(formats) if (show := of_format(id_)) is not plain}


class _Text:
    """Collects the text of a cell or of a shared string, without its phonetic guide."""

    def __init__(self, refuse: Callable[[str], object]) -> None:
        self._refuse = refuse
        self._text = ""
        self._is_open = self._is_phonetic = False

    def add_text(self, text: str) -> None:
        if self._is_open:
            self._text += text
            if len(self._text) > 7 * MAX_CELL_CHARACTERS:  # an escape has seven characters
                self._take_string()

    def _mark(self, tag: str, is_start: bool) -> None:
        if tag == "t":
            self._is_open = is_start and not self._is_phonetic
        elif tag == "rPh":
            self._is_phonetic = is_start

    def _take_string(self) -> str:
        text, self._text = self._text, ""
        if "_x" in text:
            text = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
            text = text.replace("\0", "").encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        if len(text) > MAX_CELL_CHARACTERS:
            self._refuse(f"A cell is longer than the limit of {MAX_CELL_CHARACTERS:,} characters.")
        return text.replace("\r\n", "\n").replace("\r", "\n").strip()


class _SharedTexts(_Text):
    """Read only as far as they are asked for, so that a preview is quick."""

    def __init__(self, package: Package, part: str | None) -> None:
        super().__init__(package.refuse)
        self._texts: list[str] = []
        self._pieces: Iterator[None] = iter(())
        if part is not None and package.has(part):
            if package.unpacked_size(part) > MAX_SHARED_BYTES:
                package.refuse(f"The workbook's texts take more than the limit of {MAX_SHARED_BYTES:,} bytes.")
            self._pieces = package.parse(part, Progress(), self._start, self._end, self.add_text)

    def get(self, index: int, progress: Progress) -> str:
        while not 0 <= index < len(self._texts):
            progress.check()
            if next(self._pieces, False) is False:
                self._refuse("The workbook is damaged: it lacks the text of a cell.")
        return self._texts[index]

    def _start(self, tag: str, _: Attributes) -> None:
        self._mark(tag, True)

    def _end(self, tag: str) -> None:
        self._mark(tag, False)
        if tag == "si":
            self._texts.append(self._take_string())


class _SheetReader(_Text):
    def __init__(self, source: Source, shared: Callable[[int], str], showers: dict[str, Shower]) -> None:
        super().__init__(self._stop)
        self.rows: list[Row] = []
        self.merged: list[str] = []  # ranges of several rows
        self.first_zero = 0  # the row of the first formula that has that value
        self.characters = 0
        self._source, self._shared, self._showers = source, shared, showers
        self._line, self._column = 0, -1
        self._cells: list[str] = []
        self._cell: Attributes = {}
        self._has_formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            place = attributes.get("r")
            self._column = _column_number(place.rstrip("0123456789")) if place else self._column + 1
            self._cell, self._text, self._has_formula = attributes, "", False
        elif tag == "v":
            self._is_open = True
        elif tag == "row":
            line = int(attributes.get("r", self._line + 1))
            if line > MAX_ROWS:
                self._stop(f"The sheet has more than the limit of {MAX_ROWS:,} rows.")
            if line <= self._line:
                self._stop("The sheet is damaged: its rows are out of order.")
            self._line, self._column, self._cells = line, -1, []
        elif tag == "f":
            self._has_formula = True
        elif tag == "mergeCell":
            if (span := _SPAN.fullmatch(attributes.get("ref", ""))) and span[1] != span[2]:
                self.merged.append(span[0])
        else:
            self._mark(tag, True)

    def end(self, tag: str) -> None:
        if tag == "v":
            self._is_open = False
        elif tag == "c":
            if value := self._value():
                self._put(value)
        elif tag == "row":
            if self._cells:
                self.rows.append((self._line, self._cells))
                self._cells = []
        else:
            self._mark(tag, False)

    def _value(self) -> str:
        kind, stored = self._cell.get("t", "n"), self._text.strip()
        if kind in ("str", "inlineStr"):
            return self._take_string()
        if not stored:
            return Faulty("a formula that was never calculated") if self._has_formula else ""
        if kind == "n":
            return self._number(stored)
        if kind == "s":
            return self._shared(int(stored))
        if kind == "b":
            return "true" if stored in ("1", "true") else "false"
        return Exact(stored.removesuffix("T00:00:00")) if kind == "d" else Faulty(stored)

    def _number(self, stored: str) -> str:
        if self._has_formula and stored == "0":
            self.first_zero = self.first_zero or self._line
        shown = self._showers.get(self._cell.get("s", "0"), plain)(stored)
        if len(shown) > _KEPT_DIGITS and shown.isdigit() and shown.endswith("0"):
            doubt = f"A spreadsheet keeps only {_KEPT_DIGITS} digits of a number such as {cite(shown)}."
            self._source.warn_once("digits", f"{doubt} If it is a code, enter it again as text.", self._line)
        return shown

    def _put(self, value: str) -> None:
        if self._column >= MAX_COLUMNS:
            self._stop(f"The sheet has more than the limit of {MAX_COLUMNS:,} columns.")
        if (gap := self._column - len(self._cells)) < 0:
            self._stop("The sheet is damaged: its cells are out of order.")
        if gap:
            self._cells += [""] * gap
        self._cells.append(value)
        self.characters += len(value) + 8 * gap  # what an empty cell takes in a list

    def _stop(self, cause: str) -> None:
        raise self._source.error(cause, self._line or None)


@lru_cache(maxsize=MAX_COLUMNS)
def _column_number(letters: str) -> int:
    """From 0."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters[:4].upper()))) - 1
