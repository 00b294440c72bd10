"""The ontology's `owl:imports`: the file of each, or why it is missing and what can be done."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QTreeWidgetItem

from workbench.errors import CancelledError, InputError, WinnowError
from workbench.gui.context import Context
from workbench.gui.icons import icon
from workbench.gui.tasks import Latest
from workbench.gui.widgets import dialogs
from workbench.gui.widgets.basics import Label, Listing, button, column, row, tooltip
from workbench.gui.widgets.file_filters import ONTOLOGIES
from workbench.gui.workspace import Pane
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.finding import Import
from workbench.project.project import Project

_HINT = "Changes to the imports are saved at once. Nothing is downloaded unless you click Fetch."


class Imports(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.list = Listing("Imports", ["Import", "File", "Stated in"], "The ontology imports nothing.")
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.message = Label(_HINT, "muted", wrap=True)
        self.locate_button, self.fetch_button = button("Locate…", self._locate), button("Fetch", self._fetch)
        self.fetch_all_button = button("Fetch all missing", lambda: self._fetch_these(None))
        self.remove_button = button("Remove…", self._remove, "delete")
        self.add_file_button = button("Add a file…", self._add_file, "add")
        self.add_iri_button = button("Add an IRI…", self._add_iri, "add")
        mending = (self.locate_button, self.fetch_button, self.fetch_all_button)
        tools = row(*mending, None, self.add_file_button, self.add_iri_button, self.remove_button)
        self.setLayout(column((self.list, 1), self.message, tools))
        self._imports: list[Import] = []
        self._task = Latest(context.tasks)
        self.list.itemSelectionChanged.connect(self._follow)
        context.tasks.changed.connect(self._enable)
        for signal in (context.ontology_changed, context.opened):
            signal.connect(self.invalidate)
        self._follow()

    def fill(self) -> None:
        before, closure = self._selected(), self.context.outline.closure if self.context.outline else None
        self.list.clear()
        self._imports = list(closure.imports) if closure else []
        titles = {part.file: part.title for part in closure.parts.values()} if closure else {}
        for each in self._imports:
            item = QTreeWidgetItem([each.iri, titles[each.file] if each.file else "missing", titles[each.importer]])
            item.setIcon(0, icon("good" if each.file else "warning"))
            item.setToolTip(0, tooltip(each.iri))
            item.setToolTip(1, tooltip(str(each.file or each.cause)))
            self.list.addTopLevelItem(item)
        same = [n for n, each in enumerate(self._imports) if before and each.iri == before.iri]
        missing = [n for n, each in enumerate(self._imports) if each.file is None]
        if (chosen := same or missing) and (item_ := self.list.topLevelItem(chosen[0])):
            self.list.setCurrentItem(item_)
        self._follow()

    def _selected(self) -> Import | None:
        return next((self._imports[self.list.indexOfTopLevelItem(item)] for item in self.list.selectedItems()), None)

    def _follow(self) -> None:
        if (chosen := self._selected()) is None:
            self.message.say(_HINT, "muted")
        elif chosen.file is None:
            self.message.say(chosen.cause, "warning")
        else:
            self.message.say(f"Found by {chosen.found_by}: {chosen.file}", "muted")
        self._enable()

    def _enable(self) -> None:
        chosen, is_idle = self._selected(), not self._task.running
        fetchable = [each for each in self._imports if each.file is None and each.address]
        for widget, is_possible in (
            (self.locate_button, chosen is not None),
            (self.remove_button, chosen is not None),
            (self.fetch_button, chosen in fetchable),
            (self.fetch_all_button, bool(fetchable)),
            (self.add_file_button, self.context.outline is not None),
            (self.add_iri_button, self.context.outline is not None),
        ):
            widget.setEnabled(is_possible and is_idle)

    def _locate(self) -> None:
        if (chosen := self._selected()) and (file := self._ask_file("Locate the import")):
            self._change("Locating", lambda p, progress: " ".join(p.locate_import(chosen.iri, file, progress=progress)))

    def _fetch(self) -> None:
        if chosen := self._selected():
            self._fetch_these([chosen.iri])

    def _fetch_these(self, iris: list[str] | None) -> None:
        def work(project: Project, progress: Progress) -> str:
            return f"Fetched {counted(len(project.fetch_imports(iris, progress=progress)), 'file')}."

        self._change("Fetching", work)

    def _add_file(self) -> None:
        if file := self._ask_file("Import an ontology"):
            self._add(file)

    def _add_iri(self) -> None:
        def add(text: str) -> None:
            if ":" not in text:
                raise InputError("This is no IRI.", hint="Write one like http://example.org/base.")
            self._add(text)

        dialogs.TextPrompt(self, "Add", "IRI of the ontology to import. It is not downloaded yet.", add)

    def _add(self, what: str | Path) -> None:
        file = self.context.file or None
        self._change("Adding", lambda p, progress: f"Added <{p.add_import(what, file=file, progress=progress)}>.")

    def _remove(self) -> None:
        if (chosen := self._selected()) is None:
            return

        def work(project: Project, progress: Progress) -> str:
            project.remove_import(chosen.iri, file=chosen.importer, progress=progress)
            return f"Removed <{chosen.iri}>."

        question = f"Remove the import <{chosen.iri}> from {chosen.importer.name}? No file is deleted."
        dialogs.choose(self, question, {"Remove": lambda: self._change("Removing", work)})

    def _ask_file(self, title: str) -> Path | None:
        project = self.context.project
        start = str(project.ontology_file.parent) if project and not self.context.untitled else ""
        return Path(file) if (file := QFileDialog.getOpenFileName(self, title, start, ONTOLOGIES)[0]) else None

    def _change(self, title: str, work: Callable[[Project, Progress], str]) -> None:
        def done(note: str) -> None:
            self.context.note_new_sources()
            self.context.noted.emit(note)

        def failed(error: WinnowError) -> None:
            done("")  # some of several may have been fetched
            if not isinstance(error, CancelledError):
                self.context.report(error)

        if project := self.context.project:
            self._task.start(title, lambda progress: work(project, progress), done, failed)
            self._enable()
