"""A tab for each saved query, and for each new one."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar

from workbench.errors import InputError, WinnowError
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.query.history import History
from workbench.gui.query.page import QueryPage
from workbench.gui.theme import em
from workbench.gui.widgets import dialogs
from workbench.gui.widgets.basics import column, local, named, row, tool
from workbench.gui.workspace import Workspace
from workbench.project.file_names import namesake
from workbench.project.project import Project
from workbench.project.saved_queries import check_name, delete_query, find_query, rename_query

_KEY = "query:"


class QueryWorkspace(Workspace):
    saved = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.tabs, self._stack = named(QTabBar(expanding=False), "Queries"), QStackedWidget()
        self.history = History(context)
        self.pages: dict[str, QueryPage | None] = {}  # a page is made when its tab is first shown
        self.new_action = command("New query", self, self.new, "add")
        rename, delete = (
            command("Rename query…", self, self.ask_rename, "edit"),
            command("Delete query…", self, self.ask_delete, "delete"),
        )
        pin = command("Pin the answers", self, self._on_page(QueryPage.pin), "pin")
        self.commands = [
            self.new_action,
            command("Run", self, self._on_page(QueryPage.run)),
            command("Cancel", self, self._on_page(QueryPage.cancel)),
            command("Step forward", self, self._on_page(lambda page: page.results.matches.picture.step(1))),
            command("Step back", self, self._on_page(lambda page: page.results.matches.picture.step(-1))),
            command("Next query", self, lambda: self._turn(1)),
            command("Previous query", self, lambda: self._turn(-1)),
            pin,
            rename,
            delete,
        ]
        local(self.tabs, rename, delete)
        self.tabs.tabBarDoubleClicked.connect(lambda index: self.ask_rename() if index >= 0 else self.new())
        top = row(self.tabs, tool(self.new_action), None, tool(pin), tool(rename), tool(delete), spacing=2)
        self.setLayout(column(top, (self._stack, 1), margin=em() * 2 // 3))
        self.tabs.currentChanged.connect(self._show_current)
        context.opened.connect(self._reset)
        context.model_changed.connect(self.invalidate)

    @property
    def page(self) -> QueryPage | None:
        return page if isinstance(page := self._stack.currentWidget(), QueryPage) else None

    def new(self, text: str = "", name: str | None = None) -> None:
        self._add_tab(name := name or _free_name("query", self.pages))
        self.reveal(name)
        if page := self.page:
            page.editor.setPlainText(text)

    def run_named(self, query: str) -> None:
        """`query` is the name of a saved query, a file, or the text itself."""
        if (project := self.context.project) is None:
            return
        try:
            self.reveal(query) if query in self.pages else self.new(find_query(query, project.directory)[0])
        except InputError as error:
            self.context.report(error)
            return
        if page := self.page:
            page.results.prefers_matches = True
            page.run()

    def reveal(self, target: object) -> None:
        if isinstance(target, tuple):  # a saved query, and a row to explain
            self.reveal(target[0])
            if (page := self.page) and page.name == target[0]:
                page.explain(target[1])
        elif target in self.pages:
            self.tabs.setCurrentIndex(list(self.pages).index(str(target)))
            if page := self.page:
                page.editor.setFocus()

    def find_something(self) -> None:
        if page := self.page:
            page.results.search.take_focus()

    def has_unsaved(self) -> bool:
        return any(page and page.is_modified for page in self.pages.values())

    def unsaved_texts(self) -> dict[str, str]:
        return {_KEY + name: text for name, text in self.modified_queries().items()}

    def modified_queries(self) -> dict[str, str]:
        return {name: page.text for name, page in self.pages.items() if page and page.is_modified}

    def recover(self, texts: Mapping[str, str]) -> None:
        for key, text in texts.items():
            if (name := key.removeprefix(_KEY)) != key:
                self.reveal(name) if name in self.pages else self.new(name=name)
                if page := self.page:
                    page.editor.replace_text(text)

    def save(self, project: Project) -> None:
        for name, page in self.pages.items():
            if page and page.is_modified:
                if (theirs := self._on_disk(name)).strip() not in ("", page.saved_text.strip(), page.text.strip()):
                    other = _free_name(f"{name[:80]}-theirs", {*self.pages, *project.saved_queries()})
                    project.save_query(other, theirs)
                    dialogs.warn(self, f'Another tool had changed the query "{name}". That version is now "{other}".')
                project.save_query(name, page.text)
                page.saved_text = page.text
        self.fill()
        self._show_titles()
        self.saved.emit()

    def fill(self) -> None:
        """Follow the queries folder."""
        if project := self.context.project:
            for name in [name for name in project.saved_queries() if name not in self.pages]:
                self._add_tab(name)
            for name, page in self.pages.items():
                if page and (text := self._on_disk(name)):
                    page.follow_file(text)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.WindowActivate, QEvent.Type.Show):
            self.fill()
        return super().event(event)

    def _on_disk(self, name: str) -> str:
        """Empty if there is no such file, or none that can be read."""
        file = self.context.project.saved_queries().get(name) if self.context.project else None
        with suppress(InputError):
            return _as_in_an_editor(file) if file else ""
        return ""

    def ask_rename(self) -> None:
        if (page := self.page) is None or (project := self.context.project) is None:
            return

        def rename(name: str) -> None:
            if (name := check_name(name.strip(), self.pages.keys() - {page.name})) != page.name:
                if page.name in project.saved_queries():
                    rename_query(project.directory, page.name, name)
                self.pages = {name if other is page else old: other for old, other in self.pages.items()}
                page.name = name
                self._show_titles()

        dialogs.TextPrompt(self, "Rename", "Name of the query", rename, page.name)

    def ask_delete(self) -> None:
        if (page := self.page) is None or (project := self.context.project) is None:
            return

        def delete() -> None:
            try:
                if page.name in project.saved_queries():
                    delete_query(project.directory, page.name)
            except WinnowError as error:
                self.context.report(error)
                return
            index = list(self.pages).index(page.name)
            del self.pages[page.name]
            self._stack.removeWidget(page)
            page.dispose()
            self.tabs.removeTab(index)
            self.context.edited.emit()
            if not self.pages:
                self.new()

        dialogs.choose(self, f'Delete the query "{page.name}"?', {"Delete": delete}) if page.text.strip() else delete()

    def _on_page(self, act: Callable[[QueryPage], object]) -> Callable[[], None]:
        def run() -> None:
            if self.isVisible() and (page := self.page):
                act(page)

        return run

    def _turn(self, by: int) -> None:
        if self.pages:
            self.tabs.setCurrentIndex((self.tabs.currentIndex() + by) % len(self.pages))

    def _add_tab(self, name: str) -> None:
        self.pages[name] = None
        self.tabs.addTab(name.replace("&", "&&"))

    def _show_current(self, index: int) -> None:
        if index not in range(len(self.pages)) or (project := self.context.project) is None:
            return
        if (page := self.pages[name := list(self.pages)[index]]) is None:
            text, file = "", project.saved_queries().get(name)
            try:
                text = _as_in_an_editor(file) if file else ""
            except InputError as error:
                self.context.report(error)
            page = self.pages[name] = QueryPage(self.context, self.history, name, text)
            page.modified.connect(self._show_titles)
            self._stack.addWidget(page)
        self._stack.setCurrentWidget(page)

    def _show_titles(self) -> None:
        for index, (name, page) in enumerate(self.pages.items()):
            self.tabs.setTabText(index, name.replace("&", "&&") + (" •" if page and page.is_modified else ""))
        self.context.edited.emit()

    def _reset(self) -> None:
        pages, self.pages = self.pages, {}
        for page in filter(None, pages.values()):
            self._stack.removeWidget(page)
            page.dispose()
        while self.tabs.count():
            self.tabs.removeTab(0)
        self.history.load()
        if project := self.context.project:
            for name in project.saved_queries() or ["query-1"]:
                self._add_tab(name)


def _free_name(stem: str, taken: Collection[str]) -> str:
    return next(name for n in count(1) if not namesake(name := f"{stem}-{n}", taken))


def _as_in_an_editor(file: Path) -> str:
    """Which has one kind of line end."""
    return re.sub(r"\r\n?", "\n", find_query(file, file.parent)[0])
