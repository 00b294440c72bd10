"""The first rows of the assertion that is being typed, and the facts that they give."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Qt, Signal

from workbench.errors import CancelledError, InputError, WinnowError
from workbench.gui.context import Context
from workbench.gui.data.mappings.drafts import Draft, Sheet
from workbench.gui.data.mappings.problems import Problem, placed, said
from workbench.gui.tasks import Latest
from workbench.gui.widgets.grid import Cell, Grid, GridRow, GridSource
from workbench.logic.mappings import LogicalTable
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import STANDARD_PREFIXES
from workbench.project.mappings import mapping_tools
from workbench.project.mappings.mapping_tools import AssertionPreview, Sample

ROWS = 50


class Preview(QObject):
    changed = Signal()  # `problems`, `columns` or `summary`

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context, self.task = context, Latest(context.tasks)
        self.facts, self.rows = Grid("Facts of the first rows", context.tasks), Grid("First rows", context.tasks)
        self.facts.setTextElideMode(Qt.TextElideMode.ElideMiddle)  # IRIs differ at their ends
        self.problems: list[Problem] = []  # of `draft`
        self.draft: Draft | None = None
        self.summary = ""
        self._sample: tuple[LogicalTable, Sample] | None = None
        self._made: AssertionPreview | None = None
        self._sheet, self._in_full = Sheet(), False

    @property
    def columns(self) -> Sequence[str]:
        return self._sample[1].columns if self._sample else ()

    def say(self, text: str) -> None:
        """In place of rows."""
        self.task.drop()
        self._sample, self.draft = None, None
        self.rows.show_source(None, text)
        self._finish(None, text)

    def show_in_full(self, in_full: bool) -> None:
        self._in_full = in_full
        if self._made:
            self._finish(self._made, "", self.problems)

    def start(self, db: str, sheet: Sheet, draft: Draft) -> None:
        """Typing in the target does not fetch the rows again."""
        if (project := self._context.project) is None:
            return
        if not (table := draft.table).sql:
            self.say("Type a query, or double-click a table.")
            return
        if self.draft is None or self.draft.key != draft.key:  # another's facts must not pass for its own
            self.say("Reading…")
        self.task.drop()
        self.draft, self.problems, self._sheet = draft, [], sheet

        def sampled(sample: Sample) -> None:
            self._sample = table, sample
            self.rows.show_source(sample_source(sample), "The query has no rows.")
            make_facts()

        def make_facts() -> None:
            try:
                assertion = draft.assertion(sheet.prefixes)
            except InputError:
                self._finish(None, "The facts are shown once the target is complete.")
                return
            self.task.start(
                "Previewing",
                lambda progress: mapping_tools.preview(project, db, sheet.mapping((), ""), assertion, progress, ROWS),
                lambda made: self._finish(made, ""),
                lambda error: self._failed(error, draft, is_of_source=False),
            )

        if self._sample and self._sample[0] == table:
            make_facts()
        else:
            self.task.start(
                "Previewing",
                lambda progress: mapping_tools.sample(project, db, table, progress, ROWS),
                sampled,
                lambda error: self._failed(error, draft, is_of_source=True),
            )

    def _failed(self, error: WinnowError, draft: Draft, is_of_source: bool) -> None:
        problems = [placed(said(error, draft), True, draft, is_of_source)] if isinstance(error, InputError) else []
        text = "The preview was cancelled." if isinstance(error, CancelledError) else str(error)
        text = f"The error below the {problems[0].part} stops the preview." if problems else text
        if is_of_source:
            self._sample = None
            self.rows.show_source(None, text)
        self._finish(None, text, problems)

    def _finish(self, made: AssertionPreview | None, text: str, problems: Sequence[Problem] = ()) -> None:
        self._made, self.problems, self.summary = made, list(problems), ""
        if made is None:
            self.facts.show_source(None, text)
        else:
            names = Names(prefixes={} if self._in_full else {**STANDARD_PREFIXES, **dict(self._sheet.prefixes)})
            rows = _fact_rows(made, names)
            headers = ["Row", "Subject", "Property", "Object or class"]
            self.facts.show_source(GridSource(headers, len(rows), _picker(rows)), "The query has no rows.")
            first = "the first " * (len(made.rows) == ROWS)
            facts = counted(sum(len(row.facts) for row in made.rows), "fact")
            self.summary = f"{facts} from {first}{counted(len(made.rows), 'row')}"
        self.changed.emit()


def sample_source(sample: Sample) -> GridSource:
    null = Cell("NULL", "muted", italic=True)
    rows = [GridRow([null if text is None else Cell(text) for text in row], row) for row in sample.rows]
    return GridSource(sample.columns, len(rows), _picker(rows))


def _picker(rows: Sequence[GridRow]) -> Callable[[Sequence[int]], list[GridRow]]:
    return lambda indices: [rows[index] for index in indices]


def _fact_rows(made: AssertionPreview, names: Names) -> list[GridRow]:
    namespaces, nothing = sorted(names.prefixes.items(), key=lambda entry: -len(entry[1])), Cell("")

    def cell(term: Term) -> Cell:
        """Character for character: `%28` and `(` make two individuals."""
        if isinstance(term, Literal | BlankNode):
            return Cell(names.show(term), "good" if isinstance(term, Literal) else "")
        short = (f"{prefix}:{term[len(start) :]}" for prefix, start in namespaces if start and term.startswith(start))
        return Cell(next(short, f"<{term}>"))

    rows = []
    for number, row in enumerate(made.rows, 1):
        place = Cell(str(number), "muted")
        for predicate, subject, object_ in row.facts:
            rest = [Cell("a", "muted"), cell(predicate)] if object_ is None else [cell(predicate), cell(object_)]
            rows.append(GridRow([place, cell(subject), *rest], row))
        rows += (
            GridRow([place, Cell("No IRI", "fault", "fault"), nothing, Cell(text)], row, "fault_tint")
            for text in row.problems
        )
        if not row.facts and not row.problems:
            nulls = ", ".join(name for name, text in zip(made.columns, row.cells, strict=True) if text is None)
            cause = f"NULL in {nulls}" if nulls else "A value does not fit its type"
            rows.append(GridRow([place, Cell("No fact", "muted", italic=True), nothing, Cell(cause, "muted")], row))
    return rows
