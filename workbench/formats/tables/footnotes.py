"""The notes that reports and statistical offices put below a table."""

from collections.abc import Callable, Iterable, Iterator

from workbench.formats.tables.source import Row, filled

_MAX_ROWS = 200
_MAX_CELLS = 2  # a footnote's mark and its text


def without_footnotes(rows: Iterable[Row], width: int, on_notes: Callable[[list[Row]], None]) -> Iterator[Row]:
    """They start after an empty row, with a sentence or a rule on its own, and no row of the table follows them."""
    held: list[Row] = []
    last = None
    for row in rows:
        line, cells = row
        if held:
            if len(held) < _MAX_ROWS and _could_be_a_note(cells, width):
                held.append(row)
                continue
            yield from held
            held.clear()
        elif last and line > last + 1 and width > 1 and len(filled(cells)) == 1 and _is_prose("".join(cells)):
            held.append(row)
            continue
        last = line
        yield row
    if held:
        on_notes(held)


def _is_prose(text: str) -> bool:
    return (
        text.count(" ") > 3 or ": " in text or text.endswith(":") or text.startswith(("*", "# ", "---", "___", "==="))
    )


def _could_be_a_note(cells: list[str], width: int) -> bool:
    used = len(filled(cells))
    return (used <= _MAX_CELLS and len(cells) < width) or (used == 1 and " " in "".join(cells))
