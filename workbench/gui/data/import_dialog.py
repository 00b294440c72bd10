"""Importing, with a live preview of how each file will be read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from workbench.formats.tables import AmbiguityError, ColumnMapping, Preview, TableOptions
from workbench.gui.context import Context
from workbench.gui.data.column_editor import ColumnEditor
from workbench.gui.data.fields import Entry
from workbench.gui.data.preview_rows import FIRST_CELL, in_window, preview_source
from workbench.gui.data.question import Question
from workbench.gui.data.table_form import TableForm
from workbench.gui.tasks import Latest
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, column, named, panel, row, split, tooltip
from workbench.gui.widgets.grid import Cell, Grid, GridRow, GridSource
from workbench.gui.widgets.task_dialog import TaskDialog
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.import_draft import ImportDraft
from workbench.project.importing import ImportSummary
from workbench.project.sources import is_table

_MAX_WARNINGS = 4


class _Table(NamedTuple):
    file: Path
    sheet: str | None


class ImportDialog(TaskDialog):
    def __init__(self, parent: QWidget, context: Context, draft: ImportDraft, warnings: Sequence[str] = ()) -> None:
        super().__init__(parent, context, "Import data", "Import")
        assert context.project is not None
        self._project, self._draft, self._warnings = context.project, draft, list(warnings)
        self._tables = [_Table(file, sheet) for file, sheet in draft.tables]
        self._previewing, self._is_outdated = Latest(context.tasks), False
        self._preview: Preview | None = None
        self._question: AmbiguityError | None = None  # that the import has met, beyond the preview
        self.tables = named(QComboBox(), "Table to preview")
        self.tables.addItems([file.name + (f"  ›  {sheet}" if sheet else "") for file, sheet in self._tables])
        self.included = QCheckBox("Import this sheet")
        self.settings, self.columns = TableForm(), ColumnEditor()
        self.question = Question(self._answer)
        self.grid = Grid("Preview", context.tasks)
        self.faults, self.notes = Label(role="fault", wrap=True), Label(role="warning", wrap=True)
        self.add_terms = QCheckBox("Add the missing terms to the ontology")
        self.skip = QCheckBox("Skip bad rows, and list them in a file")
        count = counted(len(self._tables), "table" if any(sheet for _, sheet in self._tables) else "file")
        heading = Label(f"{count}. Preview of" if self._tables[1:] else "Preview of", "heading")
        self._top = panel(column(row(heading, (self.tables, 1), self.included), self.settings))
        self._bottom = panel(row(self.add_terms, self.skip, None, spacing=2 * em()))
        panes = split("import", context.preferences, {self.columns: 50, self.grid: 50}, vertical=True)
        self.resize(parent.window().size() * 0.9)
        self.set_form(column(self._top, (panes, 1), self.question, self.faults, self.notes, self._bottom), True)
        self.columns.hide()
        self.tables.currentIndexChanged.connect(self._show_table)
        self.included.toggled.connect(self._include)
        self.settings.changed.connect(self._change)
        self.columns.changed.connect(self._map_columns)
        self.columns.selected.connect(self._scroll_to_column)
        self.skip.toggled.connect(self._show_notes)
        self.add_terms.toggled.connect(self._refresh)
        self.finished.connect(self._previewing.drop)
        self._offer_names()
        self._show_table()

    def start(self) -> None:
        self._previewing.drop()
        options = self._draft.options(self.skip.isChecked(), self.add_terms.isChecked())

        def work(progress: Progress) -> ImportSummary | AmbiguityError:
            try:
                return self._project.import_each(options, progress)
            except AmbiguityError as error:
                return error

        self.run("Importing", work, lambda end: self._ask(end) if isinstance(end, Exception) else self._imported(end))

    def worded(self, message: str) -> str:
        return in_window(message)

    @property
    def _table(self) -> _Table:
        return self._tables[self.tables.currentIndex()]

    def _offer_names(self) -> None:
        def work(progress: Progress) -> list[list[str]]:
            names = self._project.document.current(progress).names
            return [sorted(map(names.show, iris)) for iris in (names.classes, names.properties)]

        def offer(found: list[list[str]]) -> None:
            self.settings.predicate.offer([*found[0], *found[1]])
            if isinstance(field := self.columns.fields["property"], Entry):
                field.offer(found[1])

        offering = Latest(self.context.tasks)
        self.finished.connect(offering.drop)
        offering.start(None, work, offer, lambda _: None)  # the preview shows the error

    def _show_table(self) -> None:
        file, sheet = self._table
        self._question = None
        self.settings.setVisible(is_table(file))
        self.settings.set_workbook(sheet is not None)
        self.included.setVisible(sheet is not None and len(self._draft.sheets[file]) > 1)
        with QSignalBlocker(self.included):
            self.included.setChecked(self._draft.includes(file, sheet))
        self.settings.show_options(options := self._draft.of(file, sheet))
        self.columns.show_options(options.columns)
        self._previewing.drop()
        self._refresh()

    def _include(self, is_included: bool) -> None:
        self._draft.include(*self._table, is_included)
        self._show_notes()

    def _map_columns(self, columns: Mapping[str, ColumnMapping] | None) -> None:
        self._change(replace(self._draft.of(*self._table), columns=columns))

    def _change(self, options: TableOptions) -> None:
        self._draft.change(*self._table, options)
        self.settings.show_options(options)
        self.columns.show_options(options.columns)
        self._question = None
        self.message.say("")
        self._refresh()

    def _refresh(self) -> None:
        """One preview at a time, so that typing piles none up."""
        if self._previewing.running:
            self._is_outdated = True
            return
        self._is_outdated, (file, sheet) = False, self._table
        options = self._draft.to_preview(file, sheet, self.add_terms.isChecked())
        unit = "Statement" if not is_table(file) else "Line" if sheet is None else "Row"

        def work(progress: Progress) -> tuple[Preview, GridSource]:
            names = self._project.document.current(progress).names
            preview = self._project.preview(file, options)
            return preview, preview_source(preview, unit, names)

        self._previewing.start(
            None, work, lambda found: self._previewed(*found), lambda error: self.faults.say(str(error))
        )

    def _previewed(self, preview: Preview, source: GridSource) -> None:
        if self._is_outdated:
            self._previewing.drop()
            self._refresh()
            return
        self._preview = preview
        self.settings.show_preview(preview)
        # A mistake in a column's form can leave no columns to show, and has to be mended there.
        if preview.columns or not (preview.error and self.columns.isVisible() and preview.detected.columns):
            self.columns.setVisible(bool(preview.columns))
            self.columns.show_preview(preview)
        self.grid.show_source(source, "There are no rows to show.")
        if self.grid.rows is not None:
            self.grid.rows.dataChanged.connect(self._scroll_to_column, Qt.ConnectionType.SingleShotConnection)
        self._show_notes()

    def _scroll_to_column(self) -> None:
        if self.grid.rows is not None and self.columns.isVisible() and (columns := self.columns.selection):
            self.grid.scrollTo(self.grid.rows.index(max(self.grid.rowAt(0), 0), FIRST_CELL + columns[0].index))

    def _show_notes(self) -> None:
        if (preview := self._preview) is None:
            return
        is_included = self._draft.includes(*self._table)
        self.start_button.setEnabled(not (preview.error and is_included) and not self._draft.is_empty)
        self.question.ask(next((line.question for line in preview.rows if line.question), self._question))
        faults, warnings = [str(preview.error)] if preview.error else [], [*preview.warnings, *self._warnings]
        if problems := sum(bool(line.problem and not line.question) for line in preview.rows):
            outcome = "will be skipped" if self.skip.isChecked() else "would stop the import"
            (warnings if self.skip.isChecked() else faults).insert(0, f"{counted(problems, 'row')} here {outcome}.")
        self.faults.say(in_window("\n".join(faults), self._table.file))
        self._warn([in_window(warning, self._table.file) for warning in warnings])

    def _warn(self, notes: list[str], most: int = _MAX_WARNINGS) -> None:
        more = [f"And {len(notes) - most:,} more: point here to see them."] if notes[most:] else []
        self.notes.say("\n".join([*notes[:most], *more]))
        self.notes.setToolTip(tooltip("\n".join(notes[most : 10 * most])))

    def _ask(self, error: AmbiguityError) -> None:
        self.tables.setCurrentIndex(self._tables.index(_Table(error.path, error.sheet)))
        error.cause = error.cause.removesuffix(" Nothing was imported.")
        self._question = error
        self.question.ask(error)
        self.message.say("Nothing was imported. Answer the question, and import again.", "warning")

    def _answer(self, question: AmbiguityError, value: str) -> None:
        if question.heading is None:
            self.settings.choose(question.option, value)
        else:
            self.columns.choose(question.option, value, question.heading)

    def _imported(self, summary: ImportSummary) -> None:
        self._preview = None
        self.context.edit("add the missing terms", summary.declarations)
        self.context.note_new_sources()
        rows = [GridRow([Cell(name, icon="good"), Cell(f"{count:,}")], name) for name, count in summary.facts.items()]
        self.grid.show_source(
            GridSource(["Source", "Facts"], len(rows), lambda indices: [rows[i] for i in indices]), ""
        )
        conflict = [] if summary.consistent else ["The data is inconsistent. The Health workspace shows why."]
        self._warn([*conflict, *map(in_window, summary.warnings)], most=2 * _MAX_WARNINGS)
        done = f"Imported {counted(sum(summary.facts.values()), 'fact')} from {counted(len(summary.facts), 'file')}."
        added = f" Added {counted(len(summary.added_terms), 'term')} to the ontology." if summary.added_terms else ""
        self.message.say(done + added, "good")
        for widget in (self._top, self.columns, self.question, self.faults, self._bottom, self.start_button):
            widget.hide()
        self.cancel_button.setText("Close")
        self.cancel_button.setDefault(True)
        self.cancel_button.setFocus()
