"""Telling a project, an ontology and data apart, for files that come with no word on what they are."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

from workbench.errors import InputError
from workbench.formats import rdf
from workbench.formats.catalog import CATALOG_NAME
from workbench.formats.files import open_binary, plain_name
from workbench.logic.vocabulary import (
    BUILT_IN_ANNOTATION_PROPERTIES,
    DECLARATION_VOCABULARY,
    IMPORTS,
    OWL,
    RDFS,
    SAME_AS,
    is_schema_vocabulary,
)
from workbench.progress import Progress
from workbench.project.loading import Loader
from workbench.project.settings import FILE_NAME, read_settings
from workbench.project.sources import is_table
from workbench.store.mapped.opening import database_kind

_STATEMENTS_LOOKED_AT = 2_000
_BYTES_LOOKED_AT = 100_000
_CLASS_DECLARATIONS = (OWL + "Class", RDFS + "Class")


def sort_dropped(paths: Sequence[Path], progress: Progress) -> tuple[Path | None, Path | None, list[Path]]:
    """A project's folder if there is one, else an ontology if there is one; and the rest, which is data."""
    for path in paths:
        if (folder := path.parent if path.name == FILE_NAME else path).joinpath(FILE_NAME).is_file():
            return folder, None, [other for other in paths if other != path]
    for path in paths:
        if _is_its_project_s_ontology(path):
            return path.parent, None, [other for other in paths if other != path]
    paths = [path for path in paths if path.name != CATALOG_NAME] or paths
    ontologies = [path for path in paths if _is_ontology(path, progress)]
    if not ontologies:
        return None, None, list(paths)
    reached = {path: _closure(path, progress) if paths[1:] else {path.resolve()} for path in ontologies}
    main = max(ontologies, key=lambda path: sum(other.resolve() in reached[path] for other in paths))
    return None, main, [path for path in paths if path.resolve() not in reached[main]]


def mapped_among(paths: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The mappings, and the SQLite and DuckDB files."""
    mappings, databases = [], []
    for path in paths:
        with suppress(InputError), open_binary(path) as stream:
            start, suffix = stream.read(_BYTES_LOOKED_AT), Path(plain_name(path)).suffix.lower()
            if database_kind(start):
                databases.append(path)
            elif suffix in (".obda", ".r2rml") or (b"w3.org/ns/r2rml#" in start and b"logicalTable" in start):
                mappings.append(path)
    return mappings, databases


def _is_its_project_s_ontology(path: Path) -> bool:
    return (path.parent / FILE_NAME).is_file() and read_settings(path.parent).ontology == path.name


def _closure(path: Path, progress: Progress) -> set[Path]:
    """What an ontology imports is no data, though it was dropped with it."""
    try:
        return {part.file for part in Loader().load(path, progress).parts.values()}
    except InputError:
        return {path.resolve()}  # opening it will say why


def _is_ontology(path: Path, progress: Progress) -> bool:
    """It has an axiom, or imports or declares classes and little else. Data files often do those too."""
    if path.is_dir() or is_table(path):
        return False
    try:
        predicates = [fact[0] for fact in islice(rdf.read_facts(path, progress), _STATEMENTS_LOOKED_AT)]
    except InputError:
        return True  # it is no data; if it is no ontology either, that reader says why
    if any(
        is_schema_vocabulary(p) and p not in DECLARATION_VOCABULARY and p not in (IMPORTS, SAME_AS) for p in predicates
    ):
        return True
    facts = [p for p in predicates if not is_schema_vocabulary(p) and p not in BUILT_IN_ANNOTATION_PROPERTIES]
    if IMPORTS in predicates and not facts:
        return True
    return sum(p in _CLASS_DECLARATIONS for p in predicates) > len(facts) / 4
