"""The whole ontology as text, one axiom a line. Applying it is one edit like any other."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtCore import QTimer
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from workbench.formats.axioms import Notation, TextEdit, ontology_text, read_text_edit
from workbench.formats.completion import complete_axiom
from workbench.gui.context import Context
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, SearchField, button, column, row
from workbench.gui.widgets.code_editor import CodeEditor, Mark
from workbench.gui.widgets.syntax import axiom_colours
from workbench.gui.workspace import Pane
from workbench.logic.edits import Changes
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.plurals import counted
from workbench.project.outline import Outline

_LINES_AT_ONCE = 500
_HINT = "One axiom a line. Nothing changes until you apply it."


_Changes = tuple[list[str], list[str]]  # the lines taken out, and those put in


@dataclass(frozen=True)
class _Base:
    """What the text was made from."""

    outline: Outline
    notation: Notation
    file: str

    @property
    def ontology(self) -> Ontology:
        return self.outline.closure.among_others(self.file)


class TextView(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.editor = CodeEditor(
            "Ontology text", axiom_colours, lambda text, at: complete_axiom(text, at, self._names()), whole_text=False
        )
        self.editor.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.search = SearchField("Find in the text")
        self.message = Label(_HINT, "muted", wrap=True)
        self.apply_button, self.revert_button = (
            button("Apply", self.apply, role="primary"),
            button("Revert", self.revert),
        )
        self.setLayout(
            column(self.search, (self.editor, 1), row((self.message, 1), self.revert_button, self.apply_button))
        )
        self._base: _Base | None = None
        self._lines: list[str] = []  # as made from the base
        self._carried: _Changes = ([], [])  # not applied yet, and on their way into a new text
        self._pending: list[str] = []  # lines still to be put in, last first
        self._scroll = 0
        self._loader = QTimer(self, interval=0)
        self._loader.timeout.connect(self._load_more)
        self._task, self._writing = Latest(context.tasks), Latest(context.tasks)
        self.editor.settled.connect(lambda: self._read(self._reviewed) if self.is_modified else None)
        self.editor.changed.connect(lambda: context.edited.emit() if self.is_modified else None)
        self.editor.modificationChanged.connect(self._enable)
        self.search.returnPressed.connect(self._find)
        for signal in (context.ontology_changed, context.display_changed, context.file_chosen):
            signal.connect(self.invalidate)
        context.opened.connect(self._reset)
        self._enable()

    @property
    def is_modified(self) -> bool:
        return any(self._carried) or (self.editor.document().isModified() and not self.editor.isReadOnly())

    def changes(self) -> _Changes:
        """As lines, they can be carried into the text of an ontology that has moved on."""
        if any(self._carried) or not self.is_modified:
            return self._carried
        now, before = dict.fromkeys(self.editor.toPlainText().split("\n")), set(self._lines)
        return [line for line in self._lines if line and line not in now], [
            line for line in now if line and line not in before
        ]

    def recover(self, removed: list[str], added: list[str]) -> None:
        self._carried = [*filter(None, removed)], [*filter(None, added)]

    def fill(self) -> None:
        if (outline := self.context.outline) is not None:
            base = _Base(outline, self.context.notation, self.context.file)
            # A changed line would not be found again in another notation.
            base = replace(base, notation=self._base.notation) if self._base and self.is_modified else base
            if self._base and self._base.file != base.file and self.is_modified:
                # Its file is no longer imported. The changes must not be carried into another one.
                self.message.say(f"{self._base.file} is no longer imported, so this cannot be applied.", "fault")
            elif base != self._base:
                self._writing.start(
                    "Writing the text",
                    lambda progress: ontology_text(base.ontology, outline.names, base.notation, progress).split("\n"),
                    lambda lines: self._load(base, lines),
                )

    def apply(self, then: Callable[[], object] = lambda: None) -> None:
        """`then` is called unless the text has problems."""

        file = self._base.file if self._base else self.context.file

        def commit(found: TextEdit) -> None:
            self._reviewed(found)
            if found.problems:
                self.context.requested.emit("ontology", self)
                self.editor.go_to(Mark.at(found.problems[0]))
                return
            self.editor.document().setModified(False)
            if not self.context.edit("edit the text", Changes({file: found.edit})):
                self.revert()  # comments and respellings are not kept, so they must not stay on show
            self.message.say(_HINT, "muted")
            then()

        if not self.is_modified:
            then()
        elif any(self._carried) or self._base is None or self._base.outline is not self.context.outline:
            self.context.requested.emit("ontology", self)
            self.context.noted.emit("The ontology has changed under the text. Look it over, and try again.")
        else:
            self._read(commit, self.context.tasks.start)

    def revert(self) -> None:
        self._base, self._carried = None, ([], [])
        self.editor.document().setModified(False)
        self.context.edited.emit()
        self.invalidate()

    def _read(self, then: Callable[[TextEdit], None], start: Callable[..., object] | None = None) -> None:
        if (base := self._base) and not self._pending:
            outline, text = base.outline, self.editor.toPlainText()
            work = lambda progress: read_text_edit(base.ontology, outline.names, base.notation, text, progress)  # noqa: E731
            self._task.drop()
            (start or self._task.start)(None, work, then)

    def _reviewed(self, found: TextEdit) -> None:
        self.editor.set_marks(map(Mark.at, found.problems))
        if found.problems:
            first, more = found.problems[0], len(found.problems) - 1
            self.message.say(
                f"Line {first.line}: {first.cause}" + (f" ({counted(more, 'more problem')})" if more else ""), "fault"
            )
            return
        new = ", ".join(self._names().show(entity.iri) for entity in found.new[:8])
        change = f"Adds {counted(len(found.edit.added), 'axiom')} and removes {len(found.edit.removed):,}."
        self.message.say(f"{change} New names: {new}." if new else change, "warning" if new else "muted")

    def _load(self, base: _Base, lines: list[str]) -> None:
        self._carried = removed, added = self.changes()
        self._base, self._lines, self._scroll = base, lines, self.editor.verticalScrollBar().value()
        gone = set(removed)
        self._pending = [*(line for line in lines if line not in gone), *added][::-1]
        self.editor.setReadOnly(True)
        self.editor.setUndoRedoEnabled(False)
        self.editor.clear()
        self.editor.set_marks([])
        self.message.say(_HINT, "muted")
        self._loader.start()
        self._load_more()

    def _load_more(self) -> None:
        """A piece at a time, so that a long text never stops the window."""
        lines = [self._pending.pop() for _ in range(min(_LINES_AT_ONCE, len(self._pending)))]
        end = QTextCursor(self.editor.document())
        end.movePosition(QTextCursor.MoveOperation.End)
        is_first = self.editor.document().isEmpty()
        end.insertText("\n".join(lines) + "\n" * bool(self._pending))
        if is_first:
            self.editor.moveCursor(QTextCursor.MoveOperation.Start)
        if not self._pending:
            self._loader.stop()
            self.editor.setUndoRedoEnabled(True)
            self.editor.document().setModified(any(self._carried))
            self.editor.setReadOnly(False)
            self.editor.verticalScrollBar().setValue(self._scroll)
            self._carried = [], []
            self._enable()

    def _find(self) -> None:
        if not self.editor.find(self.search.text()):
            self.editor.moveCursor(QTextCursor.MoveOperation.Start)
            self.editor.find(self.search.text())

    def _names(self) -> Names:
        return self._base.outline.names if self._base else Names()

    def _enable(self) -> None:
        for widget in (self.apply_button, self.revert_button):
            widget.setEnabled(self.is_modified)

    def _reset(self) -> None:
        self._loader.stop()
        self._pending = []
        self._base, self._carried = None, ([], [])
        self.editor.setReadOnly(True)
        self.editor.clear()
        self.editor.document().setModified(False)
