"""The first page: New, Open, recent projects and the examples."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QScrollArea

from workbench.gui.context import Context
from workbench.gui.icons import icon
from workbench.gui.shell.project_actions import ProjectActions
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, button, column, named, panel, row
from workbench.gui.workspace import Workspace
from workbench.project.resources import examples


class Welcome(Workspace):
    def __init__(self, context: Context, actions: ProjectActions) -> None:
        super().__init__(context)
        self._actions = actions
        self.recent = named(QListWidget(), "Recent projects")
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.itemClicked.connect(self._open_recent)
        self.recent.itemActivated.connect(self._open_recent)
        self.example_buttons = {
            name: button(name.capitalize(), partial(actions.show_example, name), role="quiet") for name in examples()
        }
        self._new = button("New project…", actions.ask_new, role="primary")
        cards = [
            panel(row(self.example_buttons[name], (Label(text, "muted", wrap=True), 1), margin=em() * 2 // 3), "card")
            for name, text in examples().items()
        ]
        for card in self.example_buttons.values():
            card.setMinimumSize(QSize(6 * em(), 2 * em()))
        page = panel(
            column(
                Label("Winnow", "display"),
                Label(
                    "Exact answers over your ontology and data, and the reason for every match that is left out.",
                    "muted",
                    wrap=True,
                ),
                row(
                    self._new,
                    button("Open project…", actions.ask_open),
                    None,
                ),
                Label("Or drop an ontology, a table or a project folder on this window.", "muted", wrap=True),
                row(
                    (column(Label("Examples", "heading"), *cards), 3),
                    (column(Label("Recent", "heading"), self.recent), 2),
                    spacing=2 * em(),
                ),
                spacing=em(),
            )
        )
        page.setMaximumWidth(62 * em())
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setWidget(panel(column(None, row(None, (page, 100), None), None, None, margin=2 * em())))
        self.setLayout(column(scroller))
        context.opened.connect(self.invalidate)
        self.invalidate()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._new.setFocus()

    def fill(self) -> None:
        self.recent.clear()
        for directory in self.context.preferences.recent():
            self.recent.addItem(item := QListWidgetItem(icon("folder"), f"{directory.name}\n{directory.parent}"))
            item.setData(Qt.ItemDataRole.UserRole, str(directory))
        if not self.recent.count():
            self.recent.addItem(item := QListWidgetItem("Projects that you open appear here."))
            item.setFlags(Qt.ItemFlag.NoItemFlags)

    def _open_recent(self, item: QListWidgetItem) -> None:
        if directory := item.data(Qt.ItemDataRole.UserRole):
            self._actions.open(directory)
