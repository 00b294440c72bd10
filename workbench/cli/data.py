"""`winnow import`, `sources`, `facts` and `move`."""

import shlex
from argparse import Namespace
from dataclasses import fields
from pathlib import Path

from workbench.answering.stored_fact import show_fact
from workbench.cli.main import BAD_INPUT, DONE
from workbench.cli.source import working_on
from workbench.cli.terminal import note, printable, working
from workbench.formats.tables import TableOptions
from workbench.logic.plurals import counted
from workbench.project.connecting import try_server
from workbench.project.importing import ImportSummary
from workbench.project.project import Project
from workbench.project.sources import data_files


def import_(arguments: Namespace) -> int:
    given = TableOptions(**{option.name: getattr(arguments, option.name) for option in fields(TableOptions)})
    options = None if given == TableOptions() else given
    with working_on(arguments) as (project, progress):
        if arguments.preview:
            files = [file for path in arguments.files for file in data_files(Path(path), project.own_files, note)]
            return DONE if all([_preview(project, file, options) for file in files]) else BAD_INPUT  # noqa: C419
        summary = project.import_files(arguments.files, options=options, progress=progress)
    _summarise(summary, arguments)
    return DONE


def sources(arguments: Namespace) -> None:
    with working_on(arguments) as (project, progress):
        if arguments.remove:
            project.remove_sources(arguments.remove, progress=progress)
        changed = [source.file for source in project.sources(progress=progress) if source.changed and arguments.refresh]
        summary = project.import_files(changed, progress=progress) if changed else None
        listed = project.sources(progress=progress)
    if summary:
        _summarise(summary, arguments)
    for source in listed:
        state = "  (changed since the import)" if source.changed else "" if source.exists else "  (the file is gone)"
        print(printable(f"{source.facts or 0:>12,}  {source.name}{state}"))


def facts(arguments: Namespace) -> None:
    with working_on(arguments) as (project, progress):
        if arguments.add or arguments.delete:
            project.edit_facts(arguments.add, arguments.delete, progress=progress)
            warn_if_inconsistent(project.status(progress=progress).consistent, arguments)
            return
        found = project.facts(
            arguments.predicate, containing=arguments.containing, which=arguments.which, progress=progress
        )
        for fact in found:
            progress.check()
            print(printable(str(fact)))
    if not found.whole:
        note("Warning: so many names contain that text that some were left out.")


def move(arguments: Namespace) -> None:
    if arguments.test:
        with working() as progress:
            version = try_server(arguments.to, progress)
        print(f"Connected to {version}.")
        return
    with working_on(arguments) as (project, progress):
        project.move_to(arguments.to, progress=progress)
    print(f"The data is now in {project.db}.")


def warn_if_inconsistent(is_consistent: bool, arguments: Namespace) -> None:
    if not is_consistent:
        note(f"Warning: the data is now inconsistent. See why with: winnow check -p {shlex.quote(arguments.project)}")


def _summarise(summary: ImportSummary, arguments: Namespace) -> None:
    for warning in summary.warnings:
        note(f"Warning: {warning}")
    print(f"Imported {counted(sum(summary.facts.values()), 'fact')} from {counted(len(summary.facts), 'file')}.")
    warn_if_inconsistent(summary.consistent, arguments)


def _preview(project: Project, file: Path, options: TableOptions | None) -> bool:
    """Returns whether nothing in it would stop an import."""
    preview, names = project.preview(file, options), project.status().names
    detected = {option.name: getattr(preview.detected, option.name) for option in fields(TableOptions)}
    print(
        printable(" ".join([f"{file}:", *(f"{key}={value!r}" for key, value in detected.items() if value is not None)]))
    )
    for row in preview.rows:
        print(printable(f"{row.line:>6}  {row.problem or ', '.join(show_fact(fact[:3], names) for fact in row.facts)}"))
    for warning in preview.warnings:
        note(f"Warning: {warning}")
    if preview.error:
        note(str(preview.error))
    return preview.error is None and not any(row.problem for row in preview.rows)
