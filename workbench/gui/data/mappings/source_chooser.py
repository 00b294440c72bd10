"""Naming the database that a mapping reads, and trying the connection."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFileDialog, QFormLayout, QLineEdit, QWidget

from workbench.errors import InputError, WinnowError
from workbench.gui.context import Context
from workbench.gui.data.database import ServerFields, password_field
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, Switch, button, column, named, panel, row
from workbench.logic.schemas import TableInfo
from workbench.progress import Progress
from workbench.project.connecting import with_password
from workbench.project.mappings import mapping_tools

_FILES = "SQLite and DuckDB (*.db *.db3 *.ddb *.duckdb *.sqlite *.sqlite3);;All files (*)"


class SourceChooser(QWidget):
    changed = Signal()
    connected = Signal(object)  # its tables

    def __init__(self, context: Context, db: str = "") -> None:
        super().__init__()
        self._context = context
        self.kind = Switch("Database", {"file": "SQLite or DuckDB", "server": "PostgreSQL", "url": "URL"})
        self.file = named(QLineEdit(placeholderText="It is only ever read"), "Database file")
        self.server, self.password = ServerFields(), password_field()
        self.url = named(QLineEdit(placeholderText="postgresql://user@host/database, or jdbc:postgresql://…"), "URL")
        self.outcome, self.test_button = Label(wrap=True), button("Test the connection", self.test)
        url_form = QFormLayout()
        url_form.setContentsMargins(0, 0, 0, 0)
        url_form.addRow("U&RL", self.url)
        url_form.addRow("Pass&word", self.password)
        self._forms = {
            "file": panel(row(self.file, button("Browse…", self._browse))),
            "server": self.server,
            "url": panel(url_form),
        }
        self.setLayout(column(self.kind, *self._forms.values(), row(self.test_button, (self.outcome, 1))))
        self._trial = Latest(context.tasks)
        self.destroyed.connect(self._trial.drop)
        if "://" in db:
            self.kind.choose("url")
            self.url.setText(db)
        else:
            self.file.setText(db.removeprefix("sqlite:").removeprefix("duckdb:"))
        for signal in (self.kind.changed, self.server.port.valueChanged):
            signal.connect(self._on_change)
        for field in self.findChildren(QLineEdit):
            field.textChanged.connect(self._on_change)
        self._on_change()

    @property
    def db(self) -> str:
        """Raises `InputError` if none is named."""
        if self.kind.choice == "server":
            return self.server.url
        if self.kind.choice == "file" and (file := self.file.text().strip()):
            return file if "://" in file else str(Path(file).expanduser().absolute())
        if self.kind.choice == "url" and (url := self.url.text().strip().removeprefix("jdbc:")):
            return with_password(url, self.password.text()) if self.password.text() else url
        raise InputError("Name the database.")

    def test(self) -> None:
        if (project := self._context.project) is None:
            return
        try:
            db = self.db
        except InputError as error:
            self._refused(error)
            return

        def work(progress: Progress) -> tuple[str, list[TableInfo]]:
            said = mapping_tools.connect(project, db, progress)
            return said, mapping_tools.schema(project, mapping_tools.name_source(project, db), progress)

        self.outcome.say("Connecting…", "muted")
        self._trial.start(None, work, lambda found: self._connected(*found), self._refused)

    def _connected(self, said: str, tables: list[TableInfo]) -> None:
        self.outcome.say(said, "good")
        self.connected.emit(tables)

    def _refused(self, error: WinnowError) -> None:
        self.outcome.say(str(error), "fault")

    def _on_change(self) -> None:
        self._trial.drop()
        self.outcome.clear()
        for kind, form in self._forms.items():
            form.setVisible(kind == self.kind.choice)
        self.changed.emit()

    def _browse(self) -> None:
        if file := QFileDialog.getOpenFileName(self, "Choose the database", self.file.text(), _FILES)[0]:
            self.file.setText(file)
            self.test()
