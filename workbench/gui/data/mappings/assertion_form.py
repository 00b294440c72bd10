"""The three fields of one assertion, each with what is wrong with it said below."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QWidget

from workbench.formats.completion import Completion
from workbench.gui.context import Context
from workbench.gui.data.mappings.colouring import no_colours, sql_colours, target_colours
from workbench.gui.data.mappings.completing import complete_sql, complete_target, in_sql, in_template, tables_in
from workbench.gui.data.mappings.drafts import Draft, Sheet
from workbench.gui.data.mappings.problems import Problem
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, column, row, tooltip
from workbench.gui.widgets.code_editor import CodeEditor, LineEditor
from workbench.gui.widgets.syntax import utf16_length
from workbench.logic.plurals import counted
from workbench.logic.schemas import TableInfo

_JOINED = "The file has this as a join with a parent. Editing it makes it this one query, with the same facts."
_LONGEST_MESSAGE = 300


class AssertionForm(QWidget):
    typed = Signal(object)  # the draft as it is now
    settled = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.draft: Draft | None = None
        self.tables: Sequence[TableInfo] = ()
        self.columns: Sequence[str] = ()  # of the source's result, once it has run
        self._sheet = Sheet()
        self.id = LineEditor("Id", no_colours, lambda _, at: Completion(at, []))
        self.source = CodeEditor("Source", sql_colours, lambda text, at: complete_sql(text, at, self.tables), True)
        self.target = CodeEditor("Target", target_colours, self._complete_target, True)
        self.source.setPlaceholderText("SELECT id, name FROM student")
        self.target.setPlaceholderText(":student/{id} a :Student ; :name {name} .\nCtrl+Space completes a name.")
        self.source.opens_with, self.target.opens_with = ".", "{:"
        self.editors: dict[str, CodeEditor] = {"id": self.id, "source": self.source, "target": self.target}
        self.messages = {part: Label(wrap=True) for part in self.editors}
        self._last_used, self._is_filling = self.target, False
        for part, editor in self.editors.items():
            editor.setUndoRedoEnabled(False)  # typing goes on the window's list
            editor.changed.connect(partial(self._on_typed, part))
            editor.settled.connect(self.settled)
            editor.focused.connect(partial(setattr, self, "_last_used", editor))
            self.messages[part].hide()
        for editor in (self.source, self.target):
            editor.setMinimumHeight(3 * em())
        self.id.submitted.connect(self.source.setFocus)
        self.setLayout(
            column(
                row(Label("Id", "heading"), (self.id, 1)),
                self.messages["id"],
                row(Label("Source", "heading"), Label("an SQL query", "muted"), None),
                (self.source, 2),
                self.messages["source"],
                row(Label("Target", "heading"), Label("the facts that each row gives", "muted"), None),
                (self.target, 3),
                self.messages["target"],
                spacing=em() // 4,
            )
        )

    def show_draft(self, draft: Draft | None, sheet: Sheet) -> None:
        is_same = bool(draft and self.draft and draft.key == self.draft.key)
        self.draft, self._sheet, self._is_filling = draft, sheet, True
        for editor, text in zip(self.editors.values(), draft.texts if draft else ("", "", ""), strict=True):
            if (old := editor.toPlainText()) != text:
                editor.hide_suggestions()
                editor.setPlainText(text)
                if is_same:  # after an Undo, the cursor is where the text has changed
                    _put_cursor(editor, old, text)
        self._is_filling = False
        self.setEnabled(draft is not None)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        origin = self.draft.origin if self.draft else None
        is_joined = bool(
            self.draft and origin and origin.assertion.parent and self.draft.texts[1:] == (origin.source, origin.target)
        )
        for part, editor in self.editors.items():
            own = [problem for problem in problems if problem.part == part]
            editor.set_marks(problem.mark for problem in own if problem.mark)
            self.messages[part].setToolTip(tooltip("\n".join(problem.text for problem in own[:20])))
            if own:
                more = f" ({counted(len(own) - 1, 'more problem')})" if own[1:] else ""
                self.messages[part].say(" ".join(own[0].text.split())[:_LONGEST_MESSAGE] + more, own[0].colour)
            else:
                self.messages[part].say(_JOINED if is_joined and part == "source" else "", "muted")

    def go_to(self, problem: Problem) -> None:
        editor = self.editors[problem.part]
        editor.go_to(problem.mark) if problem.mark else editor.setFocus()

    def insert_column(self, name: str) -> None:
        """Into the source or the target, whichever was last used."""
        if self.draft:
            editor = self.source if self._last_used is self.source else self.target
            editor.insertPlainText(in_sql(name) if editor is self.source else f"{{{in_template(name)}}}")
            editor.setFocus()

    def _on_typed(self, part: str) -> None:
        text = self.editors[part].toPlainText()
        if self.draft and not self._is_filling and text != getattr(self.draft, part):
            self.draft = replace(self.draft, **{part: text})  # type: ignore[arg-type]
            self.typed.emit(self.draft)

    def _complete_target(self, text: str, position: int) -> Completion:
        guessed = (each.name for table in tables_in(self.source.toPlainText(), self.tables) for each in table.columns)
        others = (draft.target.split(None, 1)[:1] for draft in self._sheet.drafts if draft is not self.draft)
        subjects = (word for words in others for word in words if "{" in word)
        columns, prefixes = self.columns or list(guessed), dict(self._sheet.prefixes)
        return complete_target(text, position, columns, self._context.names, prefixes, subjects)


def _put_cursor(editor: CodeEditor, old: str, new: str) -> None:
    ends = enumerate(zip(reversed(old), reversed(new), strict=False))
    kept = next((length for length, (one, other) in ends if one != other), min(len(old), len(new)))
    cursor = QTextCursor(editor.document())
    cursor.setPosition(utf16_length(new[: len(new) - kept]))
    editor.setTextCursor(cursor)
