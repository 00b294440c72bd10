"""Following the imports of an ontology file, and reading again only what has changed."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

from workbench.errors import InputError
from workbench.formats.owl import read_ontology
from workbench.formats.owl.header import OntologyHeader
from workbench.logic.edits import MAIN
from workbench.logic.ontology import Ontology
from workbench.logic.refactorings import iris_in
from workbench.progress import Progress
from workbench.project.closure import Closure, Part, declared_for
from workbench.project.digests import file_digest
from workbench.project.files import file_errors
from workbench.project.finding import Finder, Import, relative_name

_Content: TypeAlias = tuple[str, str]  # a file's name, which is the base of its relative IRIs, and its digest


class Loader:
    """It may be handed on from some files to a copy of them, which is then not parsed."""

    def __init__(self) -> None:
        self.digest = ""  # of all that the last closure was made from
        self._read: dict[_Content, Ontology] = {}
        self._faults: dict[tuple[Path, str], InputError] = {}
        self._digests: dict[Path, str] = {}
        self._closure: Closure | None = None

    def load(self, file: Path, progress: Progress) -> Closure:
        """The same object for as long as nothing changes. Only a fault of `file` itself is an error."""
        walk = _Walk(self, file, progress)
        if self._closure is None or (walk.digests, walk.imports) != (self._digests, self._closure.imports):
            stated = {each: self._with_kinds(each, walk, progress) for each in walk.ontologies}
            names = {each: MAIN if each == walk.main else relative_name(each, walk.folder) for each in stated}
            parts = {names[each]: Part.of(names[each], each, ontology) for each, ontology in stated.items()}
            self._read = {(each.name, walk.digests[each]): ontology for each, ontology in stated.items()}
            self._keep(Closure(parts, walk.imports), walk.digests)
        assert self._closure is not None
        return self._closure

    def note_saved(self, closure: Closure, written: Mapping[Path, tuple[Ontology, bytes]]) -> None:
        """The files now state `closure`."""
        digests = {file: hashlib.sha256(content).hexdigest() for file, (_, content) in written.items()}
        for file, (ontology, _) in written.items():
            self._read.pop((file.name, self._digests[file]), None)
            self._read[file.name, digests[file]] = ontology
        self._keep(closure, self._digests | digests)

    def read(self, file: Path, progress: Progress) -> tuple[str, Ontology]:
        if not file.is_file():
            read_ontology(file, progress)  # it says what is wrong
            raise InputError("This is not an ordinary file.", file=str(file))
        with file_errors(file):
            digest = file_digest(file)
        if fault := self._faults.get((file, digest)):
            raise fault.with_traceback(None)
        if (file.name, digest) not in self._read:
            try:
                self._read[file.name, digest] = read_ontology(file, progress)
            except InputError as error:
                self._faults[file, digest] = error
                raise
        return digest, self._read[file.name, digest]

    def _keep(self, closure: Closure, digests: dict[Path, str]) -> None:
        self._closure, self._digests = closure, digests
        files = [(part.name, digests[part.file]) for part in closure.parts.values()]
        whole = ascii((files, [(each.iri, each.cause) for each in closure.imports]))
        self.digest = hashlib.sha256(whole.encode()).hexdigest() if closure.imports else files[0][1]

    def _with_kinds(self, file: Path, walk: "_Walk", progress: Progress) -> Ontology:
        """RDF says whether a property is one of data only where it is declared, which may be in an import."""
        ontology, declared = walk.ontologies[file], declared_for(file, walk.ontologies, walk.imports)
        doubtful = {entity.iri for entity in declared ^ ontology.imported}
        if doubtful and any(not doubtful.isdisjoint(iris_in(axiom)) for axiom in ontology.axioms):
            return read_ontology(file, progress, declared)
        return ontology


def read_import(loader: Loader, file: Path, progress: Progress) -> tuple[str, Ontology]:
    """An empty file is what a failed download leaves, so it does not pass for an import."""
    digest, ontology = loader.read(file, progress)
    if not (ontology.axioms or ontology.iri or ontology.imports or ontology.annotations):
        raise InputError("The file is empty.", file=str(file))
    return digest, ontology


class _Walk:
    """Breadth first, from the main file."""

    def __init__(self, loader: Loader, file: Path, progress: Progress) -> None:
        self.main, self.folder = file.resolve(), file.parent.resolve()
        self.ontologies: dict[Path, Ontology] = {}
        self.digests: dict[Path, str] = {}
        self.imports: list[Import] = []
        self._loader, self._progress, self._finder = loader, progress, Finder(self.folder, progress)
        self._addresses: dict[str, Path] = {}
        self._pending: list[Import] = []
        self._add(self.main, *loader.read(file, progress))
        while self._pending:
            while self._pending:
                wanted = self._pending.pop(0)
                self.imports.append(self._followed(self._finder.find(wanted.iri, wanted.importer, self._addresses)))
            self._retry()

    def _retry(self) -> None:
        """A file that was read later may have the IRI. Names come last, when it is known which files are taken."""
        for index, each in enumerate(self.imports):
            if each.file is None and (file := self._addresses.get(each.iri)):
                self.imports[index] = Import(each.iri, each.importer, file, "IRI")
            elif each.file is None and not self._pending:
                taken = {other.file for other in self.imports if other.file and other.iri != each.iri}
                self.imports[index] = self._followed(self._finder.find_by_name(each, taken))

    def _followed(self, found: Import) -> Import:
        if found.file is not None and found.file not in self.ontologies:
            try:
                self._add(found.file, *read_import(self._loader, found.file, self._progress))
            except InputError as error:
                return Import(found.iri, found.importer, cause=self._finder.described(error), rejected=(found.file,))
        if found.file is not None and not found.iri.startswith("file:"):  # those depend on the importer's folder
            self._addresses.setdefault(found.iri, found.file)
        return found

    def _add(self, file: Path, digest: str, ontology: Ontology) -> None:
        self.digests[file], self.ontologies[file] = digest, ontology
        self._finder.headers[file] = OntologyHeader(ontology.iri, ontology.version_iri)
        for iri in (ontology.version_iri, ontology.iri):
            if iri and not iri.startswith("file:"):
                self._addresses.setdefault(iri, file)
        self._pending += [Import(iri, file) for iri in dict.fromkeys(ontology.imports)]
