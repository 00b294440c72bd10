"""Importing, with a live preview of how each file will be read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from workbench.answering.stored_fact import show_fact
from workbench.formats.tables import LAYOUTS, Preview, PreviewRow, TableOptions
from workbench.gui.context import Context
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, column, named, panel, row
from workbench.gui.widgets.grid import Cell, Grid, GridRow, GridSource
from workbench.gui.widgets.task_dialog import TaskDialog
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.importing import ImportSummary
from workbench.project.sources import is_table

_ENCODINGS = (
    "utf-8",
    "utf-16",
    "cp1252",
    "iso-8859-1",
    "iso-8859-15",
    "cp1250",
    "cp1251",
    "mac-roman",
    "shift_jis",
    "gb18030",
)
_CHOICES: dict[str, Mapping[Any, str]] = {
    "encoding": {name: name for name in _ENCODINGS},
    "separator": {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar"},
    "header": {True: "Yes", False: "No"},
    "layout": LAYOUTS,
}
_MAX_WARNINGS = 6


class ImportDialog(TaskDialog):
    def __init__(self, parent: QWidget, context: Context, files: Sequence[Path], warnings: Sequence[str] = ()) -> None:
        super().__init__(parent, context, "Import data", "Import")
        assert context.project is not None
        self._project = context.project
        self._options = {file: self._project.options_of(file) for file in files}
        self._warnings = list(warnings)
        self._previewing = Latest(context.tasks)
        self.files = named(QComboBox(), "File to preview")
        self.files.addItems([file.name for file in files])
        self.choices = {option: named(QComboBox(), option.capitalize()) for option in _CHOICES}
        self.predicate = named(QLineEdit(), "Class or property")
        self.grid, self.notes = Grid("Preview", context.tasks), Label(wrap=True)
        self._settings = panel(self._settings_layout())
        heading = (
            Label(f"{counted(len(files), 'file')}. Preview of", "heading")
            if files[1:]
            else Label("Preview of", "heading")
        )
        self.resize(parent.window().size() * 0.8)
        self._heading = panel(row(heading, (self.files, 1)))
        self.set_form(column(self._heading, self._settings, (self.grid, 1), self.notes), resizable=True)
        self.files.currentIndexChanged.connect(self._show_file)
        self.predicate.textEdited.connect(self._correct)
        self.finished.connect(self._previewing.drop)
        self._show_file()

    def start(self) -> None:
        options: dict[Path, TableOptions | None] = dict(self._options)
        self.run("Importing", lambda progress: self._project.import_each(options, progress), self._imported)

    def _settings_layout(self) -> QGridLayout:
        layout = QGridLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        for option, box in self.choices.items():
            box.addItem("Detect", None)
            for value, title in _CHOICES[option].items():
                box.addItem(title, value)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.currentIndexChanged.connect(self._correct)
        for place, field in enumerate([*self.choices.values(), self.predicate]):
            layout.addWidget(Label(field.accessibleName(), "muted"), 0, place)
            layout.addWidget(field, 1, place)
        return layout

    @property
    def _file(self) -> Path:
        return list(self._options)[self.files.currentIndex()]

    def _show_file(self) -> None:
        options = self._options[self._file]
        self._settings.setVisible(is_table(self._file))
        for option, box in self.choices.items():
            with QSignalBlocker(box):
                if (value := getattr(options, option)) is not None and box.findData(value) < 0:
                    box.addItem(str(value), value)
                box.setCurrentIndex(0 if value is None else box.findData(value))
        self.predicate.setText(options.predicate or "")
        self._preview()

    def _correct(self) -> None:
        chosen = {option: box.currentData() for option, box in self.choices.items()}
        self._options[self._file] = replace(
            TableOptions(**chosen), predicate=self.predicate.text().strip() or None, afresh=True
        )
        self._preview()

    def _preview(self) -> None:
        file, options = self._file, self._options[self._file]

        def work(progress: Progress) -> tuple[Preview, Names]:
            return self._project.preview(file, options), self._project.document.current(progress).names

        self._previewing.start(
            None, work, lambda found: self._previewed(*found), lambda error: self.notes.say(str(error), "fault")
        )

    def _previewed(self, preview: Preview, names: Names) -> None:
        for option, box in self.choices.items():
            value = getattr(preview.detected, option)
            is_detected = value is not None and box.currentIndex() == 0
            box.setItemText(0, f"{_CHOICES[option].get(value, value)} (detected)" if is_detected else "Detect")
        self.predicate.setPlaceholderText(preview.detected.predicate or "")
        self.predicate.setEnabled(preview.detected.layout not in ("classes", "properties"))
        width = max([len(preview.header), *(len(line.cells) for line in preview.rows)])
        headers = [*preview.header, *(f"Column {number + 1}" for number in range(len(preview.header), width))]
        rows = [_row(line, width, names) for line in preview.rows]
        first = "Line" if is_table(self._file) else "Statement"
        source = GridSource([first, "Makes", *headers], len(rows), lambda indices: [rows[index] for index in indices])
        self.grid.show_source(source, "The file has no rows to show.")
        self.start_button.setEnabled(preview.error is None)
        problems = sum(line.problem is not None for line in preview.rows)
        faults = [str(preview.error)] if preview.error else []
        faults += [f"{counted(problems, 'row')} here would stop the import."] if problems else []
        self.notes.say(
            "\n".join([*faults, *[*preview.warnings, *self._warnings][:_MAX_WARNINGS]]),
            "fault" if faults else "warning",
        )

    def _imported(self, summary: ImportSummary) -> None:
        self.context.note_new_sources()
        rows = [GridRow([Cell(name, icon="good"), Cell(f"{count:,}")], name) for name, count in summary.facts.items()]
        self.grid.show_source(
            GridSource(["Source", "Facts"], len(summary.facts), lambda indices: [rows[i] for i in indices]), ""
        )
        doubts = [
            *([] if summary.consistent else ["The data is now inconsistent. Project > Check shows why."]),
            *summary.warnings,
        ]
        more = [f"And {counted(len(doubts) - _MAX_WARNINGS, 'more warning')}."] if doubts[_MAX_WARNINGS:] else []
        self.notes.say("\n".join([*doubts[:_MAX_WARNINGS], *more]), "warning")
        self.message.say(
            f"Imported {counted(sum(summary.facts.values()), 'fact')} from {counted(len(summary.facts), 'file')}.",
            "good",
        )
        for widget in (self._settings, self._heading, self.start_button):
            widget.hide()
        self.cancel_button.setText("Close")
        self.cancel_button.setDefault(True)
        self.cancel_button.setFocus()


def _row(line: PreviewRow, width: int, names: Names) -> GridRow:
    if line.problem:
        made = Cell(" ".join(line.problem.split("\n")), "fault", "fault")
    else:
        made = Cell(
            ", ".join(show_fact(fact[:3], names) for fact in line.facts) or "nothing", "good" if line.facts else "muted"
        )
    cells = [*map(Cell, line.cells), *[Cell("")] * (width - len(line.cells))]
    return GridRow([Cell(str(line.line), "muted"), made, *cells], line, "fault_tint" if line.problem else "")
