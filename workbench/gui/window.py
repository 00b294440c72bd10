"""The main window."""

from functools import partial

from PySide6.QtGui import QCloseEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow

from workbench.gui import dialogs
from workbench.gui.context import Context
from workbench.gui.project_actions import ProjectActions
from workbench.gui.query.workspace import QueryWorkspace
from workbench.gui.request import Request
from workbench.gui.status_bar import StatusBar
from workbench.project.resources import examples


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.context = Context(lambda error: dialogs.warn(self, str(error)), self)
        self.project_actions = ProjectActions(self.context, self)
        self.query = QueryWorkspace(self.context)
        self.status = StatusBar(self.context)
        self.setCentralWidget(self.query)
        self.setStatusBar(self.status)
        self.setWindowTitle("Winnow")
        self.resize(1280, 800)
        self._add_menus()
        self.context.opened.connect(self._show_title)

    def follow(self, request: Request) -> None:
        def then() -> None:
            if request.run is not None:
                self.query.run_named(request.run)

        if request.project is not None:
            self.project_actions.open(request.project, request.db, then)
        elif request.example is not None:
            self.project_actions.open_example(request.example, request.db, then)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.context.close()
        super().closeEvent(event)

    def _add_menus(self) -> None:
        actions, menu = self.project_actions, self.menuBar().addMenu("&Project")
        menu.addAction("&New…", QKeySequence(QKeySequence.StandardKey.New), actions.ask_new)
        menu.addAction("&Open…", QKeySequence(QKeySequence.StandardKey.Open), actions.ask_open)
        example_menu = menu.addMenu("Open &example")
        for name, description in examples().items():
            example_menu.addAction(f"{name}: {description}", partial(actions.open_example, name))
        menu.addAction("&Generate LUBM∃…", actions.ask_generate)
        menu.addSeparator()
        for action in (
            menu.addAction("&Import data…", QKeySequence("Ctrl+I"), actions.ask_import),
            menu.addAction("&Check", QKeySequence("Ctrl+K"), actions.check),
        ):
            action.setEnabled(False)
            self.context.opened.connect(partial(action.setEnabled, True))
        menu.addSeparator()
        menu.addAction("&Quit", QKeySequence("Ctrl+Q"), self.close)
        self.menuBar().addMenu("&Query").addActions(self.query.actions())

    def _show_title(self) -> None:
        if project := self.context.project:
            self.setWindowTitle(f"{project.directory.name} — Winnow")
            if project.warnings:
                dialogs.inform(self, "\n\n".join(project.warnings))
