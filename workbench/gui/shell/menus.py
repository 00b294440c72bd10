"""The menu bar. The command palette lists whatever is in it."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu

from workbench.gui.commands import SHORTCUTS, command
from workbench.gui.data.database import MoveDialog
from workbench.gui.data.importing import ask_import
from workbench.gui.shell.palette import CommandPalette
from workbench.gui.style import THEMES
from workbench.gui.widgets import dialogs
from workbench.project.resources import NOTICES, examples
from workbench.project.user_folders import log_file
from workbench.version import VERSION

if TYPE_CHECKING:
    from workbench.gui.shell.window import Window


class Menus:
    def __init__(self, window: "Window") -> None:
        self._window = window
        self._commands: list[tuple[str, QAction]] = []
        self._for_a_project: list[QAction] = []
        self._project_menu()
        self._edit_menu()
        self._view_menu()
        self._fill(window.menuBar().addMenu("&Query"), *self._in_project(*window.query.commands))
        window.query.new_action.triggered.connect(lambda: window.show_workspace("query"))
        about = f"Winnow {VERSION}, under the MIT licence.\n\nUnexpected errors are logged in\n{log_file()}"
        if NOTICES.is_file():
            about += f"\n\nIt comes with Qt and other libraries. Their licences are in\n{NOTICES}"
        self._fill(
            window.menuBar().addMenu("&Help"),
            command(
                "Keyboard shortcuts",
                window,
                lambda: dialogs.show_text(window, "Keyboard shortcuts", "\n".join(_shortcuts())),
            ),
            command("Check the installation", window, window.project_actions.check_installation),
            command("About Winnow", window, lambda: dialogs.show_text(window, "About Winnow", about)),
        )
        window.context.opened.connect(self._enable)
        self._enable()

    def find(self, title: str) -> QAction:
        return next(action for _, action in self._commands if action.text() == title)

    def _project_menu(self) -> None:
        window, context, actions, saving = (
            self._window,
            self._window.context,
            self._window.project_actions,
            self._window.saving,
        )
        menu = window.menuBar().addMenu("&Project")
        self._fill(
            menu,
            command("New project…", window, actions.ask_new),
            command("Open project…", window, actions.ask_open),
            command("Open an ontology…", window, actions.ask_open_ontology),
            command("Generate LUBM∃…", window, actions.ask_generate),
        )
        self._fill(
            menu.addMenu("Examples"),
            *(command(name.capitalize(), window, partial(actions.show_example, name)) for name in examples()),
        )
        self._fill(
            menu,
            *self._in_project(command("Save", window, saving.save), command("Save as…", window, saving.ask_save_as)),
        )
        self._fill(
            menu,
            *self._in_project(
                command("Import data…", window, lambda: ask_import(window, context)),
                *window.data.mappings.ways,
                command("Export…", window, actions.ask_export),
                command("Move the data to another database…", window, lambda: MoveDialog(window, context)),
                command("Check", window, window.status.show_health),
                command("Refresh", window, lambda: context.refresh(is_stale=True)),
            ),
        )
        self._fill(menu, *window.status.serving.commands)
        self._fill(
            menu,
            *self._in_project(command("Close project", window, actions.close)),
            command("Quit", window, window.close),
        )

    def _edit_menu(self) -> None:
        window, undo = self._window, self._window.context.undo
        menu = window.menuBar().addMenu("&Edit")
        steps = command("Undo", window, undo.undo), command("Redo", window, undo.redo)

        def follow() -> None:
            for action, verb, title, is_possible in zip(
                steps,
                ("Undo", "Redo"),
                (undo.undoText(), undo.redoText()),
                (undo.canUndo(), undo.canRedo()),
                strict=True,
            ):
                action.setText(f"{verb} {title}".strip().replace("&", "&&"))
                action.setEnabled(is_possible)

        def add_axiom() -> None:
            window.show_workspace("ontology")
            window.ontology.add_axiom()

        undo.indexChanged.connect(follow)
        follow()
        self._fill(menu, *steps)
        self._fill(
            menu,
            *self._in_project(
                command("Add an axiom", window, add_axiom),
                command("Imports", window, lambda: window.show_workspace("ontology", window.ontology.imports)),
                command("Find", window, lambda: window.workspace.find_something()),
            ),
        )

    def _view_menu(self) -> None:
        window = self._window
        menu = window.menuBar().addMenu("&View")
        self._fill(menu, *(actions := window.workspace_actions).values())
        self._in_project(*(action for name, action in actions.items() if name not in ("start", "benchmarks")))
        themes = QActionGroup(window)
        for theme in THEMES:
            action = themes.addAction(
                command(f"{theme.capitalize()} theme", window, partial(window.choose_theme, theme))
            )
            action.setCheckable(True)
            action.setChecked(theme == window.appearance.theme)
        self._fill(menu, *themes.actions())
        menu.addSeparator()
        menu.addAction(
            command(
                "Command palette…",
                window,
                lambda: CommandPalette(window, window.context, self._commands, list(window.query.pages)),
            )
        )

    def _fill(self, menu: QMenu, *actions: QAction) -> None:
        """One group of a menu."""
        menu.addSeparator()
        menu.addActions(actions)
        self._commands += [(menu.title().replace("&", ""), action) for action in actions]

    def _in_project(self, *actions: QAction) -> tuple[QAction, ...]:
        self._for_a_project += actions
        return actions

    def _enable(self) -> None:
        for action in self._for_a_project:
            action.setEnabled(self._window.context.project is not None)


def _shortcuts() -> Iterator[str]:
    for title, keys in {**SHORTCUTS, "Complete a name": ["Ctrl+Space"]}.items():
        yield f"{title.removesuffix('…'):<20}{' or '.join(keys)}"
