"""A mapping's whole file as text: to mend one that cannot be read, or to edit one and keep its comments."""

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from workbench.errors import InputError, WinnowError
from workbench.formats.completion import Completion
from workbench.formats.mappings import parse_mapping
from workbench.gui.context import Context
from workbench.gui.data.mappings.colouring import target_colours
from workbench.gui.data.mappings.open_mapping import OpenMapping
from workbench.gui.data.mappings.problems import said
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, button, column, row
from workbench.gui.widgets.code_editor import CodeEditor, Mark
from workbench.logic.mappings import Mapping
from workbench.logic.plurals import counted


class FileText(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.editor = CodeEditor("The mapping's file", target_colours, lambda _, at: Completion(at, []), False)
        self.editor.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.editor.edits_the_project = False
        self.message = Label(wrap=True)
        self.find_button = button("Go to the error", lambda: self.editor.go_to(self.editor.marks[0]), role="quiet")
        self.revert_button = button("Revert", self._revert)
        self.setLayout(column((self.editor, 1), row((self.message, 1), self.find_button, self.revert_button)))
        self._mapping: OpenMapping | None = None
        self._text: str | None = None  # as the mapping last had it
        self._task = Latest(context.tasks)
        self.editor.changed.connect(self._typed)
        self.editor.settled.connect(self._review)

    def show_mapping(self, mapping: OpenMapping | None) -> None:
        text = "" if mapping is None else mapping.disk.text if mapping.text is None else mapping.text
        if mapping is not self._mapping or text != self._text:
            self._mapping = None  # this is no typing
            self.editor.setPlainText(text)
            self._mapping, self._text = mapping, text
            self._review()
            if mapping and mapping.disk.error and mapping.text is None:
                self._refused(mapping.disk.error)
                self.editor.go_to(Mark.at(mapping.disk.error))
        self.revert_button.setEnabled(bool(mapping and mapping.text is not None))

    def _typed(self) -> None:
        if self._mapping:
            self._text = self.editor.toPlainText()
            self._mapping.type_text(self._text)

    def _revert(self) -> None:
        if self._mapping:
            self.editor.replace_text(self._mapping.disk.text)

    def _review(self) -> None:
        if (mapping := self._mapping) and (text := self._text) is not None:
            if mapping.text is None and mapping.disk.error:
                self._task.drop()
                self._refused(mapping.disk.error)
            else:
                name = str(mapping.info.file)
                self._task.start(None, lambda _: parse_mapping(text, name), self._read, self._refused)

    def _read(self, mapping: Mapping) -> None:
        self.editor.set_marks([])
        self.find_button.hide()
        self.message.say(f"It reads well, and has {counted(len(mapping.assertions), 'assertion')}.", "muted")

    def _refused(self, error: WinnowError) -> None:
        error = error if isinstance(error, InputError) else InputError(str(error))
        self.editor.set_marks([Mark.at(error)] if error.line else [])
        self.find_button.setVisible(bool(error.line))
        self.message.say(f"Line {error.line}: {said(error)}" if error.line else said(error), "fault")
