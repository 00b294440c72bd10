"""Writing files for other programs."""

from pathlib import Path

from workbench.answering.matches import Matches
from workbench.answering.result import Result
from workbench.errors import InputError
from workbench.progress import Progress
from workbench.project.calls.arguments import PathLike
from workbench.project.calls.checks import CheckCalls
from workbench.project.exporting import export_rows
from workbench.project.exports import Exported, export_facts, export_ontology
from workbench.project.mappings import mapping_actions


class ExportCalls(CheckCalls):
    def export(
        self, file: PathLike, what: str = "ontology", *, merge_imports: bool = False, progress: Progress | None = None
    ) -> Exported:
        """Write the "ontology", or the "told" or "inferred" facts, in the syntax that the file's extension names."""
        if what not in ("ontology", "told", "inferred"):
            raise InputError(f'"{what}" cannot be exported.', hint="Choose ontology, told or inferred.")
        if merge_imports and what != "ontology":
            raise InputError("Merging the imports goes with the ontology. Their facts are always exported.")
        closure = self.document.current(progress := progress or Progress()).closure
        self.must_not_be_own(path := Path(file))
        remarks = [] if what == "inferred" else mapping_actions.export_remarks(self._backing)
        if what == "ontology":
            exported = export_ontology(closure, path, merge_imports, progress)
        else:
            with self.reading(progress) as reading:
                exported = export_facts(reading.with_facts(), path, what)
        exported.warnings.extend(remarks)
        return exported

    def export_result(self, result: Result | Matches, file: PathLike, *, progress: Progress | None = None) -> None:
        """Write answers or matches, whole or not at all, in the format that the file's extension names."""
        self.must_not_be_own(Path(file))
        rows = (progress or Progress()).through(result, "Exporting", result.kept)
        export_rows(Path(file), result, rows, self.status(progress=progress).names)

    def export_mapping(self, name: PathLike, file: PathLike) -> None:
        """Write a mapping in the syntax that the file's extension names."""
        self._must_be_open()
        mapping_actions.export(self._backing, Path(name), Path(file), self.must_not_be_own)
