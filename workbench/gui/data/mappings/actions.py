"""What is done to a mapping as a whole."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from workbench.formats.files import plain_name
from workbench.gui.context import Context
from workbench.gui.data.mappings.connect_dialogs import ReconnectDialog
from workbench.gui.data.mappings.desk import Desk
from workbench.gui.data.mappings.drafts import Prefixes
from workbench.gui.data.mappings.open_mapping import OpenMapping
from workbench.gui.data.mappings.prefixes import PrefixDialog
from workbench.gui.data.mappings.steps import Step
from workbench.gui.widgets import dialogs
from workbench.logic.plurals import counted
from workbench.progress import Progress

_R2RML, _OBDA = "R2RML (*.ttl *.r2rml)", "Ontop (*.obda)"


class MappingActions:
    def __init__(self, parent: QWidget, context: Context, desk: Desk) -> None:
        self._parent, self._context, self.desk = parent, context, desk

    def reconnect(self, mapping: OpenMapping) -> None:
        ReconnectDialog(self._parent, self._context, mapping.info)

    def edit_prefixes(self, mapping: OpenMapping) -> None:
        def change(prefixes: Prefixes) -> None:
            self._context.undo.push(Step("change the prefixes", self._context, mapping, [], prefixes))

        PrefixDialog(self._parent, mapping.sheet.prefixes, tuple(self._context.names.prefixes.items()), change)

    def ask_export(self, mapping: OpenMapping) -> None:
        """The other syntax is offered first."""
        own = Path(plain_name(mapping.info.file))
        suffix, kinds = (".ttl", (_R2RML, _OBDA)) if own.suffix.lower() == ".obda" else (".obda", (_OBDA, _R2RML))
        start = Path(self._context.preferences.text("export folder", str(Path.home())), f"{own.stem}-mapping{suffix}")
        file, kind = QFileDialog.getSaveFileName(self._parent, "Export the mapping", str(start), ";;".join(kinds))
        if file:
            self.export(mapping, Path(file if Path(file).suffix else file + (".obda" if kind == _OBDA else ".ttl")))

    def export(self, mapping: OpenMapping, file: Path) -> None:
        context, name = self._context, mapping.name
        if project := context.project:
            done = lambda _: context.noted.emit(f"Exported to {file}.")  # noqa: E731
            start = partial(context.tasks.start, "Exporting", lambda _: project.export_mapping(name, file), done)
            self.once_saved(mapping, start, {"Export the file as it is": start})

    def remove(self, mapping: OpenMapping) -> None:
        context, info = self._context, mapping.info
        if (project := context.project) is None:
            return

        def work(progress: Progress) -> None:
            if any(each.name == info.name for each in project.mappings(progress=progress)):
                project.remove_sources([info.name], progress=progress)

        def done(_: None) -> None:
            self.desk.forget(info.name)
            context.note_new_sources()

        facts = f" and {counted(info.facts, 'fact')}" if info.facts else ""
        lost = " Your unsaved edits to it are lost." * mapping.is_modified
        question = f"Remove {info.name}{facts} from the project? Its file and its database stay as they are.{lost}"
        dialogs.choose(self._parent, question, {"Remove": lambda: context.tasks.start("Removing", work, done)})

    def once_saved(
        self, mapping: OpenMapping, then: Callable[[], object], others: dict[str, Callable[[], object]]
    ) -> None:
        if mapping.is_modified:
            choices = {"Save first": lambda: self.desk.save(then), **others}
            dialogs.choose(self._parent, f"{mapping.info.file.name} has edits that are not saved.", choices)
        else:
            then()
