"""What else a check finds: unsatisfiable classes, axioms that are not used, and terms that only the data has."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTreeWidgetItem

from workbench.answering.report import Findings, make_findings
from workbench.gui.context import Context
from workbench.gui.data.mappings.modes import StoredOnly
from workbench.gui.icons import icon
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Listing, Notice, column
from workbench.gui.widgets.wrapping import Wrapping, wrapped
from workbench.gui.workspace import Pane
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.edits import Edit
from workbench.logic.plurals import counted
from workbench.logic.vocabulary import NOTHING

_MAX_LISTED = 500  # under one heading
_NOTHING_FOUND = "Every class can have instances, every axiom is used, and the ontology has every term of the {}data."


class _Line(NamedTuple):
    text: str
    remark: str = ""
    request: tuple[str, object] | None = None  # a workspace, and what it should show
    reason: str = ""  # why the axiom in `text` is not used


class FindingsPane(Pane):
    counted = Signal(int)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.list = Listing("Findings", ["", ""], "")
        self.list.setRootIsDecorated(True)
        self._wrapping = Wrapping(self.list)
        self.undeclared = Notice("Add them to the ontology", self._declare)
        self.stored_only = StoredOnly(context, "the mapped terms are checked in the Mappings tab, and not here.")
        self.setLayout(column(self.stored_only, self.undeclared, (self.list, 1)))
        self._requests: dict[QTreeWidgetItem, tuple[str, object]] = {}
        self._missing: Collection[owl.Entity] = ()
        self._task = Latest(context.tasks)
        self.list.itemActivated.connect(self._follow)
        for signal in (context.model_changed, context.display_changed):
            signal.connect(self.invalidate)

    def fill(self) -> None:
        if self.context.status:
            self._task.start("Checking", self.context.reading(make_findings), self._show, lambda _: None)

    def _show(self, found: Findings) -> None:
        show, self._requests, self._missing = self.context.names.show, {}, found.missing
        unsatisfiable = [
            _Line(show(iri), "double-click to see why", ("health", ax.SubClassOf(owl.Class(iri), owl.Class(NOTHING))))
            for iri in found.unsatisfiable[:_MAX_LISTED]
        ]
        ignored = [
            _Line(self.context.show(each.axiom), each.extent, ("ontology", each.axiom), each.reason)
            for each in found.ignored[:_MAX_LISTED]
        ]
        missing = [
            _Line(
                show(entity.iri), counted(told, "fact"), ("data", (entity.iri, 1 if type(entity) is owl.Class else 2))
            )
            for entity, told in list(found.missing.items())[:_MAX_LISTED]
        ]
        self.list.clear()
        self.list.say_if_empty(_NOTHING_FOUND.format("stored " * bool(self.context.virtual_mappings)))
        self._section("Unsatisfiable classes", "fault", unsatisfiable, len(found.unsatisfiable))
        self._section("Axioms that are not used in full", "warning", ignored, len(found.ignored))
        self._section("Terms of the data that the ontology lacks", "warning", missing, len(found.missing))
        self._section("Other remarks", "warning", [*map(_Line, found.remarks[:_MAX_LISTED])], len(found.remarks))
        terms = counted(len(found.missing), "term")
        self.undeclared.say(f"The data has {terms} that the ontology lacks. Nothing follows from them." * bool(missing))
        self.counted.emit(len(found.unsatisfiable) + len(found.ignored) + len(found.missing) + len(found.remarks))

    def _section(self, title: str, icon_name: str, lines: Sequence[_Line], total: int) -> None:
        if not lines:
            return
        self.list.addTopLevelItem(heading := QTreeWidgetItem([f"{title} ({total:,})"]))
        heading.setIcon(0, icon(icon_name))
        more = [_Line(f"and {total - len(lines):,} more, which winnow check lists")] * (total > len(lines))
        for text, remark, request, reason in (*lines, *more):
            heading.addChild(item := wrapped(text, "axiom" if reason else "sentence", reason))
            item.setText(1, remark)
            self._requests |= {item: request} if request else {}
        heading.setExpanded(True)

    def _follow(self, item: QTreeWidgetItem) -> None:
        if item in self._requests:
            self.context.requested.emit(*self._requests[item])

    def _declare(self) -> None:
        declarations = tuple(map(ax.Declaration, self._missing))
        self.context.edit(f"declare {counted(len(declarations), 'term')}", Edit(declarations))
