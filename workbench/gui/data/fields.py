"""Fields for an option that is guessed until the user chooses it. Each shows the guess, and None stands for it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker, QStringListModel, Qt
from PySide6.QtWidgets import QComboBox, QCompleter, QLineEdit, QWidget

from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, column, panel


class Choice(QComboBox):
    def __init__(self, name: str, titles: Mapping[Any, str], chosen: Callable[[Any], object]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMinimumWidth(7 * em())
        self.setMaximumWidth(26 * em())
        self._titles: Mapping[Any, str] = {}
        self.addItem("Detect", None)
        self.offer(titles)
        self.currentIndexChanged.connect(lambda: chosen(self.currentData()))

    def offer(self, titles: Mapping[Any, str]) -> None:
        if titles != self._titles:
            self._titles, value = titles, self.currentData()
            with QSignalBlocker(self):
                self.model().removeRows(1, self.count() - 1)
                for key, title in titles.items():
                    self.addItem(title, key)
            self.show_chosen(value)

    def show_chosen(self, value: Any) -> None:
        with QSignalBlocker(self):
            if value is not None and self.findData(value) < 0:
                self.addItem(str(value), value)
            self.setCurrentIndex(0 if value is None else self.findData(value))

    def show_guess(self, value: Any) -> None:
        is_guessed = value is not None and self.currentIndex() == 0
        self.setItemText(0, f"{self._titles.get(value, value)} (detected)" if is_guessed else "Detect")


class Entry(QLineEdit):
    def __init__(self, name: str, chosen: Callable[[str | None], object], example: str = "") -> None:
        super().__init__(placeholderText=example)
        self.setAccessibleName(name)
        self._example = example
        self.textChanged.connect(lambda text: chosen(text.strip() or None))

    def offer(self, names: Sequence[str]) -> None:
        completer = QCompleter(QStringListModel(list(names), self), self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.setCompleter(completer)

    def show_chosen(self, value: str | None) -> None:
        if (value or "") != self.text().strip():  # or the cursor would jump while the user types
            with QSignalBlocker(self):
                self.setText(value or "")

    def show_guess(self, value: str | None) -> None:
        self.setPlaceholderText(value or self._example)


def titled(field: QWidget) -> QWidget:
    """The field under its name."""
    return panel(column(Label(field.accessibleName(), "muted"), field, spacing=em() // 5))
