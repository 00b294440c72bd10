"""Which row heads a table that has one row per thing, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from workbench.formats.tables import dates, headers, numbers
from workbench.formats.tables.headers import folded
from workbench.formats.tables.loose_names import knows_loosely
from workbench.formats.tables.options import TableOptions
from workbench.formats.tables.source import MAX_COLUMNS, Row, Source, cell_at, cite, filled
from workbench.logic.names import Names

MAX_TITLE_ROWS = 20

_YEAR = re.compile(r"(?:1[89]|20)[0-9]{2}")
_CELLS_TO_JUDGE_BY = 50


class WideLayout(NamedTuple):
    header: Row | None


def find_header(sample: list[Row], title_rows: int, names: Names, options: TableOptions) -> Row:
    """The first row that names columns plainly, or else the first that is as wide as the table."""
    candidates = sample[: title_rows + 1]
    first_wide = _first_wide(candidates, sample)
    if title_rows and (tier := _lowest_tier(first_wide, sample)) != first_wide:
        return tier
    mapped = {folded(heading) for heading in (options.key or "", *(options.columns or ()))} - {""}
    for row in candidates:
        cells = [cell for cell in row[1] if cell]
        is_mapped = sum(folded(cell) in mapped for cell in cells) > min(len(mapped) - 1, len(cells) // 2) >= 0
        if len(cells) > 1 and (is_mapped or sum(_is_plain(cell, names) for cell in cells[:_CELLS_TO_JUDGE_BY]) > 1):
            # A row of data can hold such words too, but a title is not as wide as the table and all words.
            return first_wide if first_wide[0] < row[0] and _is_like(first_wide, row) else row
    return first_wide


def _lowest_tier(top: Row, sample: list[Row]) -> Row:
    """A cross-table stacks rows of words above its numbers, and heads its first columns one row further down."""
    header, below = top, [row for row in sample if row[0] > top[0]]
    columns = filled(top[1])
    while below and columns[0] and filled(below[0][1]) == columns and not any(map(_is_value, below[0][1])):
        header = below.pop(0)
    if not columns[0] or not below or not _are_values(cell_at(cells, columns[-1]) for _, cells in below):
        return top
    (line, stub), *rest = below
    if (heads := filled(stub))[-1] >= columns[0] or any(map(_is_value, stub)):
        return header if heads[0] < columns[0] else top
    is_heading = _are_values(cell_at(cells, heads[0]) for _, cells in rest)
    return (line, [cell or cell_at(stub, column) for column, cell in enumerate(header[1])]) if is_heading else header


def _are_values(cells: Iterable[str]) -> bool:
    verdicts = [_is_value(cell) for cell in cells if cell]
    return bool(verdicts) and all(verdicts)


def check_is_header(row: Row, sample: list[Row], names: Names, source: Source) -> bool:
    """Whether the row can be one. If it could as well be data, a warning says so."""
    columns, cells = filled(row[1])[:_CELLS_TO_JUDGE_BY], row[1]
    # Files that were joined repeat their header.
    below = {c: {cell_at(other, c) for line, other in sample if line > row[0] and other != cells} for c in columns}
    if any(headers.names_a_key_column(cells[column]) for column in columns):
        return True
    values = [cells[column] for column in columns if _is_value(cells[column])]
    are_years = len(values) > 1 and all(map(_YEAR.fullmatch, values)) and values == sorted(set(values))
    if (values and not are_years) or any(cells[column] in below[column] for column in columns):
        return False
    properties = [column for column in columns if knows_loosely("property", cells[column], names)]
    if len(columns) == 3 and len(properties) == 1 and not any(map(headers.is_heading, cells)):
        under = below[properties[0]] - {""}
        if not under or any(knows_loosely("property", cell, names) for cell in under):
            return False  # a table of facts that lacks its header
    heads_values = any(under - {""} and all(map(_is_value, under - {""})) for under in below.values())
    if not properties and (are_years or not heads_values):
        shown = cite(",".join(filter(None, cells)))
        source.warn(f"{shown} was read as a header. If it is data, put a header above it.", row[0])
    return True


def headings_of(layout: WideLayout, body: list[Row], source: Source) -> dict[str, int]:
    """Each column in use, by a heading of its own: `column2` where it has none, and `name (2)` for a second name."""
    header = layout.header[1] if layout.header else []
    # In a text file, a cell beyond the header means that its row was split wrongly.
    width = len(header or body[0][1])
    if width > MAX_COLUMNS:
        raise source.error(f"The table has more than the limit of {MAX_COLUMNS:,} columns.")
    used = {*filled(header), *(column for _, cells in body for column in filled(cells[:width]))}
    first, mapped = min(used), source.options.columns or {}
    headings: dict[str, int] = {}
    repeats: Counter[str] = Counter()
    for column in range(first, width):
        heading = name = " ".join(cell_at(header, column).split()) or f"column{column - first + 1}"
        if column in used or heading in mapped:
            while heading in headings:
                repeats[name] += 1
                heading = f"{name} ({repeats[name] + 1})"
            headings[heading] = column
    return headings


def _first_wide(candidates: list[Row], sample: list[Row]) -> Row:
    shapes = [filled(cells) for _, cells in sample]
    usual = [shape for shape in shapes if len(shape) > 1] or shapes
    last = Counter(shape[-1] for shape in reversed(usual)).most_common(1)[0][0]
    size = Counter(map(len, reversed(usual))).most_common(1)[0][0]
    wide = (row for row, shape in zip(candidates, shapes, strict=False) if shape[-1] >= last and 2 * len(shape) > size)
    return next((row for row in wide if not row[1][0].startswith("# ")), candidates[0])


def _is_like(row: Row, header: Row) -> bool:
    cells = [cell for cell in row[1] if cell]
    return len(cells) >= max(3, len(filled(header[1]))) and not any(map(_is_value, cells))


def _is_plain(cell: str, names: Names) -> bool:
    return headers.names_a_key_column(cell) or knows_loosely("property", cell, names)


def _is_value(cell: str) -> bool:
    return bool(numbers.readings(cell) or dates.readings(cell))
