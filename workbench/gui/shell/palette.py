"""The command palette: any command, query, class or property by typing part of its name."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QTreeWidget, QTreeWidgetItem, QWidget

from workbench.gui.context import Context
from workbench.gui.icons import icon
from workbench.gui.theme import em
from workbench.gui.widgets.basics import SearchField, as_list, column
from workbench.gui.widgets.dialogs import Dialog
from workbench.project.editing import KIND_NAMES

_NAMES_OF_A_KIND = 12
_Entry = tuple[str, str, str, Callable[[], object]]  # title, icon, remark, what it does


class CommandPalette(Dialog):
    def __init__(
        self, parent: QWidget, context: Context, commands: Sequence[tuple[str, QAction]], queries: Sequence[str]
    ) -> None:
        super().__init__(parent, "Command palette")
        self._context, self._commands, self._queries = context, commands, queries
        self.field = SearchField("A command, a query, a class or a property")
        self.list = QTreeWidget()
        as_list(self.list, "Found", ["", ""])
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setLayout(column(self.field, self.list, margin=em() // 2))
        self.resize(34 * em(), 24 * em())
        self._found: list[_Entry] = []
        self.field.installEventFilter(self)
        self.field.textChanged.connect(self._search)
        self.field.returnPressed.connect(self._choose)
        self.list.itemClicked.connect(self._choose)
        self._search()
        self.open()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        moves = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in moves:
            return QApplication.sendEvent(self.list, event)
        return False

    def _entries(self, text: str) -> Iterator[_Entry]:
        def fits(title: str) -> bool:
            return all(word in title.casefold() for word in text.casefold().split())

        for menu, action in self._commands:
            if action.isEnabled() and fits(title := f"{menu}: {action.text().replace('&&', '&')}"):
                yield (
                    title,
                    "keyword",
                    action.shortcut().toString(QKeySequence.SequenceFormat.NativeText),
                    action.trigger,
                )
        for name in filter(fits, self._queries):
            yield name, "query", "query", partial(self._context.requested.emit, "query", name)
        if text and (outline := self._context.outline):
            for kind in outline.members:
                for iri in outline.search(kind, text)[0][:_NAMES_OF_A_KIND]:
                    show = partial(self._context.requested.emit, "ontology", kind(iri))
                    yield outline.title(iri, self._context.labels), KIND_NAMES[kind], KIND_NAMES[kind], show

    def _search(self) -> None:
        text = self.field.text().strip()
        self._found = sorted(self._entries(text), key=lambda entry: entry[0].casefold() != text.casefold())
        self.list.clear()
        for title, icon_name, remark, _ in self._found:
            self.list.addTopLevelItem(item := QTreeWidgetItem([title, remark]))
            item.setIcon(0, icon(icon_name))
        self.list.setCurrentIndex(self.list.model().index(0, 0))

    def _choose(self) -> None:
        if (index := self.list.currentIndex()).isValid():
            self.accept()
            self._found[index.row()][3]()
