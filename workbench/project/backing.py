"""Keeps a project's store in step with its files, which are the truth."""

import hashlib
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from workbench.answering.engine import Engine
from workbench.formats.files import read_text
from workbench.formats.owl import read_ontology
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.progress import Progress
from workbench.project.files import file_errors, write_atomically
from workbench.project.folder import embedded_store
from workbench.project.settings import FILE_NAME, Settings, read_settings, write_settings
from workbench.project.sources import tellings
from workbench.reasoning.tbox import TBox
from workbench.store.databases import Location
from workbench.store.layout import Layout
from workbench.store.migrations import migrate
from workbench.version import VERSION


class Backing:
    def __init__(self, directory: Path, settings: Settings, location: Location) -> None:
        self.directory = directory.resolve()
        self.ontology_file = self.directory / settings.ontology
        self.location = location
        self.missing_sources: list[str] = []
        self.warnings: list[str] = []
        self._settings = settings
        self._database = location.open(lambda: embedded_store(self.directory), f"winnow_{settings.id}")
        self._made_store = False
        self._lock = threading.RLock()
        self._loaded: tuple[str, Engine] | None = None

    def start(self, progress: Progress, ontology: Ontology | None = None) -> None:
        """`ontology` saves reading the file again."""
        self._read_ontology(progress, ontology)  # first, so that a broken one leaves no store behind
        owner = self._settings.id if self.location.is_external else None
        self._made_store = migrate(self._database, owner, progress)
        self.engine(progress)

    def engine(self, progress: Progress) -> Engine:
        """Over a model of the ontology as it is now, and of every listed source that can be had."""
        with self._lock:
            engine = self._read_ontology(progress)
            is_current, stored = engine.status(progress)
            # A fresh clone has the list of sources, and no store.
            absent = {name: self.directory / name for name in self._settings.sources if name not in stored}
            files = {name: file for name, file in absent.items() if file.is_file()}
            self.missing_sources = [name for name in absent if name not in files]
            if files or not is_current:
                engine.load(tellings(files, engine.names, progress, self.warnings.append), progress, Layout())
            return engine

    def load(self, files: Mapping[str, Path], progress: Progress, warn: Callable[[str], None]) -> dict[str, int]:
        """Import `files`, which are by source name, and list them in the settings."""
        settings_file = self.directory / FILE_NAME
        before: list[str] = []

        # Listed first and committed second: if the process dies in between, the next opening imports them again.
        def list_sources() -> None:
            before.append(read_text(settings_file))
            write_settings(self.directory, replace(read_settings(self.directory), sources=tuple(files)))

        with self._lock:
            engine = self._read_ontology(progress)
            try:
                counts = engine.load(tellings(files, engine.names, progress, warn), progress, Layout(), list_sources)
            except BaseException:
                if before and before[0] != read_text(settings_file):
                    write_atomically(settings_file, before[0])
                raise
            self._settings = replace(self._settings, sources=read_settings(self.directory).sources)
            return counts

    def close(self) -> None:
        self._database.close()

    def discard(self) -> None:
        """Close, and remove the store if it was made for this opening."""
        if self._made_store:
            self._made_store = False
            self._database.destroy()
        else:
            self.close()

    def _read_ontology(self, progress: Progress, ontology: Ontology | None = None) -> Engine:
        with file_errors(self.ontology_file), self.ontology_file.open("rb") as file:
            # Another version of Winnow may use more of the same axioms.
            digest = f"{VERSION}:{hashlib.file_digest(file, 'sha256').hexdigest()}"
        if self._loaded is None or self._loaded[0] != digest:
            ontology = ontology or read_ontology(self.ontology_file, progress)
            names = Names.of(ontology, self._settings.namespace)
            self._loaded = digest, Engine(self._database, TBox(ontology), names, digest)
        return self._loaded[1]
