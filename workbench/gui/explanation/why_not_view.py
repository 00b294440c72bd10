"""What keeps a row from being an answer, with a button for each set of facts that would make it one."""

from functools import partial

from PySide6.QtWidgets import QPushButton, QScrollArea

from workbench.answering.explaining.why_not import Suggestion, WhyNot
from workbench.gui.context import Context
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, Part, button, column, panel, row
from workbench.logic.edits import Edit
from workbench.logic.plurals import counted
from workbench.project.fact_files import read_fact_edits


class WhyNotView(QScrollArea):
    def __init__(self, context: Context) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Why not")
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self._context = context
        self.add_buttons: list[QPushButton] = []

    def show_why_not(self, found: WhyNot) -> None:
        self.add_buttons = [button("Add", partial(self._add, each), "add") for each in found.suggestions]
        suggested = [*map(str, found.suggestions)]
        parts: list[Part] = []
        for title, entries in found.sections().items():
            role = "fault" if entries is found.failing else "warning" if entries[:1] == found.caveats[:1] else ""
            labels = [Label(self._context.show_caveat(entry), role, wrap=True) for entry in entries[:50]]
            lines: list[Part] = [*labels]
            if entries == suggested and not role:  # the one failing atom can be the one suggestion too
                lines = [row(add, (label, 1)) for add, label in zip(self.add_buttons, labels, strict=True)]
            parts.append(column(Label(title, "heading", wrap=True), *lines, spacing=em() // 5))
        parts += [Label(note, "muted", wrap=True) for note in found.notes]
        if old := self.takeWidget():
            old.deleteLater()  # not at once: one of its buttons may be in the middle of a click
        self.setWidget(panel(column(*parts, None, margin=em(), spacing=em()), "card"))

    def _add(self, suggestion: Suggestion) -> None:
        if project := self._context.project:
            before, count = read_fact_edits(project.directory), counted(len(suggestion.facts), "fact")
            if self._context.edit(f"add {count}", Edit(), (before, before.adding(suggestion.statements))):
                self._context.noted.emit(f"Added {', '.join(suggestion.facts)}.")
