"""The assertions on the left, the source's tables on the right, and between them the one that is edited."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.mappings.assertion_form import AssertionForm
from workbench.gui.data.mappings.assertion_list import AssertionList
from workbench.gui.data.mappings.checking import Checker
from workbench.gui.data.mappings.drafts import Change, Draft, Sheet, free_id
from workbench.gui.data.mappings.lower_tabs import LowerTabs
from workbench.gui.data.mappings.open_mapping import OpenMapping
from workbench.gui.data.mappings.preview import Preview
from workbench.gui.data.mappings.problems import Problem, typing_problems
from workbench.gui.data.mappings.schema_browser import SchemaBrowser
from workbench.gui.data.mappings.starting import draft_for
from workbench.gui.data.mappings.steps import Step
from workbench.gui.widgets.basics import Label, SearchField, column, local, panel, row, split, tool
from workbench.logic.plurals import counted
from workbench.logic.schemas import TableInfo


class Editor(QWidget):
    def __init__(self, context: Context, checker: Checker) -> None:
        super().__init__()
        self._context, self._checker = context, checker
        self.mapping: OpenMapping | None = None
        self.list, self.search, self.count = AssertionList(), SearchField("Id, SQL or target"), Label(role="muted")
        self.form, self.schema, self.preview = AssertionForm(context), SchemaBrowser(), Preview(context)
        self.below = LowerTabs(context, checker, self.preview)
        self._previewed: tuple[object, ...] = ()
        self._shown = Sheet()
        self.add_action = command("Add", self, self.add, "add")
        self.copy_action = command("Duplicate", self, self.duplicate, "copy")
        self.delete_action = command("Delete", self, self.delete, "delete")
        actions = self.add_action, self.copy_action, self.delete_action
        local(self.list, *actions)
        top = row(Label("Assertions", "heading"), None, *map(tool, actions), spacing=0)
        middle = split("assertion", context.preferences, {self.form: 52, self.below: 48}, vertical=True)
        panes = {panel(column(top, self.search, (self.list, 1), self.count)): 21, middle: 57, self.schema: 22}
        self.setLayout(column(split("mappings", context.preferences, panes)))
        self.list.chosen.connect(self._choose)
        self.list.activated.connect(lambda: self.form.source.setFocus())
        self.search.settled.connect(self._list)
        self.form.typed.connect(self._typed)
        self.form.settled.connect(self._review)
        self.preview.changed.connect(self._show_own_problems)
        self.below.again.triggered.connect(self._preview_again)
        self.below.problems.chosen.connect(self.go_to)
        self.schema.table_chosen.connect(self.below.show_table)
        self.schema.table_activated.connect(self.add_for)
        self.schema.column_activated.connect(self.form.insert_column)
        checker.checked.connect(self._checked)
        checker.connected.connect(self._connected)

    def show_mapping(self, mapping: OpenMapping | None) -> None:
        """Also after each change to it."""
        if mapping is not self.mapping:
            self.mapping = mapping
            self.search.clear()
            self.below.hide_table()
        elif mapping and mapping.sheet is not self._shown:
            self._checker.check_soon()
        prefixes = self._shown.prefixes
        self._shown = sheet = mapping.sheet if mapping else Sheet()
        draft = sheet.find(mapping.current) if mapping else None
        if mapping and draft is None and sheet.drafts:  # its neighbour takes the place of a deleted one
            listed = list(self.list.rows.drafts[max(0, self.list.currentIndex().row()) :])
            listed += reversed(self.list.rows.drafts)
            kept = {each.key: each for each in sheet.drafts}
            draft = next((kept[each.key] for each in listed if each.key in kept), sheet.drafts[0])
            mapping.current = draft.key
        is_typed = draft is not None and draft is self.form.draft and prefixes == sheet.prefixes
        self.form.show_draft(draft, sheet)
        self._list()
        if not is_typed:
            self._review()

    def go_to(self, draft: Draft, problem: Problem) -> None:
        self._choose(draft.key)
        self.form.go_to(problem)

    def go_to_part(self, part: str) -> None:
        self.form.go_to(next((each for each in self._own_problems() if each.part == part), Problem("", part=part)))

    def add(self) -> None:
        self._insert("add an assertion", [Draft("assertion", "", "")])
        self.form.source.setFocus()

    def add_for(self, table: TableInfo) -> None:
        if mapping := self.mapping:
            self._insert("add an assertion", [draft_for(table, self.schema.tables, mapping.sheet, self._context.names)])
            self.below.leave_table()
            self.form.target.setFocus()

    def duplicate(self) -> None:
        if drafts := self.list.selected():
            self._insert(f"duplicate {counted(len(drafts), 'assertion')}", [Draft(*d.texts, d.origin) for d in drafts])

    def delete(self) -> None:
        if (mapping := self.mapping) and (keys := {draft.key for draft in self.list.selected()}):
            changes = [Change(at, draft, None) for at, draft in enumerate(mapping.sheet.drafts) if draft.key in keys]
            self._do(f"delete {counted(len(keys), 'assertion')}", changes[::-1])

    def _insert(self, title: str, drafts: Sequence[Draft]) -> None:
        """After the one that is shown."""
        if mapping := self.mapping:
            known = mapping.sheet.drafts
            place = next((at for at, draft in enumerate(known, 1) if draft.key == mapping.current), len(known))
            taken = [draft.id for draft in known]
            for draft in drafts:
                taken.append(free_id(draft.id, taken))
            named = (replace(draft, id=name) for draft, name in zip(drafts, taken[len(known) :], strict=True))
            self._do(title, [Change(at, None, draft) for at, draft in enumerate(named, place)])

    def _do(self, title: str, changes: Sequence[Change]) -> None:
        if self.mapping:
            self._context.undo.push(Step(title, self._context, self.mapping, changes))

    def _typed(self, draft: Draft) -> None:
        if self.mapping and (old := self.mapping.sheet.find(draft.key)):
            self._do("edit an assertion", [Change(self.mapping.sheet.drafts.index(old), old, draft)])
            self.below.leave_table()

    def _choose(self, key: int) -> None:
        if self.mapping and self.mapping.current != key:
            self.mapping.current = key
            self.below.leave_table()
            self.show_mapping(self.mapping)

    def _list(self) -> None:
        """The one that is shown stays listed, whatever the filter."""
        mapping, words = self.mapping, self.search.text().casefold().split()
        drafts, current = (mapping.sheet.drafts, mapping.current) if mapping else ((), None)
        listed = [
            draft
            for draft in drafts
            if not words or draft.key == current or all(map("\n".join(draft.texts).casefold().__contains__, words))
        ]
        problems = list(self._checker.problems())
        icons = {draft.key: problem.colour for draft, problem in reversed(problems) if draft}
        unsaved = {draft.key for draft in mapping.sheet.unlike(mapping.saved)} if mapping else set()
        self.list.empty_text = "No assertions yet. Double-click a table to start one."
        self.list.show_drafts(listed, icons, unsaved)
        self.list.select(current)
        self.count.setText(f"{len(listed):,} of " * bool(words) + counted(len(drafts), "assertion"))
        self.below.count_problems(len(problems), any(problem.is_error for _, problem in problems))
        for action in (self.copy_action, self.delete_action):
            action.setEnabled(bool(listed))

    def _review(self) -> None:
        """Once typing has paused, or another draft is shown."""
        mapping, draft, checker = self.mapping, self.form.draft, self._checker
        is_connected = checker.mapping is mapping and checker.tables is not None
        wanted = (draft, self._shown.prefixes, is_connected, bool(checker.failure))
        if wanted != self._previewed:
            self._previewed = wanted
            if mapping and draft and is_connected:
                self.preview.start(mapping.info.source_db, mapping.sheet, draft)
            elif draft:
                self.preview.say("There is no preview until the source answers." if checker.failure else "Connecting…")
            else:
                self.preview.say("")
        self._show_own_problems()

    def _preview_again(self) -> None:
        self._previewed = ()
        self.preview.say("")
        self._review()

    def _own_problems(self) -> list[Problem]:
        if (draft := self.form.draft) is None:
            return []
        found = [*typing_problems(draft, self._shown.prefixes), *self._checker.problems_of(draft)]
        if self.preview.draft == draft:
            parts = {problem.part for problem in found if problem.is_error}
            found += [problem for problem in self.preview.problems if problem.part not in parts]
        return sorted(dict.fromkeys(found), key=lambda problem: not problem.is_error)

    def _show_own_problems(self) -> None:
        self.form.columns = self.preview.columns
        self.form.show_problems(self._own_problems())

    def _checked(self) -> None:
        self._list()
        self._show_own_problems()

    def _connected(self) -> None:
        tables, failure = self._checker.tables, self._checker.failure
        self.form.tables = tables or ()
        waiting = "The source has not answered." if failure else "Connecting…"
        self.schema.show_tables(tables or (), waiting if tables is None else "The database has no tables.")
        self._preview_again()
