"""Axioms, imports and the class hierarchy."""

from collections.abc import Iterable
from pathlib import Path

from workbench.answering.class_hierarchy import ClassHierarchy, classify
from workbench.formats.axioms import Notation, show_axiom
from workbench.progress import Progress
from workbench.project import editing, linking
from workbench.project.calls.arguments import PathLike, as_path, as_texts
from workbench.project.calls.base import Base
from workbench.project.finding import Import


class OntologyCalls(Base):
    def axioms(self, notation: Notation = "manchester", *, file: PathLike | None = None) -> list[str]:
        """One line for each, in the notation that `edit` reads: "manchester" or "dl". Of one `file`, or of all."""
        revision = self.document.current(Progress())
        ontology = revision.tbox.ontology if file is None else revision.closure.part(Path(file)).ontology
        return [show_axiom(axiom, revision.names, notation) for axiom in ontology.axioms]

    def edit(self, add: Iterable[str] = (), remove: Iterable[str] = (), *, file: PathLike | None = None) -> list[str]:
        """Change the ontology, or only its `file`, and save. Returns a warning for each name that is new."""
        edit, warnings = editing.axiom_edit(
            self.document.outline(Progress()), as_texts(add), as_texts(remove), as_path(file)
        )
        self._save(edit)
        return warnings

    def rename(self, name: str, new_name: str) -> list[str]:
        """Rename a class, property or individual, and save. Returns a warning if the old name had to stay."""
        outline, mapped = self.document.outline(Progress()), self.mapped_names(Progress())
        with self.reading() as reading:
            old = editing.entity(outline, name)
            edit, warnings = editing.renaming(reading, outline, self.directory, old, new_name, mapped)
        self._save(edit)
        return warnings

    def delete(self, name: str) -> list[str]:
        """Remove a class, property or individual with the axioms that mention it, and save. The data stays."""
        outline = self.document.outline(Progress())
        edit, warnings = editing.deleting(outline, editing.entity(outline, name))
        self._save(edit)
        return warnings

    def imports(self, *, progress: Progress | None = None) -> list[Import]:
        """Each `owl:imports` of the ontology and of what it imports, with its file or the cause of its absence."""
        return list(self.document.current(progress or Progress()).closure.imports)

    def add_import(self, what: PathLike, *, file: PathLike | None = None, progress: Progress | None = None) -> str:
        """Make the ontology, or its imported `file`, import a file or an IRI, and save. Returns the IRI."""
        return linking.add(
            self.document, what if isinstance(what, str) else Path(what), as_path(file), progress or Progress()
        )

    def remove_import(self, iri: str, *, file: PathLike | None = None, progress: Progress | None = None) -> None:
        """Take the statement out of the `file` that has it, and save. No file is deleted."""
        linking.remove(self.document, iri, as_path(file), progress or Progress())

    def locate_import(self, iri: str, file: PathLike, *, progress: Progress | None = None) -> list[str]:
        """Note in the catalog that this import is `file`, which stays where it is. Returns warnings."""
        return linking.locate(self.document, iri, Path(file), progress or Progress())

    def fetch_imports(self, iris: Iterable[str] | None = None, *, progress: Progress | None = None) -> list[Path]:
        """Download these missing imports, or all, into the project. Returns the new files."""
        return linking.fetch(self.document, None if iris is None else as_texts(iris), progress or Progress())

    def hierarchy(self, *, timeout: float | None = None, progress: Progress | None = None) -> ClassHierarchy:
        """The full inferred class hierarchy, from a SHIN tableau. The data plays no part in it."""
        self._must_be_open()
        revision = self.document.current(progress := progress or Progress())
        with progress.time_limit(timeout):
            return classify(revision.tbox, revision.names, progress)
