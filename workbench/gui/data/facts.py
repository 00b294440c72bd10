"""The browser of told and inferred facts, with adding and deleting single ones."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox

from workbench.answering.facts import Facts, Selection, find_facts, predicates_with_facts
from workbench.answering.reading import Reading
from workbench.answering.stored_fact import StoredFact
from workbench.errors import InputError
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.mappings.modes import StoredOnly
from workbench.gui.data.mappings.steps import Place
from workbench.gui.tasks import Latest
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, SearchField, Switch, column, local, named, row, tool
from workbench.gui.widgets.entry import Entry
from workbench.gui.widgets.grid import Cell, Grid, GridRow, GridSource
from workbench.gui.workspace import Pane
from workbench.logic.edits import Edit
from workbench.logic.fact_edits import FactEdits
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.terms import Literal
from workbench.progress import Progress
from workbench.project import editing
from workbench.project.fact_files import read_fact_edits

_MAX_LISTED = 50_000
_MAX_DELETED = 1_000
_Predicate = tuple[str, int]


class FactBrowser(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.predicates = named(QComboBox(maxVisibleItems=20), "Class or property")
        self.predicates.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.predicates.setMinimumContentsLength(18)
        self.search = SearchField("Name contains")
        self.search.setMaximumWidth(14 * em())
        self.which = Switch("Facts", {"all": "All", "told": "Told", "inferred": "Inferred"})
        self.grid, self.count = Grid("Facts", context.tasks), Label(role="muted")
        self.grid.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # IRIs and places in files differ at their ends
        hint = "Such as Student(ann), takesCourse(ann, logic) or age(ann, 21)"
        self.entry = Entry("Add a fact", hint, lambda: context.names, self._add, editing.typed_fact)
        self.stored_only = StoredOnly(context, "this list lacks the mapped facts. Queries have them.")
        self.predicate: _Predicate | None = None
        self._listed: list[_Predicate] = []
        self._task = Latest(context.tasks)
        delete = command("Delete", self, self.delete_selected, "delete")
        why = command("Why?", self, self._explain, "why")
        self.grid.activated.connect(self._explain)
        self._wanted: StoredFact | None = None  # only its subject's facts are listed, until the search is changed
        self.search.textEdited.connect(self._forget_wanted)
        self.to_mapping = command("Show its mapping assertion", self, self._show_assertion, "mapping")
        local(self.grid, why, delete, command("Show in the model", self, self._show_in_model, "model"), self.to_mapping)
        self.grid.current_changed.connect(lambda: self.to_mapping.setVisible(self._assertion() is not None))
        top = row(
            Label("Facts", "heading"),
            self.count,
            None,
            self.which,
            self.predicates,
            self.search,
            tool(why),
            tool(delete),
        )
        self.setLayout(column(top, self.stored_only, (self.grid, 1), self.entry))
        for signal in (self.search.settled, self.which.changed, context.model_changed):
            signal.connect(self.invalidate)
        self.predicates.currentIndexChanged.connect(lambda index: self.show_predicate([None, *self._listed][index]))
        context.outdated.connect(lambda: self.count.setText("out of date"))
        context.opened.connect(self._reset)

    def show_predicate(self, predicate: _Predicate | None) -> None:
        self.predicate, self._wanted = predicate, None
        self.invalidate()

    def show_fact(self, fact: StoredFact) -> None:
        with QSignalBlocker(self.search), QSignalBlocker(self.which):
            self.search.setText(self.context.names.show(fact.terms[0]))
            self.which.choose("all")
        self.predicate, self._wanted = None, fact
        self.invalidate()

    def fill(self) -> None:
        if self.context.status is None:
            return
        selection = Selection(self.predicate, containing=self.search.text().strip(), which=self.which.choice)
        if self._wanted and self.search.text():
            selection = selection._replace(about=self._wanted.terms[:1], containing="")

        def look(reading: Reading) -> tuple[Facts, Names, dict[_Predicate, str]]:
            titles = predicates_with_facts(reading)
            if selection.predicate:
                titles.setdefault(selection.predicate, reading.names.show(selection.predicate[0]))
            return find_facts(reading, selection, _MAX_LISTED), reading.names, titles

        def failed(error: Exception) -> None:
            self.grid.show_source(None, str(error))

        self._task.start("Finding facts", self.context.reading(look), lambda found: self._show(*found), failed)

    def delete_selected(self) -> None:
        if (project := self.context.project) is None:
            return

        def work(rows: Iterable[GridRow]) -> tuple[int, Edit, tuple[FactEdits, FactEdits]]:
            facts = list(dict.fromkeys(row.value.statement for row in rows if row.value.told))
            if len(facts) > _MAX_DELETED:
                raise InputError(
                    f"At most {_MAX_DELETED:,} facts are deleted at once.", hint="Remove or edit their source."
                )
            outline, before = project.document.outline(Progress()), read_fact_edits(project.directory)
            with project.reading() as reading:
                edit, after = editing.deletion(reading, outline, before, facts)
            return len(facts), edit, (before, after)

        def done(found: tuple[int, Edit, tuple[FactEdits, FactEdits]]) -> None:
            if not self.context.edit(f"delete {counted(found[0], 'fact')}", *found[1:]):
                self.context.noted.emit("Select a told fact to delete. An inferred one goes when its causes do.")

        self.grid.with_rows("Deleting", True, work, done)

    def _add(self, text: str) -> None:
        if project := self.context.project:
            fact, before = editing.typed_fact(text, self.context.names), read_fact_edits(project.directory)
            self.context.edit("add a fact", Edit(), (before, before.adding([fact])))

    def _show(self, facts: Facts, names: Names, titles: dict[_Predicate, str]) -> None:
        with QSignalBlocker(self.predicates):
            if list(titles) != self._listed or not self.predicates.count():
                self._listed = list(titles)
                self.predicates.clear()
                self.predicates.addItems(["Any class or property", *titles.values()])
            self.predicates.setCurrentIndex([None, *self._listed].index(self.predicate))

        def pick(indices: Sequence[int]) -> list[GridRow]:
            return [_row(fact, names) for fact in facts.pick(indices)]

        empty = "No such facts are stored." if self.context.virtual_mappings else "No such facts."
        self.grid.show_source(GridSource(["Subject", "Property", "Object or class", "Origin"], facts.kept, pick), empty)
        self.count.setText(f"{facts.kept:,}" if facts.whole else f"the first {facts.kept:,}")
        if (wanted := self._wanted) and (rows := self.grid.rows):
            self._task.start(None, lambda _: _place(wanted, facts, rows.order), self._select)

    def _select(self, place: int | None) -> None:
        if place is not None:
            self.grid.selectRow(place)
            self.grid.setFocus()

    def _forget_wanted(self) -> None:
        self._wanted = None

    def _explain(self) -> None:
        if self.grid.rows and (found := self.grid.rows.row_at(max(0, self.grid.currentIndex().row()))):
            self.context.requested.emit("health", found.value)

    def _show_in_model(self) -> None:
        if self.grid.rows and (found := self.grid.rows.row_at(max(0, self.grid.currentIndex().row()))):
            self.context.requested.emit("model", found.value.terms[0])

    def _assertion(self) -> Place | None:
        place = self.grid.currentIndex().row()
        found = self.grid.rows.row_at(place) if self.grid.rows and place >= 0 else None
        return Place.of(found.value, self.context.mappings) if found else None

    def _show_assertion(self) -> None:
        if place := self._assertion():
            self.context.requested.emit("data", place)

    def _reset(self) -> None:
        self.predicate = self._wanted = None
        self.search.clear()
        self.entry.reset()
        self.count.clear()
        self.grid.show_source(None, "")


def _place(wanted: StoredFact, facts: Facts, order: Sequence[int]) -> int | None:
    listed = enumerate(facts.pick(order)) if max(order, default=0) < facts.kept else iter(())
    return next((place for place, fact in listed if fact.statement == wanted.statement), None)


def _row(fact: StoredFact, names: Names) -> GridRow:
    subject, *rest = fact.terms
    predicate = names.show(fact.predicate)
    if rest:
        said = [Cell(predicate), Cell(names.show(rest[0]), "good" if isinstance(rest[0], Literal) else "")]
    else:
        said = [Cell("is a", "muted"), Cell(predicate)]
    return GridRow(
        [Cell(names.show(subject)), *said, Cell(fact.origin, "muted" if fact.told else "accent", italic=not fact.told)],
        fact,
    )
