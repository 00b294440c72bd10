"""Telling a project, an ontology and data apart, for files that come with no word on what they are."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from workbench.errors import InputError
from workbench.formats import rdf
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
from workbench.project.settings import FILE_NAME
from workbench.project.sources import is_table

_STATEMENTS_LOOKED_AT = 2_000
_CLASS_DECLARATIONS = (OWL + "Class", RDFS + "Class")


def sort_dropped(paths: Sequence[Path], progress: Progress) -> tuple[Path | None, Path | None, list[Path]]:
    """A project's folder if there is one, else an ontology if there is one; and the rest, which is data."""
    for path in paths:
        if (folder := path.parent if path.name == FILE_NAME else path).joinpath(FILE_NAME).is_file():
            return folder, None, [other for other in paths if other != path]
    ontology = next((path for path in paths if _is_ontology(path, progress)), None)
    return None, ontology, [path for path in paths if path != ontology]


def _is_ontology(path: Path, progress: Progress) -> bool:
    """It has an axiom, or declares classes and little else. Data files often declare the classes that they use."""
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
    return sum(p in _CLASS_DECLARATIONS for p in predicates) > len(facts) / 4
