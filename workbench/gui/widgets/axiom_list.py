"""Axioms under headings, highlighted, each with how much of it the engine uses."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPaintEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from workbench.gui.context import Context
from workbench.gui.icons import icon
from workbench.gui.theme import colours
from workbench.gui.widgets.basics import as_list, paint_empty_state
from workbench.gui.widgets.wrapping import Wrapping, wrapped
from workbench.logic.axioms import Axiom
from workbench.logic.edits import MAIN

_AT_ONCE = 30
_USE_ICONS = {"used": "good", "partly used": "warning", "not used": "fault"}


class AxiomList(QTreeWidget):
    def __init__(self, name: str, context: Context, with_use: bool = True) -> None:
        super().__init__()
        as_list(self, name, [""] * (3 if with_use else 1))  # the axiom, its use, and its file
        self._context = context
        self._empty_text = ""
        self._axioms: dict[QTreeWidgetItem, Axiom] = {}
        self._rest: dict[QTreeWidgetItem, Sequence[Axiom | str]] = {}
        self.wanted: Axiom | None = None  # it is selected, however far down its list it is
        self._wrapping = Wrapping(self)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.itemClicked.connect(self._show_more)
        self.itemActivated.connect(self._show_more)

    def show_sections(self, sections: dict[str, Sequence[Axiom | str]], empty_text: str = "") -> None:
        """A string is a line that is no axiom of the ontology."""
        self._axioms, self._rest, self._empty_text = {}, {}, empty_text
        self.clear()
        self.setColumnHidden(2, not (outline := self._context.outline) or len(outline.closure.parts) == 1)
        for title, entries in sections.items():
            if entries:
                heading = wrapped(f"{title}  {len(entries):,}", "heading")
                heading.setFlags(Qt.ItemFlag.NoItemFlags)
                if self.wanted is not None and self.wanted in entries[_AT_ONCE:]:
                    entries = [self.wanted, *(entry for entry in entries if entry != self.wanted)]
                self.addTopLevelItems([heading, *self._items(entries)])
        for item in [item for item, axiom in self._axioms.items() if axiom == self.wanted][-1:]:
            self.setCurrentItem(item)
            self.setFocus()

    def selected_axioms(self) -> list[Axiom]:
        return [self._axioms[item] for item in self.selectedItems() if item in self._axioms]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.topLevelItemCount():
            paint_empty_state(self, self._empty_text, event)

    def _items(self, entries: Sequence[Axiom | str]) -> list[QTreeWidgetItem]:
        items = [
            wrapped(entry, "axiom") if isinstance(entry, str) else self._axiom(entry) for entry in entries[:_AT_ONCE]
        ]
        if rest := entries[_AT_ONCE:]:
            items.append(wrapped(f"Show more ({len(rest):,} left)", "more"))
            self._rest[items[-1]] = rest
        return items

    def _axiom(self, axiom: Axiom) -> QTreeWidgetItem:
        use = self._context.outline.use(axiom, self._context.ignored) if self._context.outline else None
        text = self._context.show(axiom)
        item = wrapped(text, "axiom", use.reason if use else "")
        if (outline := self._context.outline) and len(outline.closure.parts) > 1 and self.columnCount() > 1:
            holders = outline.closure.holders(axiom)
            item.setText(2, "" if holders == [MAIN] else ", ".join(outline.closure.parts[n].file.name for n in holders))
            item.setForeground(2, QColor(colours().muted))
        if use and use.extent:
            item.setText(1, use.extent)
            item.setIcon(1, icon(_USE_ICONS[use.extent]))
        self._axioms[item] = axiom
        return item

    def _show_more(self, item: QTreeWidgetItem) -> None:
        if (rest := self._rest.pop(item, None)) is not None:
            self.insertTopLevelItems(self.indexOfTopLevelItem(item), self._items(rest))
            item.setHidden(True)
