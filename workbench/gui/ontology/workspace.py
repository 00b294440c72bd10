"""The trees on the left; details or the whole text on the right."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QTabWidget

from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.mappings.steps import Place
from workbench.gui.ontology.browser import Browser
from workbench.gui.ontology.changes import Changes
from workbench.gui.ontology.details import Details
from workbench.gui.ontology.imports import Imports
from workbench.gui.ontology.text_view import TextView
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, Notice, Switch, column, local, named, panel, row, split, tool
from workbench.gui.workspace import Workspace
from workbench.logic.axioms import Axiom
from workbench.logic.edits import MAIN
from workbench.logic.expressions import Entity
from workbench.logic.plurals import counted

_REMOVED_KEY, _ADDED_KEY, _ENTRY_KEY, _FILE_KEY = "lines removed", "lines added", "axiom", "edited file"


class OntologyWorkspace(Workspace):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.browser, self.details, self.text = Browser(context), Details(context), TextView(context)
        self.changes = Changes(context, self.browser)
        self.tabs = named(QTabWidget(), "View of the ontology")
        self.tabs.addTab(self.details, "Details")
        self.tabs.addTab(self.text, "Text")
        self.imports = Imports(context)
        self.tabs.addTab(self.imports, "Imports")
        self.missing = Notice("Show the imports", lambda: self.reveal(self.imports))
        self.mapped = Notice(
            "Show the mapping", lambda: context.requested.emit("data", Place(context.yielding_axioms[0]))
        )
        context.mappings_listed.connect(self._follow_mappings)
        self.file = named(QComboBox(), "File that is edited")
        self.file.setToolTip("New axioms go to this file, and the Text tab shows it")
        self.file.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.file.setProperty("role", "corner")
        self.file.setMaximumWidth(16 * em())
        self._file_choice = panel(row(Label("Edit in", "muted"), self.file))
        self.notation = Switch("Notation", {"manchester": "Manchester", "dl": "DL"})
        self.notation.choose(context.notation)
        self.tabs.setCornerWidget(panel(row(self._file_choice, self.notation, spacing=em())))
        self.setLayout(
            column(
                self.missing,
                self.mapped,
                (split("ontology", context.preferences, {self.browser: 28, self.tabs: 72}), 1),
                margin=em() * 2 // 3,
            )
        )
        actions = (
            command("Add", self, self.changes.add, "add"),
            command("Rename", self, self.changes.rename, "edit"),
            command("Delete", self, self.changes.delete, "delete"),
        )
        local(self.browser.tree, *actions)
        for action in actions:
            self.browser.tools.addWidget(tool(action))
        self.details.entry.editor.changed.connect(context.edited)
        self.browser.selected.connect(self.details.show_target)
        self.browser.classified.connect(self.details.show_hierarchy)
        self.browser.tree.dropped.connect(self.changes.move)
        self.notation.changed.connect(
            lambda: context.set_display("dl" if self.notation.choice == "dl" else "manchester", context.labels)
        )
        context.display_changed.connect(self._follow_display)
        self.file.activated.connect(self._choose_file)
        for signal in (context.opened, context.ontology_changed, context.file_chosen, self.tabs.currentChanged):
            signal.connect(self._follow_files)
        self._follow_files()

    def add_axiom(self) -> None:
        self.tabs.setCurrentWidget(self.details)
        self.details.stop_replacing()
        self.details.entry.editor.setFocus()

    def reveal(self, target: object) -> None:
        self.tabs.setCurrentWidget(target if isinstance(target, TextView | Imports) else self.details)
        if isinstance(target, Entity):
            self.browser.select(target)
        elif isinstance(target, Axiom):
            self.browser.select(self._subject_of(target))
            self.details.axioms.wanted = target

    def _subject_of(self, axiom: Axiom) -> Entity | None:
        """The first of its names that has a page."""
        members = self.context.outline.members if self.context.outline else {}
        named = [*axiom.entities()][::-1]
        return next((entity for entity in named if entity.iri in members.get(type(entity), ())), None)

    def find_something(self) -> None:
        (self.text.search if self.text.editor.hasFocus() else self.browser.search).take_focus()

    def has_unsaved(self) -> bool:
        return self.text.is_modified

    def unsaved_texts(self) -> dict[str, str]:
        removed, added = self.text.changes()
        texts = {_REMOVED_KEY: "\n".join(removed), _ADDED_KEY: "\n".join(added), _ENTRY_KEY: self.details.entry.text}
        texts[_FILE_KEY] = self.context.file if any(texts.values()) else ""
        return {key: text for key, text in texts.items() if text}

    def recover(self, texts: Mapping[str, str]) -> None:
        self.context.choose_file(texts.get(_FILE_KEY, MAIN))
        self.details.entry.editor.setPlainText(texts.get(_ENTRY_KEY, ""))
        if _REMOVED_KEY in texts or _ADDED_KEY in texts:
            self.text.recover(texts.get(_REMOVED_KEY, "").split("\n"), texts.get(_ADDED_KEY, "").split("\n"))
            self.context.requested.emit("ontology", self.text)

    def _choose_file(self) -> None:
        if self.text.is_modified:
            self.context.noted.emit("Apply or revert the changes to the text first.")
            self.reveal(self.text)
        else:
            self.context.choose_file(self.file.currentData())
        self._follow_files()

    def _follow_files(self) -> None:
        closure = self.context.outline.closure if self.context.outline else None
        self.file.clear()
        for part in closure.parts.values() if closure else ():
            self.file.addItem(part.title, part.name)
        self.file.setCurrentIndex(self.file.findData(self.context.file))
        self._file_choice.setVisible(self.file.count() > 1)
        missing = len(closure.missing) if closure else 0
        text = f"{counted(missing, 'import')} could not be loaded, so answers may be incomplete." if missing else ""
        self.missing.say(text, with_button=self.tabs.currentWidget() is not self.imports)

    def _follow_mappings(self) -> None:
        names = ", ".join(self.context.yielding_axioms)
        self.mapped.say(names and f"More axioms come from {names}. Queries use them, but they are not shown here.")

    def _follow_display(self) -> None:
        with QSignalBlocker(self.notation):
            self.notation.choose(self.context.notation)
