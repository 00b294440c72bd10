"""The one home of menu commands and their shortcuts."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from workbench.gui.icons import icon

SHORTCUTS = {
    "New project…": ["Ctrl+N"],
    "Open project…": ["Ctrl+O"],
    "Save": ["Ctrl+S"],
    "Save as…": ["Ctrl+Shift+S"],
    "Import data…": ["Ctrl+I"],
    "Export…": ["Ctrl+Shift+E"],
    "Check": ["F7"],
    "Quit": ["Ctrl+Q"],
    "Undo": ["Ctrl+Z"],
    "Redo": ["Ctrl+Shift+Z", "Ctrl+Y"],
    "Find": ["Ctrl+F"],
    "Add an axiom": ["Ctrl+E"],
    "Command palette…": ["Ctrl+K", "Ctrl+Shift+P"],
    "Start": ["Ctrl+0"],
    "Ontology": ["Ctrl+1"],
    "Data": ["Ctrl+2"],
    "Model": ["Ctrl+3"],
    "Query": ["Ctrl+4"],
    "Health": ["Ctrl+5"],
    "Benchmarks": ["Ctrl+6"],
    "Refresh": ["F5"],
    "New query": ["Ctrl+T"],
    "Run": ["Ctrl+Return", "Ctrl+Enter"],
    "Cancel": ["Esc"],
    "Next query": ["Ctrl+PgDown"],
    "Previous query": ["Ctrl+PgUp"],
    "Add": ["Ins"],
    "Rename": ["F2"],
    "Edit axiom": ["F2"],
    "Delete": ["Del"],
    "Duplicate": ["Ctrl+D"],
    "Drop": ["Del"],
    "Why?": ["Ctrl+Shift+Y"],
    "Copy": ["Ctrl+C"],
    "Step back": ["Alt+Left"],
    "Step forward": ["Alt+Right"],
}


def command(title: str, parent: QWidget, run: Callable[[], object], icon_name: str | None = None) -> QAction:
    action = QAction(title, parent)
    action.setShortcuts([QKeySequence(keys) for keys in SHORTCUTS.get(title, [])])
    if keys := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
        action.setToolTip(f"{title.removesuffix('…')} ({keys})")
    if icon_name:
        action.setIcon(icon(icon_name))
    action.triggered.connect(lambda: run())
    return action
