"""`winnow import`."""

import shlex
from argparse import Namespace
from dataclasses import fields
from pathlib import Path
from typing import Any

from workbench.answering.stored_fact import show_fact
from workbench.cli.import_options import separator
from workbench.cli.main import BAD_INPUT, DONE
from workbench.cli.source import working_on
from workbench.cli.terminal import note, printable
from workbench.errors import InputError
from workbench.formats.tables import COLUMN_KINDS, ColumnMapping, Preview, TableOptions, mapping_lines
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.project.importing import ImportSummary
from workbench.project.project import Project
from workbench.project.sources import data_files

_SETTINGS = ("kind", "property", "datatype", "language", "template", "separator", "date_order", "decimal")
_DETECTED = ("encoding", "separator", "header", "layout", "predicate")


def import_(arguments: Namespace) -> int:
    given = {
        option.name: getattr(arguments, option.name) for option in fields(TableOptions) if option.name in arguments
    }
    options = TableOptions(**given, columns=_columns(arguments.column) or None)
    with working_on(arguments) as (project, progress):
        if arguments.preview:
            files = [file for path in arguments.files for file in data_files(Path(path), project.own_files, note)]
            return DONE if all([_preview(project, file, options) for file in files]) else BAD_INPUT  # noqa: C419
        summary = project.import_files(arguments.files, options=options, progress=progress)
    summarise(summary, arguments)
    if not summary.added_terms and any("is not in the ontology" in warning for warning in summary.warnings):
        note("Import it again with --add-missing-terms to declare what the ontology lacks.")
    return DONE


def summarise(summary: ImportSummary, arguments: Namespace) -> None:
    for name, tables in summary.tables.items():
        for table in (table for table in tables if table.columns):
            note(f"{_title(name, table.sheet)}: " + "\n".join(mapping_lines(table.detected, table.columns)))
    for warning in summary.warnings:
        note(f"Warning: {warning}")
    print(f"Imported {counted(sum(summary.facts.values()), 'fact')} from {counted(len(summary.facts), 'file')}.")
    if summary.added_terms:
        print(f"Added {counted(len(summary.added_terms), 'term')} to the ontology.")
    warn_if_inconsistent(summary.consistent, arguments)


def warn_if_inconsistent(is_consistent: bool, arguments: Namespace) -> None:
    if not is_consistent:
        note(f"Warning: the data is inconsistent. See why with: winnow check -p {shlex.quote(arguments.project)}")


def _columns(settings: list[list[str]]) -> dict[str, ColumnMapping]:
    columns: dict[str, dict[str, Any]] = {}
    for heading, setting in settings:
        name, equals, value = f"{'kind=' * (setting in COLUMN_KINDS)}{setting}".partition("=")
        if not equals or (name := name.replace("-", "_")) not in _SETTINGS:
            choices = ", ".join([*COLUMN_KINDS, *(f"{known.replace('_', '-')}=…" for known in _SETTINGS[1:])])
            raise InputError(f'"{setting}" is no setting for a column.', hint=f"Choose from {choices}")
        columns.setdefault(heading, {})[name] = separator(value) if name == "separator" else value
    return {heading: ColumnMapping(**chosen) for heading, chosen in columns.items()}


def _preview(project: Project, file: Path, options: TableOptions) -> bool:
    """Returns whether nothing in it would stop an import."""
    previews, names = list(project.previews(file, options)), project.status().names
    for preview in previews:
        _show(preview, file, names)
    for warning in dict.fromkeys(warning for preview in previews for warning in preview.warnings):
        note(f"Warning: {warning}")
    stoppers = (row.question if options.skip_bad_rows else row.problem for seen in previews for row in seen.rows)
    return not any(preview.error for preview in previews) and not any(stoppers)


def _show(preview: Preview, file: Path, names: Names) -> None:
    detected = {key: value for key in _DETECTED if (value := getattr(preview.detected, key)) is not None}
    lines = [" ".join([f"{_title(file, preview.sheet)}:", *(f"{key}={value!r}" for key, value in detected.items())])]
    lines += mapping_lines(preview.detected, preview.columns) if preview.columns else []
    for row in preview.rows:
        lines.append(f"{row.line:>6}  {row.problem or ', '.join(show_fact(fact[:3], names) for fact in row.facts)}")
    print(printable("\n".join(lines)))
    if preview.error:
        note(str(preview.error))


def _title(file: str | Path, sheet: str | None) -> str:
    return f"{file}" if sheet is None else f'{file}, sheet "{sheet}"'
