"""One import of data files, and what the user is told of it."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from workbench.answering.data_warnings import doubtful_names, unchecked_data
from workbench.errors import InputError
from workbench.formats.tables import TableOptions, TableRead
from workbench.logic.axioms import Declaration
from workbench.logic.edits import Edit
from workbench.logic.expressions import Entity
from workbench.logic.terms import IRI
from workbench.progress import Progress
from workbench.project.backing import Backing
from workbench.project.settings import read_settings
from workbench.project.sources import data_files, source_name


@dataclass(frozen=True)
class ImportSummary:
    facts: dict[str, int]  # by source
    warnings: list[str]
    consistent: bool
    rejected: dict[str, Path]  # by source, the file that lists its skipped rows
    added_terms: list[IRI]
    # Not public.
    declarations: Edit  # of the added terms
    tables: dict[str, list[TableRead]]


def import_paths(
    backing: Backing,
    paths: Mapping[Path, TableOptions | None],
    own: Collection[Path],
    unique_names: bool,
    progress: Progress,
    save: Callable[[Edit], None] | None,
) -> ImportSummary:
    """`own` are the project's files that are never data. With no `save`, the caller declares the missing terms."""
    warnings: list[str] = []
    known = read_settings(backing.directory).sources
    try:
        files = {
            source_name(file, backing.directory, known): (file, options)
            for path, options in paths.items()
            for file in data_files(path, own, warnings.append)
        }
        declare = None if save is None else lambda terms: save(_declarations(terms))
        counts, intake = backing.load(files, (), progress, warnings.append, declare)
    except InputError as error:
        error.cause = f"{error.cause}{'' if error.cause.endswith(('.', '?')) else '.'} Nothing was imported."
        raise
    with backing.reading(Progress(), unique_names) as reading:
        gone = (source.name for source in backing.sources if source.facts and not source.exists)
        warnings += [
            f"{name} is gone, but its facts still count. If it was renamed, remove that source." for name in gone
        ]
        added = [IRI(term.iri) for term in intake.new_terms]
        names = reading.state.ontology_names.with_data(added, added)
        warnings += [*doubtful_names(reading, names), *unchecked_data(reading), *reading.caveats]
        return ImportSummary(
            counts,
            list(dict.fromkeys(warnings)),
            reading.consistent,
            intake.rejected,
            added,
            _declarations(intake.new_terms),
            {name: findings.tables for name, findings in intake.findings.items()},
        )


def _declarations(terms: list[Entity]) -> Edit:
    return Edit(tuple(Declaration(term) for term in terms))
