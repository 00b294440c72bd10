"""One import of data files, and what the user is told of it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from workbench.answering.data_warnings import data_warnings
from workbench.errors import InputError
from workbench.formats.tables import TableOptions
from workbench.progress import Progress
from workbench.project.backing import Backing
from workbench.project.sources import data_files, source_name


@dataclass(frozen=True)
class ImportSummary:
    facts: dict[str, int]  # by source
    warnings: list[str]
    consistent: bool


def import_paths(
    backing: Backing,
    paths: Mapping[Path, TableOptions | None],
    own: Collection[Path],
    unique_names: bool,
    progress: Progress,
) -> ImportSummary:
    """`own` are the project's files that are never data."""
    warnings: list[str] = []
    try:
        files = {
            source_name(file, backing.directory): (file, options)
            for path, options in paths.items()
            for file in data_files(path, own, warnings.append)
        }
        counts = backing.load(files, (), progress, warnings.append)
    except InputError as error:
        error.cause = f"{error.cause}{'' if error.cause.endswith(('.', '?')) else '.'} Nothing was imported."
        raise
    with backing.reading(Progress(), unique_names) as reading:
        gone = (source.name for source in backing.sources if source.facts and not source.exists)
        warnings += [
            f"{name} is gone, but its facts still count. If it was renamed, remove that source." for name in gone
        ]
        warnings += [*data_warnings(reading), *reading.caveats]
        return ImportSummary(counts, list(dict.fromkeys(warnings)), reading.consistent)
