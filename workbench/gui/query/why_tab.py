"""Why a row is an answer or is not, and why a result is empty."""

from PySide6.QtWidgets import QLineEdit, QWidget

from workbench.answering.explaining.why import Explanation, why
from workbench.answering.explaining.why_not import WhyNot, why_empty, why_not
from workbench.answering.planning import SUMMARY
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.answering.summary.explaining import why_by_summary
from workbench.errors import InputError
from workbench.formats.queries.single_terms import UNBOUND, parse_terms
from workbench.gui.context import Context
from workbench.gui.explanation.pane import ExplanationPane
from workbench.gui.query.asked import Asked
from workbench.gui.widgets.basics import Label, button, column, named, row

_HINT = "Double-click an answer to see why it is one, or type a row that is missing."


class WhyTab(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.field, self.problem = named(QLineEdit(), "Row to explain"), Label(role="fault", wrap=True)
        self.button, self.pane = button("Explain", self.submit), ExplanationPane(context, _HINT)
        self.setLayout(column(row((self.field, 1), self.button), self.problem, (self.pane, 1)))
        self.field.returnPressed.connect(self.submit)
        self._question: Question | None = None
        self._strategy = "auto"  # for which all but summary stand
        self.show_run(None)

    def show_run(self, asked: Asked | None) -> None:
        """What is being explained stays while the same query runs again."""
        question = asked.question if asked else None
        strategy = SUMMARY if asked and asked.strategy == SUMMARY else "auto"
        variables = asked.result.variables if asked else ()
        for widget in (self.field, self.button):
            widget.setEnabled(bool(variables))
        self.field.setPlaceholderText(f"A term for {', '.join(f'?{name}' for name in variables)}" if variables else "")
        self.problem.say("")
        is_same = question == self._question and self.field.text()
        before, self._question, self._strategy = self._strategy, question, strategy
        if is_same:
            if strategy != before:  # a row that was missing may be there now
                self.submit()
            return
        self.field.clear()
        if question and not variables:
            self.explain(())
        elif question and asked and not asked.result:
            self.pane.ask(lambda reading, _: why_empty(reading, question), strategy)
        else:
            self.pane.ask(None)

    def explain(self, terms: Row) -> None:
        if (question := self._question) is None:
            return
        explained = why_by_summary if self._strategy == SUMMARY else why

        def asking(reading: Reading, limit: int) -> Explanation | WhyNot:
            found = explained(reading, question, terms, limit)
            return found if found.holds or found.justifications else why_not(reading, question, terms)

        self.field.setText(", ".join(UNBOUND if term is None else self._context.names.show(term) for term in terms))
        self.problem.say("")
        self.pane.ask(asking, self._strategy)

    def submit(self) -> None:
        try:
            self.explain(parse_terms(self.field.text(), self._context.names))
        except InputError as error:
            self.problem.say(f"{error.cause} {error.hint or ''}".strip())
