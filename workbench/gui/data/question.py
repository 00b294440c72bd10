"""Asks how an ambiguous date or number is meant."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFrame, QPushButton

from workbench.formats.tables import DATE_ORDERS, AmbiguityError
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, button, row


class Question(QFrame):
    def __init__(self, answered: Callable[[AmbiguityError, str], object]) -> None:
        """`answered` gets the question, and the value chosen for its option."""
        super().__init__()
        self.setProperty("role", "notice")
        self._answered = answered
        self._error: AmbiguityError | None = None
        self.label = Label(wrap=True)
        self.answers: list[QPushButton] = [button("", partial(self._answer, n)) for n in range(len(DATE_ORDERS))]
        self.setLayout(row((self.label, 1), *self.answers, margin=em() // 2))
        self.hide()

    def ask(self, error: AmbiguityError | None) -> None:
        self._error = error
        self.setVisible(error is not None)
        if error is None:
            return
        self.label.setText(f'Which is meant? In {error.unit} {error.line}, column "{error.column}": {error.cause}')
        meanings = list(error.choices.values())
        for number, answer in enumerate(self.answers):
            answer.setVisible(number < len(meanings))
            answer.setText(meanings[number] if number < len(meanings) else "")

    def _answer(self, number: int) -> None:
        if error := self._error:
            self.ask(None)
            self._answered(error, list(error.choices)[number])
