"""The trees on the left; details or the whole text on the right."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabWidget

from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.ontology.browser import Browser
from workbench.gui.ontology.changes import Changes
from workbench.gui.ontology.details import Details
from workbench.gui.ontology.text_view import TextView
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Switch, column, local, named, split, tool
from workbench.gui.workspace import Workspace
from workbench.logic.expressions import Entity

_REMOVED_KEY, _ADDED_KEY, _ENTRY_KEY = "lines removed", "lines added", "axiom"


class OntologyWorkspace(Workspace):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.browser, self.details, self.text = Browser(context), Details(context), TextView(context)
        self.changes = Changes(context, self.browser)
        self.tabs = named(QTabWidget(), "View of the ontology")
        self.tabs.addTab(self.details, "Details")
        self.tabs.addTab(self.text, "Text")
        self.notation = Switch("Notation", {"manchester": "Manchester", "dl": "DL"})
        self.notation.choose(context.notation)
        self.tabs.setCornerWidget(self.notation)
        self.setLayout(
            column(split("ontology", context.preferences, {self.browser: 28, self.tabs: 72}), margin=em() * 2 // 3)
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
        self.browser.tree.dropped.connect(self.changes.move)
        self.notation.changed.connect(
            lambda: context.set_display("dl" if self.notation.choice == "dl" else "manchester", context.labels)
        )
        context.display_changed.connect(self._follow_display)

    def add_axiom(self) -> None:
        self.tabs.setCurrentWidget(self.details)
        self.details.stop_replacing()
        self.details.entry.editor.setFocus()

    def reveal(self, target: object) -> None:
        self.tabs.setCurrentWidget(self.text if target is self.text else self.details)
        if isinstance(target, Entity):
            self.browser.select(target)

    def find_something(self) -> None:
        (self.text.search if self.text.editor.hasFocus() else self.browser.search).take_focus()

    def has_unsaved(self) -> bool:
        return self.text.is_modified

    def unsaved_texts(self) -> dict[str, str]:
        removed, added = self.text.changes()
        texts = {_REMOVED_KEY: "\n".join(removed), _ADDED_KEY: "\n".join(added), _ENTRY_KEY: self.details.entry.text}
        return {key: text for key, text in texts.items() if text}

    def recover(self, texts: Mapping[str, str]) -> None:
        self.details.entry.editor.setPlainText(texts.get(_ENTRY_KEY, ""))
        if _REMOVED_KEY in texts or _ADDED_KEY in texts:
            self.text.recover(texts.get(_REMOVED_KEY, "").split("\n"), texts.get(_ADDED_KEY, "").split("\n"))
            self.context.requested.emit("ontology", self.text)

    def _follow_display(self) -> None:
        with QSignalBlocker(self.notation):
            self.notation.choose(self.context.notation)
