"""What to measure."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QPlainTextEdit, QSpinBox, QWidget

from workbench.answering.planning import HORN_STRATEGIES
from workbench.bench.experiments import (
    DEFAULT_RUNS,
    DEFAULT_STRATEGIES,
    DEFAULT_TIMEOUT,
    EXPERIMENTS,
    PARAMETERS,
    PROJECT,
    read_numbers,
)
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Switch, column, named


class Form(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.experiments = named(QComboBox(), "Experiment")
        for name in EXPERIMENTS:
            self.experiments.addItem("This project's queries" if name == PROJECT else name.capitalize(), name)
        self.scale = Switch("Settings", {"quick": "Quick", "full": "The paper's"})
        self.scale.setToolTip("The quick settings take a minute or two. The paper's can take hours.")
        self.numbers = {name: named(QLineEdit(), name.capitalize()) for name in PARAMETERS}
        self.seed = named(QSpinBox(maximum=1_000_000), "Seed")
        self.strategies = {name: QCheckBox(name) for name in HORN_STRATEGIES}
        for name, box in self.strategies.items():
            box.setChecked(name in DEFAULT_STRATEGIES)
        self.dbs = named(QPlainTextEdit(tabChangesFocus=True), "Databases")
        self.dbs.setToolTip("One on each line, as after --db: sqlite, or a URL such as postgresql://user@host/database")
        self.dbs.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.dbs.setFixedHeight(5 * em())
        self.queries = named(QLineEdit(placeholderText="All"), "Queries")
        self.queries.setToolTip("Their names, with commas between them")
        self.runs = named(QSpinBox(minimum=1, maximum=1_000, value=DEFAULT_RUNS), "Runs")
        self.timeout = named(QSpinBox(minimum=1, maximum=86_400, suffix=" s", value=int(DEFAULT_TIMEOUT)), "Time limit")
        self.matches = QCheckBox("Count the matches")
        self.matches.setChecked(True)

        self._rows = rows = QFormLayout(self)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        rows.addRow("Experiment", self.experiments)
        rows.addRow("Settings", self.scale)
        for name, field in self.numbers.items():
            rows.addRow(EXPERIMENTS[name].axis, field)
        rows.addRow("Seed", self.seed)
        rows.addRow("Strategies", column(*self.strategies.values(), spacing=em() // 4))
        for each in (self.dbs, self.queries, self.runs, self.timeout):
            rows.addRow(each.accessibleName(), each)
        rows.addRow("", self.matches)
        self.experiments.currentIndexChanged.connect(self._show_settings)
        self.scale.changed.connect(self._show_settings)
        self._show_settings()

    @property
    def experiment(self) -> str:
        return str(self.experiments.currentData())

    def choose(self, experiment: str) -> None:
        self.experiments.setCurrentIndex(self.experiments.findData(experiment))

    def set_virtual(self, is_virtual: bool) -> None:
        """The filter needs a stored model."""
        self.strategies["filter"].setDisabled(is_virtual)

    def options(self) -> dict[str, Any]:
        """The keywords of `benchmark`."""
        options = {
            "db": _items(self.dbs.toPlainText(), "\n"),
            "strategies": [name for name, box in self.strategies.items() if box.isChecked() and box.isEnabled()],
            "queries": _items(self.queries.text(), ","),
            "runs": self.runs.value(),
            "timeout": self.timeout.value(),
            "matches": self.matches.isChecked(),
        }
        if self.experiment == PROJECT:
            return options
        numbers = {name: read_numbers(field.text(), name.capitalize()) for name, field in self.numbers.items()}
        return {**options, **numbers, "seed": self.seed.value()}

    def _show_settings(self) -> None:
        experiment, is_generated = EXPERIMENTS[self.experiment], self.experiment != PROJECT
        for name, numbers in (experiment.full if self.scale.choice == "full" else experiment.quick).items():
            self.numbers[name].setText(", ".join(map(str, numbers)))
            self.numbers[name].setCursorPosition(0)
        for widget in (self.scale, *self.numbers.values(), self.seed):
            self._rows.setRowVisible(widget, is_generated)
        usual = "sqlite" if is_generated else "The project's own"
        self.dbs.setPlaceholderText(f"{usual}\nOr list them, one a line")


def _items(text: str, separator: str) -> list[str] | None:
    return [item for part in text.split(separator) if (item := part.strip())] or None
