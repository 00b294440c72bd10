"""A table of any length. Its rows are looked up a page at a time, off the window's thread, as they come into view."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QFont, QGuiApplication, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from workbench.errors import WinnowError
from workbench.formats.results import pasted_row
from workbench.gui.commands import command
from workbench.gui.icons import icon
from workbench.gui.tasks import Latest, Tasks
from workbench.gui.theme import colours, em
from workbench.gui.widgets.basics import local, paint_empty_state, tooltip
from workbench.logic.ordering import cell_key, sorted_gently
from workbench.progress import Progress

Index: TypeAlias = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_PAGE, _MAX_PAGES, _BULK = 200, 200, 2_000
# As plain numbers: `data` is called thousands of times a second, and comparing Qt's enums is slow.
_DISPLAY, _ICON, _TIP, _FONT, _BACKGROUND, _FOREGROUND, _SPOKEN = (
    Qt.ItemDataRole[name].value
    for name in (
        "DisplayRole",
        "DecorationRole",
        "ToolTipRole",
        "FontRole",
        "BackgroundRole",
        "ForegroundRole",
        "AccessibleTextRole",
    )
)


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    colour: str = ""
    icon: str = ""
    italic: bool = False
    struck: bool = False
    tip: str = ""  # in place of the text


@dataclass(frozen=True, slots=True)
class GridRow:
    cells: Sequence[Cell]
    value: Any  # what it shows
    tint: str = ""


@dataclass(frozen=True)
class GridSource:
    headers: Sequence[str]
    count: int
    pick: Callable[[Sequence[int]], Sequence[GridRow]]  # called off the window's thread

    def read(self, indices: Sequence[int], progress: Progress) -> Iterator[GridRow]:
        for start in range(0, len(indices), _BULK):
            yield from (rows := self.pick(indices[start : start + _BULK]))
            progress.advance(len(rows))


class GridModel(QAbstractTableModel):
    def __init__(self, source: GridSource, order: Sequence[int], tasks: Tasks) -> None:
        super().__init__()
        self.source, self.order = source, order
        self.error: WinnowError | None = None
        self._tasks = tasks
        self._pages: dict[int, Sequence[GridRow] | None] = {}
        self._wanted: list[int] = []
        self._is_fetching = False

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.source.headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        return self.source.headers[section] if role == _DISPLAY and orientation == Qt.Orientation.Horizontal else None

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if (row := self.row_at(index.row())) is None:
            return str(self.error) if self.error and role == _DISPLAY else None
        cell = row.cells[index.column()]
        if role in (_DISPLAY, _SPOKEN):
            return cell.text[:500]
        if role == _ICON and cell.icon:
            return icon(cell.icon)
        if role == _FOREGROUND and cell.colour:
            return QColor(getattr(colours(), cell.colour))
        if role == _BACKGROUND and row.tint:
            return QColor(getattr(colours(), row.tint))
        if role == _FONT and (cell.italic or cell.struck):
            font = QFont()
            font.setItalic(cell.italic)
            font.setStrikeOut(cell.struck)
            return font
        return tooltip(cell.tip or cell.text[:2_000]) if role == _TIP else None

    def row_at(self, row: int) -> GridRow | None:
        """None until its page has arrived."""
        number, offset = divmod(row, _PAGE)
        if number not in self._pages and self.error is None:
            self._pages[number] = None
            self._wanted.append(number)
            self._fetch()
        page = self._pages.get(number)
        return page[offset] if page else None

    def _fetch(self) -> None:
        """One page at a time and the latest first, so that dragging the scroll bar piles nothing up."""
        if self._is_fetching or not self._wanted:
            return
        for passed in self._wanted[:-3]:
            del self._pages[passed]
        *self._wanted, number = self._wanted[-3:]
        self._is_fetching = True
        indices = self.order[number * _PAGE : (number + 1) * _PAGE]
        self._tasks.start(None, lambda _: self.source.pick(indices), partial(self._arrived, number), self._failed)

    def _arrived(self, number: int, page: Sequence[GridRow]) -> None:
        self._pages[number], self._is_fetching = page, False
        if len(self._pages) > _MAX_PAGES:
            del self._pages[next(old for old, rows in self._pages.items() if rows is not None)]
        self._fetch()
        self.dataChanged.emit(
            self.index(number * _PAGE, 0), self.index(number * _PAGE + len(page) - 1, self.columnCount() - 1)
        )

    def _failed(self, error: WinnowError) -> None:
        self.error = error
        self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))


class Grid(QTableView):
    """Click a heading to sort. Sorting and filtering cover all rows, and not only those that were fetched."""

    arranged = Signal()  # other rows, or in another order
    current_changed = Signal()

    def __init__(self, name: str, tasks: Tasks) -> None:
        super().__init__(wordWrap=False)
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.rows: GridModel | None = None
        self._tasks, self._arranging = tasks, Latest(tasks)
        self._source: GridSource | None = None
        self._empty_text = self._filter = ""
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self._arrange)
        local(self, command("Copy", self, self.copy))

    def show_source(self, source: GridSource | None, empty_text: str) -> None:
        """The sorting stays if the columns do."""
        if source and self._source and source.headers != self._source.headers:
            self._source = None
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self._source, self._empty_text = source, empty_text
        self._arrange()

    def set_filter(self, text: str) -> None:
        if (wanted := text.strip().casefold()) != self._filter:
            self._filter = wanted
            self._arrange()

    def current_index(self) -> int | None:
        """In the source."""
        return self.rows.order[self.currentIndex().row()] if self.rows and self.currentIndex().isValid() else None

    def with_rows(
        self, title: str, selected: bool, work: Callable[[Iterable[GridRow]], Any], done: Callable[[Any], object]
    ) -> None:
        """`work` gets the selected rows, or all that pass the filter, off the window's thread."""
        if (rows := self.rows) is None:
            return
        selection = self.selectionModel().selection()
        parts = (selection.at(number) for number in range(selection.count()))
        ranges = sorted((part.top(), part.bottom() + 1) for part in parts) if selected else [(0, len(rows.order))]

        def run(progress: Progress) -> Any:
            indices = [index for start, stop in ranges for index in rows.order[start:stop]]
            progress.start(title, len(indices))
            return work(rows.source.read(indices, progress))

        self._tasks.start(title, run, done)

    def copy(self) -> None:
        def as_text(rows: Iterable[GridRow]) -> str:
            return "".join(pasted_row(cell.text for cell in row.cells) for row in rows)

        self.with_rows("Copying", True, as_text, QGuiApplication.clipboard().setText)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.verticalHeader().defaultSectionSize() != (height := self.fontMetrics().height() + em() * 2 // 3):
            self.verticalHeader().setDefaultSectionSize(height)
        super().paintEvent(event)
        if self.rows is None or not self.rows.order:
            is_filtered = self._source is not None and self._source.count > 0 and self.rows is not None
            paint_empty_state(self, "No row contains that." if is_filtered else self._empty_text, event)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.row() != previous.row():
            self.current_changed.emit()

    def _arrange(self) -> None:
        header, source = self.horizontalHeader(), self._source
        column, descending = header.sortIndicatorSection(), header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        self._arranging.drop()
        if source is None or (not self._filter and column not in range(len(source.headers))):
            self._show(source, range(source.count if source else 0))
        else:
            work = partial(_order, source, self._filter, column if column < len(source.headers) else -1, descending)
            self._arranging.start("Sorting", work, partial(self._show, source))

    def _show(self, source: GridSource | None, order: Sequence[int]) -> None:
        is_new = self.rows is None or self.rows.source is not source
        old_selection, model = self.selectionModel(), GridModel(source, order, self._tasks) if source else None
        if old_selection:
            old_selection.reset()  # without signals, which would visit every selected row
        self.setModel(model)
        self.rows = model
        if old_selection:
            old_selection.deleteLater()
        if model is not None:
            # To draw itself, the header would ask of every row whether it is selected.
            self.horizontalHeader().setSelectionModel(QItemSelectionModel(model, model))
            if is_new:
                model.dataChanged.connect(self._fit_columns, Qt.ConnectionType.SingleShotConnection)
            if order:
                model.row_at(0)
        self.arranged.emit()
        self.current_changed.emit()

    def _fit_columns(self) -> None:
        if (model := self.rows) is None:
            return
        rows = [row for number in range(min(len(model.order), 60)) if (row := model.row_at(number))]
        width = self.fontMetrics().horizontalAdvance
        for column, title in enumerate(model.source.headers):
            cells = [row.cells[column] for row in rows]
            widest = max(
                [width(title) + em(), *(width(cell.text[:100]) + bool(cell.icon) * 2 * em() for cell in cells)]
            )
            limit = 8 if column == len(model.source.headers) - 1 else 30  # the last one stretches
            self.setColumnWidth(column, min(max(widest + 2 * em(), 6 * em()), limit * em()))


def _order(source: GridSource, wanted: str, column: int, descending: bool, progress: Progress) -> list[int]:
    progress.start("Sorting" if column >= 0 else "Filtering", source.count)
    rows = enumerate(source.read(range(source.count), progress))
    kept = (
        (index, row) for index, row in rows if not wanted or any(wanted in cell.text.casefold() for cell in row.cells)
    )
    if column < 0:
        return [index for index, _ in kept]
    order = [index for _, index in sorted_gently((cell_key(row.cells[column].text), index) for index, row in kept)]
    return order[::-1] if descending else order
