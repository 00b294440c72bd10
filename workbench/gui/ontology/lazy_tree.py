"""A tree that makes an item's children when it is opened, and folds long runs of siblings into ranges."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QBrush, QColor, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from workbench.gui.icons import icon
from workbench.gui.theme import colours, em
from workbench.gui.widgets.basics import paint_empty_state, tooltip
from workbench.logic.expressions import Entity
from workbench.logic.terms import BlankNode

Target = Entity | BlankNode
_AT_ONCE = 250
_MAX_REOPENED = 1_000  # items made just to restore what was open


class Item(QTreeWidgetItem):
    def __init__(self, title: str, icon_name: str, target: Target | None = None, key: object = None) -> None:
        super().__init__([title])
        self.target = target
        self.key = key or target or title  # the same after the tree is rebuilt
        self.load: Callable[[Item], None] | None = None
        self.values: Sequence[Any] = ()  # of a range
        self.setIcon(0, icon(icon_name))
        self.setToolTip(0, tooltip(target.iri if isinstance(target, Entity) else ""))
        if not isinstance(target, Entity):
            self.setFlags(self.flags() & ~Qt.ItemFlag.ItemIsDragEnabled)

    def with_children(self, load: Callable[["Item"], None]) -> "Item":
        self.load = load
        self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        return self

    def tint(self, colour: str) -> None:
        self.setForeground(0, QBrush(QColor(getattr(colours(), colour))))

    def items(self) -> Iterator["Item"]:
        return (child for index in range(self.childCount()) if isinstance(child := self.child(index), Item))

    def lineage(self) -> Iterator["Item"]:
        item: QTreeWidgetItem | None = self
        while isinstance(item, Item):
            yield item
            item = item.parent()


class LazyTree(QTreeWidget):
    dropped = Signal(object, object)  # the item that was dragged, and the one that it fell on

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setAccessibleName(name)
        self.setIndentation(em())
        self.setDragDropMode(QTreeWidget.DragDropMode.InternalMove)
        self.setAutoExpandDelay(700)
        self.opened: set[object] = set()
        self._empty_text = ""
        self._made = 0
        self.itemExpanded.connect(self._open)
        self.itemCollapsed.connect(lambda item: self.opened.discard(item.key))

    def start_over(self, empty_text: str) -> QTreeWidgetItem:
        """Returns the root."""
        self.clear()
        self._empty_text, self._made = empty_text, 0
        return self.invisibleRootItem()

    def add(self, parent: QTreeWidgetItem, values: Sequence[Any], make: Callable[[Any], Item]) -> None:
        size = 1
        while len(values) > size * _AT_ONCE:
            size *= _AT_ONCE
        runs = (values[start : start + size] for start in range(0, len(values), size))
        items = [make(run[0]) if size == 1 else self._range(run, make) for run in runs]
        parent.addChildren(items)
        self._made += len(items)
        above = {item.key for item in parent.lineage()} if isinstance(parent, Item) else set()
        for item in items:
            if item.key in self.opened and item.key not in above and self._made < _MAX_REOPENED:
                item.setExpanded(True)

    def descend(self, parent: Item, value: Any, target: Target) -> Item | None:
        """Open `parent`, and any ranges on the way to the child for `value`."""
        parent.setExpanded(True)
        for item in parent.items():
            if item.target == target:
                return item
            if value in item.values:
                return self.descend(item, value, target)
        return None

    def current(self) -> Item | None:
        return item if isinstance(item := self.currentItem(), Item) else None

    def tops(self) -> list[Item]:
        return [item for index in range(self.topLevelItemCount()) if isinstance(item := self.topLevelItem(index), Item)]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.topLevelItemCount():
            paint_empty_state(self, self._empty_text, event)

    def dropEvent(self, event: QDropEvent) -> None:
        # The ontology changes, and the tree follows. Qt must not move the item itself.
        event.setDropAction(Qt.DropAction.IgnoreAction)
        event.accept()
        self.setState(QTreeWidget.State.NoState)
        if (dragged := self.current()) and isinstance(target := self.itemAt(event.position().toPoint()), Item):
            self.dropped.emit(dragged, target)

    def _range(self, values: Sequence[Any], make: Callable[[Any], Item]) -> Item:
        first, last = (make(value).text(0) for value in (values[0], values[-1]))
        item = Item(f"{first} … {last}", "folder").with_children(lambda parent: self.add(parent, values, make))
        item.values = values
        item.tint("muted")
        return item

    def _open(self, item: Item) -> None:
        self.opened.add(item.key)
        load, item.load = item.load, None
        if load:
            load(item)
