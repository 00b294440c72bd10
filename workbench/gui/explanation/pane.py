"""An explanation that follows the project: after an edit, the same question is asked again."""

from collections.abc import Callable
from typing import TypeAlias

from PySide6.QtWidgets import QStackedWidget, QWidget

from workbench.answering.explaining.why import Explanation
from workbench.answering.explaining.why_not import WhyNot
from workbench.answering.reading import Reading
from workbench.errors import WinnowError
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.explanation.justification_view import JustificationView
from workbench.gui.explanation.why_not_view import WhyNotView
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, Notice, button, column, panel, row, tool
from workbench.gui.workspace import Pane
from workbench.logic.plurals import counted

Asking: TypeAlias = Callable[[Reading, int], Explanation | WhyNot]  # it takes the number of justifications


class ExplanationPane(Pane):
    def __init__(self, context: Context, hint: str) -> None:
        super().__init__(context)
        self.statement, self.detail = Label(role="heading", wrap=True), Label(role="muted", wrap=True)
        self.why, self.why_not = JustificationView(context), WhyNotView(context)
        self.position, self.more = Label(role="muted"), button("Find another", self._find_another)
        self.back = command("Previous justification", self, lambda: self._turn(-1), "previous")
        self.forward = command("Next justification", self, lambda: self._turn(1), "next")
        self.doubt = Notice("Show the conflicts", lambda: context.requested.emit("health", "conflicts"))
        self._paging = panel(row(self.position, tool(self.back), tool(self.forward), self.more))
        self._stack, self._nothing = QStackedWidget(), QWidget()
        for widget in (self._nothing, self.why, self.why_not):
            self._stack.addWidget(widget)
        top = row((column(self.statement, self.detail, spacing=1), 1), self._paging)
        self.setLayout(column(top, self.doubt, (self._stack, 1)))
        self.task = Latest(context.tasks)
        self.found: Explanation | None = None
        self._hint, self._strategy, self._limit, self._index = hint, "auto", 1, 0
        self._asking: Asking | None = None
        context.model_changed.connect(self.invalidate)
        context.outdated.connect(self._mark_stale)
        self.ask(None)

    def ask(self, asking: Asking | None, strategy: str = "auto") -> None:
        self._asking, self._strategy, self._limit, self._index = asking, strategy, 1, 0
        self.task.drop()
        self._say("" if asking else self._hint, "muted")
        self.invalidate()

    def fill(self) -> None:
        if (asking := self._asking) and self.context.status:
            limit = self._limit
            self.detail.say("Explaining… Esc cancels.", "muted")
            work = self.context.reading(lambda reading: asking(reading, limit), self._strategy)
            self.task.start("Explaining", work, self._show, self._failed)

    def _show(self, found: Explanation | WhyNot) -> None:
        explanation = found if isinstance(found, Explanation) else found.doubted
        self._say(found.statement, "heading")
        if explanation is None:
            assert isinstance(found, WhyNot)
            self.why_not.show_why_not(found)
            self._stack.setCurrentWidget(self.why_not)
            return
        self.found, count = explanation, len(explanation.justifications)
        notes = ["No other was found."] * (0 < count < self._limit and not explanation.all_listed)
        self.detail.say(" ".join([*explanation.notes[:3], *notes]))
        if explanation.conflicts:
            self.doubt.say(f"In conflict: {' with '.join(fact.text for fact in explanation.conflicts[0].facts)}.")
        if count:
            self._stack.setCurrentWidget(self.why)
            self._paging.show()
            self.more.setEnabled(count == self._limit and not explanation.all_listed)
            self._index = min(self._index, count - 1)
            self._turn(0)

    def _turn(self, by: int) -> None:
        if (found := self.found) and (count := len(found.justifications)):
            self._index = (self._index + by) % count
            self.why.show_justification(shown := found.justifications[self._index])
            size = f"{counted(len(shown.facts), 'fact')}, {counted(len(shown.axioms), 'axiom')}"
            self.position.setText(f"{size} · {self._index + 1} of {count}{'' if found.all_listed else ' so far'}")
            for action in (self.back, self.forward):
                action.setEnabled(count > 1)

    def _find_another(self) -> None:
        self._limit, self._index = self._limit + 1, self._limit
        self.fill()

    def _say(self, text: str, role: str) -> None:
        self.found = None
        self.statement.say(text, role)
        self.detail.say("")
        self.doubt.say("")
        self._paging.hide()
        self._stack.setCurrentWidget(self._nothing)
        self.why.show_justification(None)

    def _failed(self, error: WinnowError) -> None:
        headline, _, detail = str(error).partition("\n")
        self._say(headline, "fault")
        self.detail.say(detail, "muted")

    def _mark_stale(self) -> None:
        self.task.drop()
        if self._asking:
            self.detail.say("The ontology or the data has changed. This follows as soon as the model has.", "warning")
