"""The Mappings tab: one of the project's mappings in the editor or as text, or the ways to a first one."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QStackedWidget

from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.mappings.actions import MappingActions
from workbench.gui.data.mappings.checking import Checker
from workbench.gui.data.mappings.connect_dialogs import BootstrapDialog, NewMappingDialog, OpenMappingDialog
from workbench.gui.data.mappings.desk import Desk
from workbench.gui.data.mappings.editor import Editor
from workbench.gui.data.mappings.empty import Empty
from workbench.gui.data.mappings.file_text import FileText
from workbench.gui.data.mappings.header import Header
from workbench.gui.data.mappings.open_mapping import OpenMapping
from workbench.gui.data.mappings.steps import Place
from workbench.gui.widgets.basics import Notice, column
from workbench.gui.workspace import Pane
from workbench.project.mappings.source_databases import UntrustedSourceError


class MappingsTab(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.desk, self.checker = Desk(context), Checker(context)
        self.act = act = MappingActions(self, context, self.desk)
        self.mapping: OpenMapping | None = None
        self._wanted: Place | None = None  # until its mapping has been read
        self._wants_text = False
        self.ways = (
            command("New mapping…", self, lambda: NewMappingDialog(self, context)),
            command("Open a mapping…", self, lambda: OpenMappingDialog(self, context)),
            command("Bootstrap from a database…", self, lambda: BootstrapDialog(self, context)),
        )
        self.connect_action = self._command("Change the connection…", act.reconnect)
        self.prefixes_action = self._command("Prefixes…", act.edit_prefixes)
        self.text_action = self._command("Edit the file as text", self._switch_view)
        self.export_action = self._command("Export the mapping…", act.ask_export)
        self.remove_action = self._command("Remove the mapping…", act.remove)
        own = self.connect_action, self.prefixes_action, self.text_action, self.export_action, self.remove_action
        self.header = Header(context, act, self.connect_action, (own, self.ways))
        self.unreadable = Notice("Remove the mapping…", self.remove_action.trigger)
        self.unreachable = Notice("Connect…", self.connect_action.trigger)
        self.as_text = Notice("Back to the assertions", self.text_action.trigger)
        self.empty, self.editor, self.text = Empty(self.ways), Editor(context, self.checker), FileText(context)
        self._stack = QStackedWidget()
        for page in (self.empty, self.editor, self.text):
            self._stack.addWidget(page)
        self.setLayout(column(self.header, self.unreadable, self.unreachable, self.as_text, (self._stack, 1)))
        self.header.chosen.connect(lambda name: self.reveal(Place(name)))
        self.checker.connected.connect(self._show_connection)
        self.desk.listed.connect(self._listed)
        context.model_changed.connect(self.invalidate)
        context.outdated.connect(lambda: self.invalidate() if context.problem else None)
        context.opened.connect(self._reset)
        self._show()

    def reveal(self, place: Place) -> None:
        self._wanted = place
        if mapping := self.desk.mappings.get(place.mapping or ""):
            self._wanted, mapping.current = None, place.key or mapping.key_at(place.line) or mapping.current
            self._wants_text = self._wants_text and mapping is self.mapping and place.key is None
            self._take(mapping)
            if place.part:
                self.editor.go_to_part(place.part)

    def fill(self) -> None:
        self.checker.follow(self.mapping)
        self._show()

    def showEvent(self, event: QShowEvent) -> None:
        self._is_outdated = True  # the database may have changed meanwhile
        super().showEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.editor.preview.task.drop()
        super().hideEvent(event)

    def _command(self, title: str, run: Callable[[OpenMapping], object]) -> QAction:
        return command(title, self, lambda: self.mapping and run(self.mapping))

    def _listed(self) -> None:
        mappings = self.desk.mappings
        if self._wanted and self._wanted.mapping in mappings:
            self.reveal(self._wanted)
        else:
            self._take(self.mapping if self.mapping in mappings.values() else next(iter(mappings.values()), None))

    def _take(self, mapping: OpenMapping | None) -> None:
        if mapping is not self.mapping:
            if self.mapping:
                self.mapping.changed.disconnect(self._show)
            if mapping:
                mapping.changed.connect(self._show)
            self.mapping = mapping
        if not self.checker.follows(mapping):
            self.checker.follow(mapping if self.isVisible() else None)
        self._show()

    def _show(self) -> None:
        mapping = self.mapping
        error = mapping.disk.error if mapping else None
        is_text = bool(mapping and (error or mapping.text is not None or self._wants_text))
        self._stack.setCurrentWidget(self.empty if mapping is None else self.text if is_text else self.editor)
        self.header.setVisible(mapping is not None)
        if mapping:
            self.header.show_mapping(mapping)
        if self.isVisible() or mapping is None:
            self.text.show_mapping(mapping if is_text else None)
        self.editor.show_mapping(None if is_text else mapping)
        self.prefixes_action.setEnabled(not is_text)
        self.text_action.setEnabled(error is None)
        self.text_action.setText("Edit the assertions" if is_text else "Edit the file as text")
        self.unreadable.say(
            "The file cannot be read, so queries lack what it would add. Mend it here, and save." * bool(error)
        )
        self.as_text.say("This is the whole file. Saving it from here keeps its comments." * (is_text and not error))
        self._show_connection()

    def _show_connection(self) -> None:
        failure = self.checker.failure if self.mapping else None
        cause = failure.cause if isinstance(failure, UntrustedSourceError) else str(failure or "").partition("\n")[0]
        self.unreachable.say(cause)

    def _switch_view(self, mapping: OpenMapping) -> None:
        """The two views cannot share edits that are not saved."""
        wants_text = self._stack.currentWidget() is not self.text

        def switch() -> None:
            self._wants_text = wants_text
            self._show()

        def discard() -> None:
            mapping.text = None
            mapping.show(mapping.saved)
            switch()

        self.act.once_saved(mapping, switch, {"Discard": discard})

    def _reset(self) -> None:
        self._wanted, self._wants_text = None, False
