"""The ontology file, and the edits that have not been saved to it."""

import hashlib
import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from workbench.formats.owl import ontology_bytes, read_ontology
from workbench.logic.axioms import Axiom
from workbench.logic.edits import Edit
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.progress import Progress
from workbench.project.files import file_errors, write_atomically
from workbench.project.outline import Outline
from workbench.reasoning.tbox import TBox
from workbench.version import VERSION


@dataclass(frozen=True, eq=False)
class Revision:
    """The ontology at one moment. Two with the same digest have the same normal form, helper names included."""

    digest: str
    tbox: TBox
    names: Names

    @cached_property
    def axioms(self) -> frozenset[Axiom]:
        return frozenset(self.tbox.ontology.axioms)


class Document:
    """Unsaved edits are kept apart, so they also apply to a file that another tool has changed meanwhile."""

    def __init__(self, file: Path, namespace: str | None, original: Callable[[], Path]) -> None:
        """`original` is where the file is copied before it is first rewritten: a save keeps no comments or layout."""
        self.file = file
        self.unsaved = Edit()
        self._namespace = namespace
        self._original = original
        self._reading = threading.RLock()
        self._editing = threading.Lock()  # never held for long: the window's thread takes it
        self._file_digest = ""
        self._saved: Revision | None = None
        self._edited: tuple[Revision, Edit, Revision] | None = None
        self._outline: tuple[Revision, Outline] | None = None

    def current(self, progress: Progress, parsed: Ontology | None = None) -> Revision:
        """`parsed` saves reading the file again."""
        return self._with_edits(progress, parsed)[1]

    def outline(self, progress: Progress) -> Outline:
        with progress.holding(self._reading):
            revision = self.current(progress)
            if self._outline is None or self._outline[0] is not revision:
                self._outline = revision, Outline(revision.tbox, revision.names, progress)
                self.prepare()
            return self._outline[1]

    def prepare(self) -> None:
        """Do now what would make the first `apply` slow."""
        assert self._saved is not None
        _ = self._saved.axioms

    def write_to(self, file: Path, progress: Progress) -> None:
        """Bring a copy of the file up to date with the unsaved edits."""
        edit, revision = self._with_edits(progress)
        if edit:
            write_atomically(file, ontology_bytes(revision.tbox.ontology, self.file, progress))

    def apply(self, edit: Edit) -> Edit:
        """Returns the part of it that changed something, whose inverse undoes it."""
        with self._editing:
            assert self._saved is not None
            saved, added, removed = self._saved.axioms, set(self.unsaved.added), set(self.unsaved.removed)
            edit = Edit.between(edit.removed, edit.added)

            def has(axiom: Axiom) -> bool:
                return axiom in added or (axiom in saved and axiom not in removed)

            effective = Edit(tuple(a for a in edit.added if not has(a)), tuple(filter(has, edit.removed)))
            self.unsaved = self.unsaved.then(effective)
            return effective

    def save(self, progress: Progress) -> None:
        with progress.holding(self._reading):
            written, revision = self._with_edits(progress)
            if written:
                content = ontology_bytes(revision.tbox.ontology, self.file, progress)
                _ = revision.axioms
                if not (original := self._original()).exists():
                    write_atomically(original, self.file.read_bytes())
                write_atomically(self.file, content)
                # The same objects stay in use, so earlier edits can still be undone and the model is still current.
                self._file_digest = hashlib.sha256(content).hexdigest()
                with self._editing:
                    self._saved, self.unsaved = revision, written.inverse.then(self.unsaved)

    def _with_edits(self, progress: Progress, parsed: Ontology | None = None) -> tuple[Edit, Revision]:
        with progress.holding(self._reading):
            with file_errors(self.file), self.file.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
            if self._saved is None or digest != self._file_digest:
                # Another version of Winnow may use more of the same axioms.
                self._saved = self._revision(f"{VERSION}:{digest}", parsed or read_ontology(self.file, progress))
                self._file_digest = digest
            saved, edit = self._saved, self.unsaved
            if not edit:
                return edit, saved
            if self._edited is None or self._edited[0] is not saved or self._edited[1] is not edit:
                self._edited = saved, edit, self._revision(secrets.token_hex(16), edit.applied_to(saved.tbox.ontology))
            return edit, self._edited[2]

    def _revision(self, digest: str, ontology: Ontology) -> Revision:
        return Revision(digest, TBox(ontology), Names.of(ontology, self._namespace))
