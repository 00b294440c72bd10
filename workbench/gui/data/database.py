"""Choosing a database, trying the connection, and moving the data."""

from PySide6.QtWidgets import QFormLayout, QLineEdit, QRadioButton, QSpinBox, QWidget

from workbench.errors import WinnowError
from workbench.gui.context import Context
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, button, column, named, panel
from workbench.gui.widgets.task_dialog import TaskDialog
from workbench.project.connecting import server_url, try_server


def password_field() -> QLineEdit:
    hint = "Not saved. Empty uses PGPASSWORD or .pgpass"
    return named(QLineEdit(echoMode=QLineEdit.EchoMode.Password, placeholderText=hint), "Password")


class ServerFields(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.host, self.database, self.user = QLineEdit("localhost"), QLineEdit("postgres"), QLineEdit()
        self.port, self.password = QSpinBox(minimum=1, maximum=65_535, value=5_432), password_field()
        self.setLayout(form := QFormLayout())
        fields = {
            "&Host": self.host,
            "P&ort": self.port,
            "&Database": self.database,
            "&User": self.user,
            "&Password": self.password,
        }
        for title, field in fields.items():
            form.addRow(title, named(field, title.replace("&", "")))

    @property
    def url(self) -> str:
        host, database, user = (field.text().strip() for field in (self.host, self.database, self.user))
        return server_url(host, self.port.value(), database, user, self.password.text())


class DatabaseChooser(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.sqlite = QRadioButton("SQLite: a file in the project's folder")
        self.sqlite.setChecked(True)
        self.duckdb = QRadioButton("DuckDB: the same, faster with much data, for one program at a time")
        self.postgresql = QRadioButton("PostgreSQL: a schema of its own on a server")
        self.spark = QRadioButton("Spark: a folder of Parquet on a cluster")
        self.spark_url = QLineEdit(placeholderText="spark://host:15002?warehouse=/shared/folder")
        self.server = ServerFields()
        self.outcome = Label(wrap=True)
        self.test_button = button("Test the connection", self.test)
        cluster_form, trial_form = QFormLayout(), QFormLayout()
        cluster_form.addRow("U&RL", named(self.spark_url, "Spark URL"))
        trial_form.addRow(self.test_button, self.outcome)
        self._cluster, self._testing = map(panel, (cluster_form, trial_form))
        choices = (self.sqlite, self.duckdb, self.postgresql, self.server, self.spark, self._cluster)
        self.setLayout(column(*choices, self._testing))
        for choice in (self.postgresql, self.spark):
            choice.toggled.connect(self._show_fields)
        self._show_fields()
        self._trial = Latest(context.tasks)
        self.destroyed.connect(self._trial.drop)

    @property
    def db(self) -> str:
        if self.sqlite.isChecked():
            return "sqlite"
        if self.duckdb.isChecked():
            return "duckdb"
        if self.spark.isChecked():
            return "spark://" + self.spark_url.text().strip().removeprefix("spark://")
        return self.server.url

    def test(self) -> None:
        db = self.db
        self.outcome.say("Connecting…", "muted")
        self._trial.start(None, lambda progress: try_server(db, progress), self._connected, self._refused)

    def _show_fields(self) -> None:
        self.server.setVisible(self.postgresql.isChecked())
        self._cluster.setVisible(self.spark.isChecked())
        self._testing.setVisible(self.postgresql.isChecked() or self.spark.isChecked())
        self.outcome.clear()

    def _connected(self, version: str) -> None:
        self.outcome.say(f"Connected to {version}.", "good")

    def _refused(self, error: WinnowError) -> None:
        self.outcome.say(str(error), "fault")


class MoveDialog(TaskDialog):
    def __init__(self, parent: QWidget, context: Context) -> None:
        super().__init__(parent, context, "Move the data", "Move")
        self.chooser = DatabaseChooser(context)
        now = context.project.db if context.project else ""
        self.chooser.postgresql.setChecked(":" not in now)
        self.set_form(
            column(Label(f"The data is in {now}. It is removed there once it has arrived.", wrap=True), self.chooser)
        )

    def start(self) -> None:
        if project := self.context.project:
            db = self.chooser.db
            self.run(
                "Moving the data", lambda progress: project.move_to(db, progress=progress), lambda _: self._moved()
            )

    def _moved(self) -> None:
        self.context.refresh(is_stale=True)
        self.context.noted.emit("The data was moved.")
        self.accept()
