"""The dialogs that make a project: from an ontology or nothing, and by the generator."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QFormLayout, QLineEdit, QSpinBox, QWidget

from workbench.bench.generate import generate
from workbench.gui.context import Context
from workbench.gui.data.database import DatabaseChooser
from workbench.gui.widgets.basics import button, named, row
from workbench.gui.widgets.file_filters import ONTOLOGIES
from workbench.gui.widgets.task_dialog import TaskDialog
from workbench.progress import Progress
from workbench.project.project import Project


class _ProjectDialog(TaskDialog):
    def __init__(
        self, parent: QWidget, context: Context, title: str, name: str, made: Callable[[Project], object]
    ) -> None:
        super().__init__(parent, context, title, "Create")
        self._made = made
        self.name = named(QLineEdit(name), "Name")
        self.location = named(QLineEdit(context.preferences.text("location", str(Path.home()))), "In the folder")
        self.chooser = DatabaseChooser(context)
        self.fields = QFormLayout()
        self.fields.setContentsMargins(0, 0, 0, 0)
        self.fields.addRow("&Name", self.name)
        self.fields.addRow("In the folder", row(self.location, button("Browse…", self._browse)))
        self.name.selectAll()

    def show_form(self) -> None:
        self.fields.addRow("Database", self.chooser)
        self.set_form(self.fields)

    def make(self, directory: Path, db: str) -> Callable[[Progress], Project]:
        raise NotImplementedError

    def start(self) -> None:
        if not self.name.text().strip():
            self.message.say("Give the project a name.")
            return
        self.context.preferences.set("location", self.location.text())
        directory = Path(self.location.text().strip()).expanduser() / self.name.text().strip()
        self.run("Making the project", self.make(directory, self.chooser.db), self._done)

    def _done(self, project: Project) -> None:
        self.accept()
        self._made(project)

    def _browse(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "Where the project's folder goes", self.location.text()):
            self.location.setText(folder)


class NewProjectDialog(_ProjectDialog):
    def __init__(self, parent: QWidget, context: Context, made: Callable[[Project], object]) -> None:
        super().__init__(parent, context, "New project", "my-project", made)
        self.ontology = named(
            QLineEdit(placeholderText="A file to copy in. Leave it empty to start afresh"), "Ontology"
        )
        self.fields.addRow("Ontology", row(self.ontology, button("Browse…", self._browse_ontology)))
        self.show_form()

    def make(self, directory: Path, db: str) -> Callable[[Progress], Project]:
        ontology = Path(text).expanduser() if (text := self.ontology.text().strip()) else None
        return lambda progress: Project.create(directory, ontology, db, progress=progress)

    def _browse_ontology(self) -> None:
        if file := QFileDialog.getOpenFileName(self, "Choose the ontology", filter=ONTOLOGIES)[0]:
            self.ontology.setText(file)


class GenerateDialog(_ProjectDialog):
    def __init__(self, parent: QWidget, context: Context, made: Callable[[Project], object]) -> None:
        super().__init__(parent, context, "Generate LUBM∃", "lubm", made)
        self.numbers = {
            "Universities": QSpinBox(minimum=1, maximum=10_000),
            "Incompleteness": QSpinBox(maximum=100, value=5, suffix=" %"),
            "Subclasses": QSpinBox(maximum=10_000, value=20),
            "Seed": QSpinBox(maximum=1_000_000),
        }
        for title, box in self.numbers.items():
            self.fields.addRow(title, named(box, title))
        self.show_form()

    def make(self, directory: Path, db: str) -> Callable[[Progress], Project]:
        count, percent, subclasses, seed = (box.value() for box in self.numbers.values())
        return lambda progress: generate(
            directory, count, incompleteness=percent, subclasses=subclasses, seed=seed, db=db, progress=progress
        )
