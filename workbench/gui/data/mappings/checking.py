"""Checks the mapping that is shown, in the background: against its source's schema, the ontology, and the rows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from PySide6.QtCore import QObject, QTimer, Signal

from workbench.errors import CancelledError, WinnowError
from workbench.gui.context import Context
from workbench.gui.data.mappings.drafts import Draft, Sheet
from workbench.gui.data.mappings.open_mapping import OpenMapping
from workbench.gui.data.mappings.problems import Problem, placed, read_sheet
from workbench.gui.tasks import Latest
from workbench.logic.expressions import Class, DataProperty, Entity, ObjectProperty
from workbench.logic.mapping_parts import CLASS, DATA_PROPERTY, OBJECT_PROPERTY, written_predicates
from workbench.logic.names import Names
from workbench.logic.schemas import TableInfo
from workbench.logic.vocabulary import TYPE, is_schema_vocabulary
from workbench.progress import Progress
from workbench.project.mappings import mapping_tools

_MILLISECONDS_AFTER_TYPING = 600
_KINDS: dict[str, type[Entity]] = {CLASS: Class, OBJECT_PROPERTY: ObjectProperty, DATA_PROPERTY: DataProperty}


@dataclass(frozen=True)
class _Found:
    sheet: Sheet | None = None
    problems: dict[Draft | None, list[Problem]] = field(default_factory=dict)  # under None, those of the whole
    unknown: Sequence[Entity] = ()  # the classes and properties that the ontology lacks
    is_whole: bool = True


class Checker(QObject):
    checked = Signal()
    connected = Signal()  # `tables` or `failure`

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context = context
        self.mapping: OpenMapping | None = None
        self.tables: Sequence[TableInfo] | None = None  # None unless the source has answered
        self.failure: WinnowError | None = None  # why it has not
        self._db = ""
        self._quick, self._in_rows = _Found(), _Found()
        self._connecting, self._checking, self._reading = (Latest(context.tasks) for _ in range(3))
        self._pause = QTimer(self, singleShot=True, interval=_MILLISECONDS_AFTER_TYPING)
        self._pause.timeout.connect(self.check)

    @property
    def state(self) -> str:
        """How far the mapping has been checked as it is now: "", "stopped", "typed", "schema" or "rows"."""
        sheet = self.mapping.sheet if self.mapping else Sheet()
        if self._quick.sheet is not sheet:
            return ""
        if not self._quick.is_whole:
            return "stopped"
        return "typed" if self.tables is None else "rows" if self._in_rows.sheet is sheet else "schema"

    @property
    def unknown(self) -> Sequence[Entity]:
        return self._quick.unknown if self.state else ()

    def problems_of(self, draft: Draft | None) -> list[Problem]:
        """Errors first. What was found of another version of it does not count."""
        found = [*self._quick.problems.get(draft, ()), *self._in_rows.problems.get(draft, ())]
        return sorted(dict.fromkeys(found), key=lambda problem: not problem.is_error)

    def problems(self) -> Iterator[tuple[Draft | None, Problem]]:
        known = self._quick.problems.keys() | self._in_rows.problems.keys()
        for draft in (None, *self.mapping.sheet.drafts) if self.mapping and known else ():
            if draft in known:
                yield from ((draft, problem) for problem in self.problems_of(draft))

    def follows(self, mapping: OpenMapping | None) -> bool:
        return mapping is self.mapping and (mapping is None or mapping.info.source_db == self._db)

    def follow(self, mapping: OpenMapping | None) -> None:
        """Look at its source again, and then at it."""
        db = mapping.info.source_db if mapping else ""
        for task in (self._connecting, self._checking):
            task.drop()
        self._in_rows = _Found()
        if not self.follows(mapping):
            self._reading.drop()
            self.mapping, self._db, self._quick = mapping, db, _Found()
            self.tables = self.failure = None
            self.connected.emit()
            self.checked.emit()
        if mapping and (project := self._context.project):
            self._connecting.start(
                "Reading the schema",
                lambda progress: mapping_tools.schema(project, db, progress),
                lambda tables: self._answered(tables, None),
                lambda error: self._answered(None, error),
            )

    def check_soon(self) -> None:
        self._checking.drop()
        self._pause.start()

    def check(self, in_rows: bool = False) -> None:
        self._pause.stop()
        if (mapping := self.mapping) is None or (project := self._context.project) is None:
            return
        name, sheet, db, is_connected = mapping.name, mapping.sheet, self._db, self.tables is not None
        outline = self._context.outline
        warnings = mapping.disk.file.mapping.warnings if mapping.disk.file else ()

        def work(progress: Progress) -> _Found:
            assertions, typed = read_sheet(sheet)
            problems = defaultdict[Draft | None, list[Problem]](list, typed.items())
            whole = replace(sheet.mapping(assertions, name), warnings=warnings)
            for each in (
                mapping_tools.validate(project, name, db, whole, progress, in_rows=in_rows) if is_connected else ()
            ):
                draft, is_error = sheet.drafts[each.line - 1] if each.line else None, each.severity == "error"
                problems[draft].append(placed(each.cause, is_error, draft) if draft else Problem(each.cause, is_error))
            doubted = (each for each in assertions if sheet.drafts[each.line - 1] in problems)
            used = sorted(written_predicates(sheet.mapping(doubted, name))) if outline and is_connected else ()
            unknown = [_KINDS[kind](iri) for iri, kind in used if outline and _is_unknown(iri, outline.names)]
            return _Found(sheet, dict(problems), unknown)

        def done(found: _Found) -> None:
            if in_rows and found.is_whole:
                self._in_rows = found
            if not in_rows or found.sheet is mapping.sheet:
                self._quick = found
            self.checked.emit()

        def failed(error: WinnowError) -> None:
            if not isinstance(error, CancelledError):
                done(_Found(sheet, {None: [Problem(f"The mapping could not be checked. {error}")]}, is_whole=False))
            elif not self.state:
                done(_Found(sheet, is_whole=False))

        if in_rows:
            self._checking.drop()
        (self._reading if in_rows else self._checking).start(
            "Checking the rows" if in_rows else "Checking the mapping", work, done, failed
        )

    def _answered(self, tables: Sequence[TableInfo] | None, failure: WinnowError | None) -> None:
        self.tables, self.failure = tables, failure
        self.connected.emit()
        self.check()


def _is_unknown(iri: str, names: Names) -> bool:
    return not (iri in names.classes or iri in names.properties or iri == TYPE or is_schema_vocabulary(iri))
