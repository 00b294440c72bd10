"""The rows of a result. Terms are looked up a page at a time, off the window's thread, as they come into view."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from workbench.answering.matches import Match, Matches
from workbench.answering.result import Result
from workbench.gui.tasks import Tasks
from workbench.logic.names import Names
from workbench.logic.terms import WitnessNode

Index: TypeAlias = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole

_PAGE = 200
_MAX_PAGES = 200
_ROOT = QModelIndex()
_SPURIOUS_TINT = QColor(229, 72, 77, 28)


class GridModel(QAbstractTableModel):
    """An answer is shown as a genuine match with no verdict columns."""

    def __init__(self, source: Result | Matches, names: Names, tasks: Tasks) -> None:
        super().__init__()
        self._names = names
        self._tasks = tasks
        self._pages: dict[int, Sequence[Match] | None] = {}
        self._variables = [f"?{name}" for name in source.variables]
        self._fetch: Callable[[int, int], Sequence[Match]]
        if isinstance(source, Matches):
            self._headers, self._count, self._fetch = [*self._variables, "Verdict", "Why"], source.kept, source.rows
        else:
            self._headers, self._count = self._variables, source.count() if source.variables else 0
            self._fetch = lambda start, stop: [Match(row) for row in source.rows(start, stop)]

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._headers)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        return self._headers[section] if orientation == Qt.Orientation.Horizontal else section + 1

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        match, column = self.match_at(index.row()), index.column()
        if match is None:
            return None
        if role == _Role.BackgroundRole and not match.genuine:
            return _SPURIOUS_TINT
        if column >= len(self._variables):
            verdict = "✓ genuine" if match.genuine else f"✗ spurious: {match.cause}"
            return (verdict, match.explanation)[column - len(self._variables)] if role == _Role.DisplayRole else None
        term = match.terms[column]
        if role == _Role.DisplayRole and term is not None:
            return self._names.show(term)
        if role == _Role.FontRole:
            font = QFont()
            font.setStrikeOut(not match.genuine)
            font.setItalic(isinstance(term, WitnessNode))
            return font
        return None

    def match_at(self, row: int) -> Match | None:
        """None until its page has arrived."""
        number, offset = divmod(row, _PAGE)
        if number not in self._pages:
            if len(self._pages) >= _MAX_PAGES:
                del self._pages[next(iter(self._pages))]
            self._pages[number] = None
            start = number * _PAGE
            self._tasks.start(None, lambda _: self._fetch(start, start + _PAGE), partial(self._arrived, number))
        page = self._pages[number]
        return page[offset] if page else None

    def _arrived(self, number: int, page: Sequence[Match]) -> None:
        self._pages[number] = page
        start = number * _PAGE
        self.dataChanged.emit(self.index(start, 0), self.index(start + len(page) - 1, self.columnCount() - 1))
