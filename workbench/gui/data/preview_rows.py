"""A preview as the rows of a grid, and messages in the window's words."""

import re
from pathlib import Path

from workbench.answering.stored_fact import show_fact
from workbench.formats.tables import OR_SKIP, Preview, PreviewRow
from workbench.gui.widgets.grid import Cell, GridRow, GridSource
from workbench.logic.names import Names
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import STRING

FIRST_CELL = 2  # the grid's column that shows the table's first

_FLAG = re.compile(r" \(--[a-z-]+\)")


def in_window(message: str, file: Path | None = None) -> str:
    """Without the flags of the command line, and without the path of the `file` that is shown."""
    message = message.replace(OR_SKIP, 'Fix the row, or tick "Skip bad rows".').replace("pass --afresh", "guess again")
    return _FLAG.sub("", message.replace(str(file), file.name) if file else message)


def preview_source(preview: Preview, unit: str, names: Names) -> GridSource:
    """A wide table shows in each column what is read from it, and any other table its cells."""
    width = max([len(preview.header), *(len(line.cells) for line in preview.rows)])
    headers = [*preview.header, *(f"Column {number + 1}" for number in range(len(preview.header), width))]
    rows = [_row(line, width, bool(preview.columns), names) for line in preview.rows]
    return GridSource([unit, "Makes", *headers], len(rows), lambda indices: [rows[index] for index in indices])


def _shown(term: Term, names: Names) -> str:
    """Without its datatype, which is the whole column's."""
    is_typed = isinstance(term, Literal) and term.datatype != STRING and not term.language
    return str(term) if is_typed else names.show(term)


def _row(line: PreviewRow, width: int, is_wide: bool, names: Names) -> GridRow:
    cells = [Cell(cell, "muted" if is_wide else "") for cell in (*line.cells, *[""] * (width - len(line.cells)))]
    for index, terms in line.terms.items():
        cells[index] = Cell(", ".join(_shown(term, names) for term in terms))
    if line.question:
        made = Cell(line.question.cause, "warning", "warning")
    elif line.problem:
        made = Cell(in_window(" ".join(line.problem.split("\n"))), "fault", "fault")
    else:
        facts = [fact for fact in line.facts if fact[2] is None or not is_wide] or line.facts
        made = Cell(", ".join(show_fact(fact[:3], names) for fact in facts) or "nothing", "good" if facts else "muted")
    tint = "fault_tint" if line.problem and not line.question else ""
    return GridRow([Cell(str(line.line), "muted"), made, *cells], line, tint)
