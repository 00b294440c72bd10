"""From a table's text to its rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice, repeat
from typing import TypeAlias

from workbench.errors import InputError
from workbench.formats.tables.headers import fact_roles
from workbench.formats.tables.source import Row, Source
from workbench.formats.tables.text import MAX_LINE_CHARACTERS
from workbench.logic.possessive import possessive

OnBadRow: TypeAlias = Callable[[InputError, list[str]], None]  # takes the row's cells too

SAMPLE_ROWS = 50
OR_SKIP = "Fix the row, or pass --skip-bad-rows to import the rest."

_SEPARATORS = ",;\t|"
_QUOTE_AND_SPACES = '" \r\v\f\x1c\x1d\x1e\x1f'
_SAMPLE_CHARACTERS = 20_000
_SEPARATOR_LINE = re.compile(r'"?sep=([^\w"\n])"?[ ,;\t]*\n', re.IGNORECASE)


def read_rows(blocks: Iterator[str], source: Source, on_bad_row: OnBadRow | None = None) -> Iterator[Row]:
    """The rows that have any content. One whose quotes are wrong is an error, unless `on_bad_row` takes that."""
    # The limit is the whole process's, and its default of 128 KiB is less than a long text or a polygon needs.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    blocks = _from_header(blocks, source.options.header_line)
    head, separator, rest = _head_and_separator(blocks, source)
    source.detected = replace(source.detected, separator=separator)
    blocks, first = chain([head], rest), source.options.header_line or 1
    for block in blocks:
        if not _is_plain(block, separator):
            blocks = chain([block], blocks)
            break
        plain = block.split("\n")[:-1]
        yield from enumerate(map(str.split, plain, repeat(separator)), first)
        first += len(plain)
    yield from _parsed(_lines(blocks, separator), separator, first, source, on_bad_row)


def _is_plain(block: str, separator: str) -> bool:
    """Whether splitting is all that it takes, as in most large files: no quote, no padding and no empty row."""
    marks = (*_QUOTE_AND_SPACES, *"\t".replace(separator, ""), "\n\n", "\n" + separator)
    return block.isascii() and not block.startswith(("\n", separator)) and not any(mark in block for mark in marks)


def _parsed(
    lines: Iterator[str], separator: str, first: int, source: Source, on_bad_row: OnBadRow | None
) -> Iterator[Row]:
    taken: list[str] = []  # the lines of the row that is being read
    reader = csv.reader(
        _noting(lines, taken) if on_bad_row else lines, delimiter=separator, skipinitialspace=True, strict=True
    )
    strip = str.strip
    while True:
        line = reader.line_num + first
        try:
            for written in reader:
                cells = [*map(strip, written)]
                if (following := reader.line_num + first) > line + 1:
                    _watch_for_swallowed_rows(source, line, written, separator)
                if any(cells):
                    yield line, cells
                line = following
                if taken:
                    taken.clear()
            return
        except csv.Error as error:
            hint = 'A cell in quotes ends with one. Write a quote inside it as "".'
            problem = source.error(_cause(error, reader.line_num + first > line + 1), line, hint=hint)
        if on_bad_row is None:
            problem.hint = f"{hint} {OR_SKIP}"
            raise problem
        # A stray quote can swallow the rows after it, and none may vanish unseen.
        for number, text in enumerate(taken, line):
            swallowed = source.error(f"The quote that is opened on line {line} runs into this line.", number)
            if text.strip():
                on_bad_row(problem if number == line else swallowed, [text.removesuffix("\n")])
        taken.clear()


def _watch_for_swallowed_rows(source: Source, line: int, cells: list[str], separator: str) -> None:
    """Two stray quotes in one column, such as ditto marks, make valid CSV of the rows between them."""
    lines = separator.join(cells).split("\n")
    if cells[1:] and all(text.count(separator) == len(cells) - 1 for text in lines):
        doubt = f"Quotes make one row of {len(lines):,} lines that each look like a row. If they are, mend the quotes."
        source.warn_once("swallowed", doubt, line)


def _noting(lines: Iterator[str], taken: list[str]) -> Iterator[str]:
    for line in lines:
        taken.append(line)
        yield line


def _from_header(blocks: Iterator[str], header_line: int | None) -> Iterator[str]:
    """What stands above the header need not even be CSV."""
    left = (header_line or 1) - 1
    for block in blocks:
        if left >= (count := block.count("\n")):
            left -= count
        else:
            yield block.split("\n", left)[-1]
            left = 0


def _head_and_separator(blocks: Iterator[str], source: Source) -> tuple[str, str, Iterator[str]]:
    """With the rest of the blocks. An error in the head is put off until the rows before it have been read."""
    head, chosen = "", source.options.separator
    try:
        while len(head) < _SAMPLE_CHARACTERS and (block := next(blocks, "")):
            head += block
    except InputError as error:
        blocks = _raising(error)
    if stated := _SEPARATOR_LINE.match(head):
        return "\n" + head[stated.end() :], chosen or stated[1], blocks
    return head, chosen or _separator(head, "," if source.name.suffix.lower() == ".csv" else "\t"), blocks


def _raising(error: InputError) -> Iterator[str]:
    yield from ()
    raise error


def _cause(error: csv.Error, spans_lines: bool) -> str:
    if "limit" in str(error):
        return f"A quote is never closed, or a cell is longer than the limit of {MAX_LINE_CHARACTERS:,} characters."
    if spans_lines or "end of data" in str(error):
        return "A quote is opened in this row, and is not closed at the end of a cell."
    return "A cell goes on after its closing quote."


def _lines(blocks: Iterable[str], separator: str) -> Iterator[str]:
    """Strict `csv` refuses `"a" ,`, so that padding is dropped. An odd run of quotes is always at a cell's edge."""
    padding = " \t".replace(separator, "")
    padded = possessive(rf'("(?<!"")(?:"")*+)[{padding}]++(?=[{re.escape(separator)}\n])')
    return chain.from_iterable(io.StringIO(padded.sub(r"\1", block), newline="\n") for block in blocks)


def _separator(head: str, usual: str) -> str:
    """The one that shows a header, else that splits most rows alike, else that comes first: a name holds none."""
    ranks = {}
    for separator in _SEPARATORS:
        rows = _sample(head, separator)
        widths = Counter(len(cells) for cells in rows if len(cells) > 1)
        has_header = any(fact_roles(cells) for cells in rows)
        if has_header or (widths and (separator == usual or 2 * widths.total() >= len(rows))):
            ranks[separator] = has_header, max(widths.values()), -len(rows[-1][0])
    return max(ranks, key=ranks.__getitem__, default=usual)


def _sample(head: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(head, newline="\n"), delimiter=separator, skipinitialspace=True)
        rows.extend(islice(filter(None, reader), SAMPLE_ROWS))
    return rows
