"""Works the real window as a user would."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog

from workbench.gui.request import Request
from workbench.gui.shell.window import Window

Key, Ctrl = Qt.Key, Qt.KeyboardModifier.ControlModifier


class Driver:
    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.window = Window()
        self.context = self.window.context
        with qtbot.waitActive(self.window):
            self.window.show()

    def close(self):
        for dialog in self.window.findChildren(QDialog):
            dialog.hide()
        self.window.close_now()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def crash(self):
        """All that the system does for a killed process is to end its locks."""
        self.context.finish_writing()
        recovery = self.window.saving.recovery
        recovery.seat.leave()
        recovery.seat = None

    def settle(self):
        """Until no task runs, and none follows."""
        while True:
            self.qtbot.wait(10)
            if not self.context.tasks.running:
                return
            self.qtbot.waitUntil(lambda: not self.context.tasks.running, timeout=120_000)

    def until(self, condition):
        self.qtbot.waitUntil(condition, timeout=30_000)
        self.settle()

    def open(self, **request):
        self.window.follow(Request(**request))
        self.settle()
        return self

    def menu(self, title):
        self.window.menus.find(title).trigger()
        self.settle()

    def press(self, widget, key, modifier=Qt.KeyboardModifier.NoModifier):
        with self.qtbot.waitActive(widget.window()):
            widget.window().activateWindow()
        widget.setFocus()
        self.qtbot.keyClick(widget, key, modifier)
        self.settle()

    def type(self, editor, text):
        """Key by key, except for what no keyboard has."""
        editor.setFocus()
        for letter in text:
            self.qtbot.keyClicks(editor, letter) if letter.isascii() else editor.insertPlainText(letter)

    def enter(self, editor, text):
        self.type(editor, text)
        self.press(editor, Key.Key_Return)

    def add_axiom(self, text):
        self.menu("Add an axiom")
        self.enter(self.window.ontology.details.entry.editor, text)

    def click(self, button):
        assert button.isVisible() and button.isEnabled()
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
        self.settle()

    def pick(self, box, value):
        assert box.isVisible() and box.isEnabled() and box.findData(value) >= 0
        box.setCurrentIndex(box.findData(value))
        self.settle()

    def dialog(self, kind=QDialog):
        (dialog,) = [dialog for dialog in self.window.findChildren(kind) if dialog.isVisible()]
        return dialog

    def answer(self, text):
        """Click the button with this text in the open dialog."""
        (button,) = [button for button in self.dialog().findChildren(QAbstractButton) if button.text() == text]
        self.click(button)

    def cells(self, grid, role=Qt.ItemDataRole.DisplayRole):
        self.settle()
        if (model := grid.model()) is None:
            return []
        columns = range(model.columnCount())
        return [
            [model.index(row, column).data(role) for column in columns] for row in range(min(model.rowCount(), 200))
        ]

    def column(self, grid, number=0):
        return [row[number] for row in self.cells(grid)]

    def tree(self, item=None):
        """The open part of the tree of names, as nested dictionaries."""
        items = self.window.ontology.browser.tree.tops() if item is None else item.items()
        return {child.text(0): self.tree(child) for child in items}

    def item(self, *titles):
        items = self.window.ontology.browser.tree.tops()
        for title in titles:
            (found,) = [item for item in items if item.text(0) == title]
            found.setExpanded(True)
            items = list(found.items())
        return found

    def select(self, *titles):
        self.window.ontology.browser.tree.setCurrentItem(self.item(*titles))
        self.settle()

    def axioms(self, view=None):
        view = view or self.window.ontology.details.axioms
        return {item.text(0): item for item in map(view.topLevelItem, range(view.topLevelItemCount()))}

    def nodes(self, view):
        return sorted(node.label for node in view.diagram.nodes)

    def click_node(self, view, label):
        node = next(node for node in view.diagram.nodes if node.label == label)
        self.qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.node_rect(node.id).center())
        self.settle()
