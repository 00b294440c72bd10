"""Writing the ontology or the facts to a file."""

from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QFormLayout, QLineEdit, QWidget

from workbench.formats.files import plain_name
from workbench.formats.owl import EXPORT_SYNTAXES
from workbench.gui.context import Context
from workbench.gui.widgets import dialogs
from workbench.gui.widgets.basics import Label, Switch, button, named, row
from workbench.gui.widgets.task_dialog import TaskDialog
from workbench.project.exports import FACT_SYNTAXES, Exported
from workbench.project.project import Project

_WHAT = {"ontology": "Ontology", "told": "Told facts", "inferred": "Inferred facts"}
_MEANING = {
    "ontology": "Every axiom, annotation and prefix, with the edits that are not saved yet.",
    "told": "What the data and the ontology state, with nothing inferred.",
    "inferred": "Every fact about named things that follows, the told ones too.",
}


class ExportDialog(TaskDialog):
    def __init__(self, parent: QWidget, context: Context, project: Project) -> None:
        super().__init__(parent, context, "Export", "Export")
        self._project = project
        self.what, self.meaning = Switch("What", _WHAT), Label(role="muted")
        self.syntax, self.file = named(QComboBox(), "Syntax"), named(QLineEdit(), "File")
        self.merge = QCheckBox("Merge the imports into the file")
        fields = QFormLayout()
        fields.setContentsMargins(0, 0, 0, 0)
        fields.addRow("What", self.what)
        fields.addRow("", self.meaning)
        fields.addRow("&Syntax", self.syntax)
        fields.addRow("File", row(self.file, button("Browse…", self._browse)))
        fields.addRow("", self.merge)
        fields.setRowVisible(self.merge, bool(project.document.imports))
        self._confirmed: Path | None = None  # the file that may be replaced
        self.what.changed.connect(self._follow_what)
        self.syntax.activated.connect(self._follow_syntax)
        self.file.textChanged.connect(self._follow_file)
        self._follow_what()
        self.set_form(fields)

    def start(self) -> None:
        if not self.file.text().strip():
            self.message.say("Name the file.")
            return
        file = Path(self.file.text().strip()).expanduser()
        file = file if file.suffix else file.parent / (file.name + self.syntax.currentData())
        if file.is_file() and file != self._confirmed and not self._project.is_own(file):
            dialogs.choose(self, f"{file} is there already.", {"Replace": lambda: self._write(file)})
        else:
            self._write(file)

    def _write(self, file: Path) -> None:
        what, project = self.what.choice, self._project
        merge = self.merge.isChecked() and what == "ontology"
        self.context.preferences.set("export folder", str(file.absolute().parent))
        self.run("Exporting", lambda p: project.export(file, what, merge_imports=merge, progress=p), self._done)

    def _done(self, exported: Exported) -> None:
        self.accept()
        self.context.noted.emit(str(exported))
        if exported.caveats or exported.warnings:
            caveats = (
                ["The file may be incomplete:", self.context.show_caveats(exported.caveats)] if exported.caveats else []
            )
            lines = [str(exported), "", *exported.warnings, *caveats]
            dialogs.show_text(self.parentWidget() or self, "Exported", "\n".join(lines))

    def _follow_what(self) -> None:
        what = self.what.choice
        syntaxes = {each.suffix: each.name for each in EXPORT_SYNTAXES} if what == "ontology" else FACT_SYNTAXES
        self.syntax.clear()
        for suffix, name in syntaxes.items():
            self.syntax.addItem(f"{name} ({suffix})", suffix)
        self.meaning.setText(_MEANING[what])
        self.merge.setEnabled(what == "ontology")
        if not self.file.isModified():
            folder = self.context.preferences.text("export folder", str(Path.home()))
            self.file.setText(str(Path(folder, f"{self._project.directory.name}-{what}.ttl")))
        self._follow_file()

    def _follow_syntax(self) -> None:
        if (file := Path(self.file.text().strip())).name:
            name, is_typed = plain_name(file), self.file.isModified()
            renamed = Path(name).stem + self.syntax.currentData() + file.name.removeprefix(name)
            self.file.setText(str(file.with_name(renamed)))
            self.file.setModified(is_typed)

    def _follow_file(self) -> None:
        """The name decides."""
        suffix = Path(plain_name(Path(self.file.text().strip()))).suffix.lower()
        if (index := self.syntax.findData(suffix)) >= 0:
            self.syntax.setCurrentIndex(index)

    def _browse(self) -> None:
        if file := QFileDialog.getSaveFileName(self, "Export to", self.file.text())[0]:
            self._confirmed = Path(file)  # that dialog has asked
            self.file.setText(file)
            self.file.setModified(True)
