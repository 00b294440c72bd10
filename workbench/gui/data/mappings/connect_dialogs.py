"""The dialogs that connect a mapping to a database: a new one, a file, a bootstrapped one, or one that is there."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QWidget,
)

from workbench.errors import InputError, WinnowError
from workbench.gui.context import Context
from workbench.gui.data.mappings.modes import MEANINGS
from workbench.gui.data.mappings.source_chooser import SourceChooser
from workbench.gui.data.mappings.steps import Place
from workbench.gui.theme import em
from workbench.gui.widgets.basics import button, column, named, panel, row
from workbench.gui.widgets.task_dialog import TaskDialog
from workbench.logic.edits import Edit
from workbench.logic.schemas import TableInfo
from workbench.progress import Progress
from workbench.project.mappings import mapping_editing, mapping_tools
from workbench.project.mappings.bootstrapping import Wishes
from workbench.project.mappings.mapping_info import MappingInfo
from workbench.project.project import Project

MAPPING_FILES = "Mappings (*.obda *.ttl *.r2rml *.gz);;All files (*)"
_Work = Callable[[Progress], str]  # it returns the mapping's name


class _ConnectDialog(TaskDialog):
    def __init__(self, parent: QWidget, context: Context, title: str, verb: str, db: str = "") -> None:
        super().__init__(parent, context, title, verb)
        assert context.project is not None
        self.project: Project = context.project
        self.chooser = SourceChooser(context, db or next((each.source_db for each in context.mappings), ""))
        self.virtual, self.materialised = (QRadioButton(MEANINGS[mode]) for mode in (False, True))
        self._modes = panel(column(self.virtual, self.materialised))  # they exclude each other once they have a parent
        self.virtual.setChecked(True)
        self.fields = QFormLayout()
        self.fields.setContentsMargins(0, 0, 0, 0)
        self.fields.setVerticalSpacing(em() * 2 // 3)
        self.fields.addRow("Database", self.chooser)

    def show_form(self) -> None:
        self.fields.addRow("Use", self._modes)
        self.set_form(self.fields)

    def work(self, db: str, materialise: bool) -> _Work:
        raise NotImplementedError

    def start(self) -> None:
        try:
            self.run("Connecting", self.work(self.chooser.db, self.materialised.isChecked()), self.added)
        except InputError as error:
            self.message.say(str(error), "fault")

    def added(self, name: str) -> None:
        self.accept()
        self.context.note_new_sources()
        self.context.requested.emit("data", Place(name))

    def new_file_field(self) -> QLineEdit:
        file = mapping_editing.free_file(self.project, "mapping.obda").relative_to(self.project.directory)
        self.fields.addRow("&File", field := named(QLineEdit(file.as_posix()), "File"))
        field.setToolTip("In the project's folder. End it in .obda for Ontop's syntax, or in .ttl for R2RML")
        return field


class NewMappingDialog(_ConnectDialog):
    def __init__(self, parent: QWidget, context: Context) -> None:
        super().__init__(parent, context, "New mapping", "Create")
        self.file = self.new_file_field()
        self.show_form()

    def work(self, db: str, materialise: bool) -> _Work:
        project, file = self.project, _path(self.file)
        return lambda progress: mapping_tools.new_mapping(project, file, db, progress, materialise).name


class _CheckedDialog(_ConnectDialog):
    """For a file that is there, and may be wrong."""

    def __init__(self, parent: QWidget, context: Context, title: str, verb: str, db: str) -> None:
        super().__init__(parent, context, title, verb, db)
        self.anyway = button("Go on as virtual, and mend it in the editor", self._go_on)
        self._is_checked = True

    def show_form(self) -> None:
        super().show_form()
        self.fields.addRow("", row(self.anyway, None))
        self.anyway.hide()

    def add(self, file: Path, db: str, materialise: bool, is_copied: bool) -> _Work:
        project, is_checked = self.project, self._is_checked
        self._is_checked = True
        self.anyway.hide()

        def work(progress: Progress) -> str:
            mapping_tools.connect(project, db, progress)
            with mapping_editing.copied_in(project, file) if is_copied else nullcontext(file) as own:
                if not is_checked:
                    return mapping_editing.enlist(project, own, db, progress)
                try:
                    return project.add_mapping(own, db, materialise=materialise, progress=progress).name
                except InputError as error:
                    raise _WrongMappingError(str(error).replace(str(own), file.name)) from None

        return work

    def refused(self, error: WinnowError) -> None:
        lines = str(error).splitlines()
        self.message.say("\n".join([*lines[:3], "…", lines[-1]] if lines[5:] else lines), "fault")
        self.anyway.setVisible(isinstance(error, _WrongMappingError))

    def _go_on(self) -> None:
        self._is_checked = False
        self.start()


class _WrongMappingError(WinnowError):
    """The source has answered, so the fault is the file's."""


class OpenMappingDialog(_CheckedDialog):
    def __init__(self, parent: QWidget, context: Context, file: Path | None = None, db: str = "") -> None:
        super().__init__(parent, context, "Open a mapping", "Open", db)
        self.file = named(QLineEdit(str(file or ""), placeholderText="R2RML, or Ontop's .obda"), "Mapping")
        self.copy = QCheckBox("Work on a copy in the project, and leave this file as it is")
        self.copy.setChecked(True)
        self.fields.insertRow(0, "Mapping", column(row(self.file, button("Browse…", self._browse)), self.copy))
        self.show_form()

    def work(self, db: str, materialise: bool) -> _Work:
        if not (file := _path(self.file).absolute()).is_file():
            raise InputError("There is no such file.", file=str(file))
        is_outside = not file.resolve().is_relative_to(self.project.directory.resolve())
        return self.add(file, db, materialise, is_copied=self.copy.isChecked() and is_outside)

    def _browse(self) -> None:
        if file := QFileDialog.getOpenFileName(self, "Choose the mapping", self.file.text(), MAPPING_FILES)[0]:
            self.file.setText(file)


class ReconnectDialog(_CheckedDialog):
    def __init__(self, parent: QWidget, context: Context, info: MappingInfo) -> None:
        super().__init__(parent, context, f"Connect {info.file.name}", "Connect", info.source_db)
        self._info = info
        self.materialised.setChecked(info.materialised)
        self.show_form()
        if self.chooser.password.isVisible():
            self.chooser.password.setFocus()

    def work(self, db: str, materialise: bool) -> _Work:
        project, info, add = self.project, self._info, self.add(self._info.file, db, materialise, is_copied=False)

        def work(progress: Progress) -> str:
            if (mapping_tools.name_source(project, db), materialise) != (info.source_db, info.materialised):
                return add(progress)
            mapping_tools.connect(project, db, progress)  # all that was missing is leave, or the password
            return info.name

        return work


class BootstrapDialog(_ConnectDialog):
    def __init__(self, parent: QWidget, context: Context, db: str = "") -> None:
        super().__init__(parent, context, "Bootstrap from a database", "Next", db)
        self.tables, self.all = named(QListWidget(), "Tables"), QCheckBox("All")
        self.all.setChecked(True)
        self.tables.setFixedHeight(9 * em())
        self.fields.addRow("Tables", choice := panel(column(self.tables, self.all)))
        self._choice, self._listed = choice, list[TableInfo]()
        self.base = named(QLineEdit(context.names.namespace), "Namespace")
        self.base.setToolTip("Each table becomes a class here, and each column a property")
        self.fields.addRow("&Namespace", self.base)
        self.file = self.new_file_field()
        self._edits: list[Edit] = []
        self.chooser.connected.connect(self._list)
        self.chooser.changed.connect(lambda: self._list(()))
        self.all.toggled.connect(self._check_all)
        self._list(())
        self.show_form()
        if db:
            self.chooser.test()

    def start(self) -> None:
        super().start() if self._listed else self.chooser.test()

    def work(self, db: str, materialise: bool) -> _Work:
        states = (self.tables.item(place).checkState() for place in range(len(self._listed)))
        chosen = [table for table, state in zip(self._listed, states, strict=True) if state == Qt.CheckState.Checked]
        if not chosen:
            raise InputError("Choose at least one table.")
        project, names, declare = self.project, [f"{each.schema}.{each.name}" for each in chosen], self._edits.append
        wishes = Wishes(project.directory / _path(self.file), self.base.text().strip() or None, names, materialise)
        return lambda progress: mapping_tools.bootstrap(project, db, wishes, declare, progress).name

    def added(self, name: str) -> None:
        self.context.edit("add the tables' classes and properties", self._edits[-1])
        super().added(name)

    def _list(self, tables: Sequence[TableInfo]) -> None:
        self._listed, has_schemas = list(tables), len({table.schema for table in tables}) > 1
        self.tables.clear()
        for table in tables:
            self.tables.addItem(QListWidgetItem(f"{table.schema}.{table.name}" if has_schemas else table.name))
        self._check_all(self.all.isChecked())
        self.fields.setRowVisible(self._choice, bool(tables))
        self.start_button.setText("Bootstrap" if tables else "Next")

    def _check_all(self, is_on: bool) -> None:
        for place in range(self.tables.count()):
            self.tables.item(place).setCheckState(Qt.CheckState.Checked if is_on else Qt.CheckState.Unchecked)


def connect_dropped(parent: QWidget, context: Context, mappings: Sequence[Path], databases: Sequence[Path]) -> None:
    """A database that comes with no mapping is bootstrapped."""
    known = {each.file.resolve(): each.name for each in context.mappings}
    for file in reversed(mappings):  # the first on top
        if name := known.get(file.resolve()):
            context.requested.emit("data", Place(name))
        else:
            OpenMappingDialog(parent, context, file, str(databases[0]) if databases else "")
    for file in () if mappings else reversed(databases):
        BootstrapDialog(parent, context, str(file))


def _path(field: QLineEdit) -> Path:
    if not field.text().strip():
        raise InputError("Name the mapping's file.")
    return Path(field.text().strip()).expanduser()
