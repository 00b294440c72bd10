"""The main window: a bar of workspaces, the one that is shown, and the status bar."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QStackedWidget

from workbench.gui.benchmarks.workspace import BenchmarksWorkspace
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.mappings.steps import Place
from workbench.gui.data.workspace import DataWorkspace
from workbench.gui.health.workspace import HealthWorkspace
from workbench.gui.icons import icon
from workbench.gui.model.workspace import ModelWorkspace
from workbench.gui.ontology.workspace import OntologyWorkspace
from workbench.gui.preferences import Preferences
from workbench.gui.query.workspace import QueryWorkspace
from workbench.gui.request import Request
from workbench.gui.shell.crashes import CrashGuard
from workbench.gui.shell.menus import Menus
from workbench.gui.shell.project_actions import ProjectActions
from workbench.gui.shell.saving import Saving
from workbench.gui.shell.status_bar import StatusBar
from workbench.gui.shell.welcome import Welcome
from workbench.gui.style import Appearance, style_sheet
from workbench.gui.theme import em
from workbench.gui.widgets import dialogs
from workbench.gui.widgets.basics import column, panel, row, tool
from workbench.gui.workspace import Workspace


class Window(QMainWindow):
    def __init__(self, preferences: Preferences | None = None, theme: str | None = None) -> None:
        super().__init__()
        self.preferences = preferences = preferences or Preferences()
        self.appearance = Appearance(self)
        self.appearance.choose(theme or preferences.text("theme", "system"))
        self.setStyleSheet(style_sheet())
        self.context = context = Context(lambda error: dialogs.warn(self, str(error)), preferences, self)
        self.ontology, self.data = OntologyWorkspace(context), DataWorkspace(context)
        self.model, self.query = ModelWorkspace(context), QueryWorkspace(context)
        self.health = HealthWorkspace(context)
        self.benchmarks = BenchmarksWorkspace(context)
        self.saving = Saving(self, context, self.ontology, self.query, self.data)
        self.project_actions = ProjectActions(self, context, self.saving, self.run_query)
        self.welcome = Welcome(context, self.project_actions)
        self.workspaces: dict[str, Workspace] = {
            "start": self.welcome,
            "ontology": self.ontology,
            "data": self.data,
            "model": self.model,
            "query": self.query,
            "health": self.health,
            "benchmarks": self.benchmarks,
        }
        self.workspace_actions = {
            name: command(name.capitalize(), self, partial(self.show_workspace, name), name) for name in self.workspaces
        }
        self.status = StatusBar(context, self.health.tracker)
        self.query.saved.connect(self.health.tracker.follow_saved_queries)
        self.crash_guard = CrashGuard(self, self.saving.keep_copy)
        self._stack = QStackedWidget()
        self._restyling = QTimer(self, singleShot=True, interval=0)
        self._restyling.timeout.connect(self._restyle)
        self._lay_out()
        self.menus = Menus(self)
        context.requested.connect(self.show_workspace)
        context.opened.connect(self._on_opened)
        context.edited.connect(self._show_title)
        self._on_opened()

    @property
    def workspace(self) -> Workspace:
        workspace = self._stack.currentWidget()
        assert isinstance(workspace, Workspace)
        return workspace

    def follow(self, request: Request) -> None:
        def then() -> None:
            if request.experiment is not None:
                self.benchmarks.run(request.experiment)
            elif request.run is not None:
                self.run_query(request.run)
                if request.why and (page := self.query.page):
                    page.explain(", ".join(request.why))
            if request.workspace in ("loops", "summary"):
                self.show_workspace("model", self.model.loops if request.workspace == "loops" else self.model.summary)
            elif request.workspace == "mappings":
                self.show_workspace("data", Place())
            elif request.workspace == "reasoners":
                self.show_workspace("health", "reasoners")
                self.health.reasoners.page.measure_when_ready()
            elif request.workspace is not None:
                self.show_workspace(request.workspace)

        if request.project is not None:
            self.project_actions.open(request.project, request.db, then)
        elif request.files:
            self.project_actions.open_dropped([Path(file) for file in request.files], request.db, then)
        elif request.example is not None:
            self.project_actions.open_temporary(example=request.example, db=request.db, then=then)
        elif request.workspace == "benchmarks":
            then()
        elif crashed := self.saving.left_by_a_crash():
            self.project_actions.open(crashed[0], untitled=crashed[1])

    def show_workspace(self, name: str, target: object = None) -> None:
        workspace = self.workspaces[name]
        if target is not None:
            workspace.reveal(target)
        self.workspace_actions[name].setChecked(True)
        self._stack.setCurrentWidget(workspace)
        if name != "start" and self.context.project is not None:
            self._last_workspace = name

    def run_query(self, query: str) -> None:
        self.show_workspace("query")
        self.query.run_named(query)

    def choose_theme(self, theme: str) -> None:
        self.preferences.set("theme", theme)
        self.appearance.choose(theme)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.ApplicationPaletteChange, QEvent.Type.ApplicationFontChange) and hasattr(
            self, "menus"
        ):
            self._restyling.start()
        return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.project_actions.open_dropped(
            [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.saving.is_needed:
            event.ignore()
            self.saving.guard(self.close_now)
        else:
            self._shut_down()

    def close_now(self) -> None:
        """Without asking."""
        self._shut_down()
        self.close()

    def _shut_down(self) -> None:
        self.preferences.set("geometry", self.saveGeometry())
        if self._last_workspace != "benchmarks":  # which would show nothing of the next project
            self.preferences.set("workspace", self._last_workspace)
        self.saving.replace_project(None)
        self.context.finish_writing()

    def _lay_out(self) -> None:
        group = QActionGroup(self)
        self._rail = [tool(action) for action in self.workspace_actions.values()]
        for button, workspace in zip(self._rail, self.workspaces.values(), strict=True):
            group.addAction(button.defaultAction()).setCheckable(True)
            button.setProperty("role", "workspace")
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            button.setSizePolicy(QSizePolicy.Policy.Minimum, QSizePolicy.Policy.Fixed)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self._stack.addWidget(workspace)
        rail = panel(column(*self._rail, None, margin=em() // 3, spacing=2), "rail")
        self.setCentralWidget(panel(row(rail, (self._stack, 1), spacing=0)))
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self.setWindowIcon(icon("logo"))
        self.resize(1280, 800)
        self.preferences.restore_geometry(self)
        self._last_workspace = self.preferences.text("workspace", "ontology")
        self._restyle()

    def _restyle(self) -> None:
        if (sheet := style_sheet()) != self.styleSheet():
            self.setStyleSheet(sheet)
        for button in self._rail:
            button.setIconSize(QSize(em() * 3 // 2, em() * 3 // 2))

    def _on_opened(self) -> None:
        is_known = self.context.project is not None and self._last_workspace in self.workspaces
        self.show_workspace(self._last_workspace if is_known else "ontology" if self.context.project else "start")
        self._show_title()

    def _show_title(self) -> None:
        project = self.context.project
        temporary = " (temporary)" if self.context.untitled else ""
        name = project.directory.name.replace("[*]", "[*][*]") if project else ""  # Qt's mark for unsaved work
        self.setWindowTitle(f"{name}{temporary}[*] — Winnow" if project else "Winnow[*]")
        self.setWindowModified(self.saving.is_needed)
