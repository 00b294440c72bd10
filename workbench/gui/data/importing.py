"""The ways to the import dialog."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from workbench.formats.rdf import RDF_SUFFIXES
from workbench.formats.tables import TABLE_SUFFIXES
from workbench.gui.context import Context
from workbench.gui.data.import_dialog import ImportDialog
from workbench.gui.widgets.file_filters import file_filter
from workbench.progress import Progress
from workbench.project.import_draft import ImportDraft
from workbench.project.sources import data_files

_FILTER = file_filter("Tables, RDF and OWL", TABLE_SUFFIXES | RDF_SUFFIXES)


def ask_import(parent: QWidget, context: Context) -> None:
    if files := QFileDialog.getOpenFileNames(parent, "Import data", filter=_FILTER)[0]:
        import_paths(parent, context, [Path(file) for file in files])


def import_paths(parent: QWidget, context: Context, paths: Sequence[Path]) -> None:
    """Files, or folders of them."""
    if (project := context.project) is None:
        return
    warnings: list[str] = []

    def find(_: Progress) -> ImportDraft:
        files = (file for path in paths for file in data_files(path, project.own_files, warnings.append))
        return ImportDraft({file: project.options_of(file) for file in files})

    context.tasks.start("Looking for files", find, lambda draft: ImportDialog(parent, context, draft, warnings))
