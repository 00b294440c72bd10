"""Small dialogs. None blocks: each calls back."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QMessageBox, QPlainTextEdit, QWidget

from workbench.errors import WinnowError
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, button, column, named, row


class Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent.window())
        self.setWindowTitle(title)
        self.finished.connect(self.deleteLater)


def _message(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Winnow", text, parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.finished.connect(box.deleteLater)
    return box


def warn(parent: QWidget, text: str, details: str = "") -> QMessageBox:
    box = _message(parent, QMessageBox.Icon.Warning, text)
    box.setDetailedText(details)
    box.addButton(QMessageBox.StandardButton.Ok)
    box.open()
    return box


def choose(parent: QWidget, text: str, choices: Mapping[str, Callable[[], object]], cancel: str = "") -> None:
    """The first choice is the default. Cancel is always there, perhaps under another name."""
    box = _message(parent, QMessageBox.Icon.Question, text)
    for index, (verb, then) in enumerate(choices.items()):
        choice = box.addButton(
            verb, QMessageBox.ButtonRole.DestructiveRole if index else QMessageBox.ButtonRole.AcceptRole
        )
        choice.clicked.connect(lambda _=False, then=then: then())
        if index == 0:
            box.setDefaultButton(choice)
    way_out = box.addButton(QMessageBox.StandardButton.Cancel)
    way_out.setText(cancel or way_out.text())
    box.open()


class TextPrompt(Dialog):
    """Asks for one line. If `then` raises an error, it is shown and the dialog stays."""

    def __init__(
        self, parent: QWidget, title: str, question: str, then: Callable[[str], object], text: str = ""
    ) -> None:
        super().__init__(parent, title)
        self._then = then
        self.field, self.message = named(QLineEdit(text), question), Label(role="fault", wrap=True)
        self.field.selectAll()
        self.field.setMinimumWidth(24 * em())
        self.message.hide()
        confirm = button(title, self.accept, role="primary")
        confirm.setDefault(True)
        buttons = row(None, button("Cancel", self.reject), confirm)
        self.setLayout(column(Label(question, wrap=True), self.field, self.message, buttons, margin=em()))
        self.open()

    def accept(self) -> None:
        try:
            self._then(self.field.text())
        except WinnowError as error:
            self.message.say(str(error))
        else:
            super().accept()


def text_view(name: str, text: str = "") -> QPlainTextEdit:
    view = named(QPlainTextEdit(readOnly=True, plainText=text), name)
    view.setProperty("role", "code")
    view.setTextInteractionFlags(
        Qt.TextInteractionFlag.TextSelectableByMouse | Qt.TextInteractionFlag.TextSelectableByKeyboard
    )
    view.document().setDocumentMargin(em() // 2)
    return view


def show_text(parent: QWidget, title: str, text: str) -> None:
    dialog = Dialog(parent, title)
    dialog.setLayout(column(text_view(title, text), row(None, button("Close", dialog.reject)), margin=em()))
    dialog.resize(parent.window().size() * 0.7)
    dialog.open()
