"""The line in which an axiom or a fact is typed, with what is wrong with it said below."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from workbench.errors import InputError
from workbench.formats.axioms import parse_axiom
from workbench.formats.completion import complete_axiom
from workbench.gui.widgets.basics import Label, button, column, row
from workbench.gui.widgets.code_editor import LineEditor, Mark
from workbench.gui.widgets.syntax import axiom_colours
from workbench.logic.names import Names
from workbench.project.editing import new_name_warning


class Entry(QWidget):
    def __init__(
        self,
        name: str,
        hint: str,
        names: Callable[[], Names],
        submit: Callable[[str], object],
        check: Callable[[str, Names], object] = parse_axiom,
        verb: str = "Add",
    ) -> None:
        """`submit` and `check` raise `InputError` to refuse the text."""
        super().__init__()
        self._hint, self._names, self._submit, self._check = hint, names, submit, check
        self.editor = LineEditor(name, axiom_colours, lambda text, position: complete_axiom(text, position, names()))
        self.editor.setPlaceholderText(name)
        self.button = button(verb, self.submit)
        self._verb = verb
        self.message = Label(hint, "muted", wrap=True)
        self.setLayout(column(row((self.editor, 1), self.button), self.message, spacing=2))
        self.editor.settled.connect(self.review)
        self.editor.submitted.connect(self.submit)
        self.editor.abandoned.connect(self.reset)

    @property
    def text(self) -> str:
        return self.editor.toPlainText()

    def begin(self, text: str, verb: str = "Add") -> None:
        self.editor.setPlainText(text)
        self.editor.moveCursor(self.editor.textCursor().MoveOperation.End)
        self.editor.setFocus()
        self.button.setText(verb)

    def reset(self) -> None:
        self.editor.setPlainText("")  # which also empties its own undo list
        self.button.setText(self._verb)
        self.review()

    def review(self) -> None:
        self.editor.set_marks([])
        self.message.say(self._hint, "muted")
        if not self.text.strip():
            return
        names = self._names()
        try:
            self._check(self.text, names)
            new = parse_axiom(self.text, names).new
        except InputError as error:
            self._refuse(error)
            return
        self.editor.set_marks(Mark(1, name.start + 1, "warning") for name in new)
        warnings = " ".join(new_name_warning(name, names) for name in new)
        self.message.say(
            f"{warnings} Press Enter to {self.button.text().lower()} it.".strip(), "warning" if new else "good"
        )

    def submit(self) -> None:
        if self.text.strip():
            try:
                self._submit(self.text)
            except InputError as error:
                self._refuse(error)
            else:
                self.reset()

    def _refuse(self, error: InputError) -> None:
        self.editor.set_marks([Mark.at(error)])
        self.message.say(f"{error.cause} {error.hint or ''}".strip(), "fault")
