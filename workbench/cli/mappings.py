"""`winnow mapping`."""

import json
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

from workbench.answering.stored_fact import show_fact
from workbench.cli.importing import warn_if_inconsistent
from workbench.cli.main import BAD_INPUT, DONE
from workbench.cli.source import open_source, working_on
from workbench.cli.terminal import note, printable, working
from workbench.errors import InputError
from workbench.formats.mappings import read_mapping
from workbench.logic.mappings import Assertion
from workbench.logic.names import Names, nearest, quoted
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.mappings import mapping_tools
from workbench.project.mappings.mapping_files import write_new
from workbench.project.mappings.mapping_info import MappingInfo, first_few
from workbench.project.project import Project


def mapping(arguments: Namespace) -> int | None:
    return _ACTIONS[arguments.action](arguments)


def mapping_line(info: MappingInfo) -> str:
    """As a line of `winnow sources`."""
    size = "virtual" if not info.materialised else "not loaded" if info.facts is None else f"{info.facts:,}"
    return printable(f"{size:>12}  {info.name} over {info.source_db}{'  (changed since the refresh)' * info.changed}")


def report(infos: Sequence[MappingInfo], project: Project, arguments: Namespace, progress: Progress) -> None:
    """Of mappings that have just been added or refreshed."""
    for info in infos:
        _warn(info)
        assertions = counted(info.assertions or 0, "assertion")
        how = "virtual" if info.facts is None else f"materialised as {counted(info.facts, 'fact')}"
        print(printable(f"{info.name}: {assertions} over {info.source_db}, {how}."))
    if any(info.materialised for info in infos):
        warn_if_inconsistent(project.status(progress=progress).consistent, arguments)


def _warn(info: MappingInfo) -> None:
    for warning in first_few(info.warnings):
        note(f"Warning: {warning}")


def _add(arguments: Namespace) -> None:
    with working_on(arguments) as (project, progress):
        for file in arguments.files:
            added = project.add_mapping(file, arguments.source, materialise=arguments.materialise, progress=progress)
            report([added], project, arguments, progress)


def _list(arguments: Namespace) -> None:
    with working_on(arguments) as (project, progress):
        infos = project.mappings(progress=progress)
    for info in infos:
        details = [] if info.assertions is None else [counted(info.assertions, "assertion")]
        details += [f"refreshed {info.refreshed.astimezone():%Y-%m-%d %H:%M}"] if info.refreshed else []
        print(mapping_line(info), *([f"\n{'':13}", ", ".join(details)] if details else []), sep="")
        _warn(info)
    if not infos:
        note("The project has no mappings.")


def _dependencies(arguments: Namespace) -> None:
    with open_source(arguments) as project, working() as progress:
        found = project.dependencies(progress=progress)
    print(printable(str(found)))


def _refresh(arguments: Namespace) -> None:
    with working_on(arguments) as (project, progress):
        report(infos := project.refresh(arguments.files, progress=progress), project, arguments, progress)
    if not infos:
        note("No mapping is materialised, so there is nothing to refresh.")


def _remove(arguments: Namespace) -> None:
    with working_on(arguments) as (project, progress):
        names = [mapping_tools.find(project, Path(file), progress).name for file in arguments.files]
        project.remove_sources(names, progress=progress)
    print(printable(f"Removed {', '.join(names)}. No file was deleted."))


def _bootstrap(arguments: Namespace) -> None:
    with working_on(arguments) as (project, progress):
        before = len(project.axioms())
        info = project.bootstrap(
            arguments.source,
            arguments.file,
            base=arguments.base,
            tables=arguments.table,
            materialise=arguments.materialise,
            progress=progress,
        )
        report([info], project, arguments, progress)
        print(printable(f"Added {counted(len(project.axioms()) - before, 'axiom')} to {project.ontology_file.name}."))


def _convert(arguments: Namespace) -> None:
    read = read_mapping(Path(arguments.file))
    write_new(read, Path(arguments.to))
    for warning in read.warnings:
        note(f"Warning: {warning}")
    note(f"Wrote {counted(len(read.assertions), 'assertion')} to {arguments.to}.")


@contextmanager
def _looking_at(arguments: Namespace, files: Sequence[str]) -> Iterator[tuple[Project, Progress]]:
    """With no files, `--source-db` names a source of the project's mappings."""
    if arguments.project is None and not (files and arguments.source):
        raise InputError("Name a project with -p, or a mapping file and its --source-db.")
    named = [arguments.source] if arguments.source and not files else []
    with working() as progress:
        if arguments.project is None:
            project = Project.temporary(arguments.ontology, db=arguments.db or "sqlite", progress=progress)
        else:
            project = Project.open(arguments.project, arguments.db, source_db=named, lazily=True, progress=progress)
        with project:
            yield project, progress


def _check(arguments: Namespace) -> int:
    with _looking_at(arguments, arguments.files) as (project, progress):
        files = arguments.files or [info.name for info in project.mappings(progress=progress)]
        source = arguments.source if arguments.files else None
        problems = [problem for file in files for problem in project.check_mapping(file, source, progress=progress)]
    if arguments.format == "json":
        print(json.dumps([asdict(problem) for problem in problems], indent=2))
    else:
        for problem in problems:
            print(printable(f"{problem.severity.capitalize()}: {problem}"))
    errors = sum(problem.severity == "error" for problem in problems)
    note(
        f"{counted(errors, 'error')} and {counted(len(problems) - errors, 'warning')} in {counted(len(files), 'file')}."
    )
    return BAD_INPUT if errors else DONE


def _preview(arguments: Namespace) -> int:
    status = DONE
    with _looking_at(arguments, [arguments.file]) as (project, progress):
        if arguments.source:
            file, db = Path(arguments.file), mapping_tools.name_source(project, arguments.source)
        else:
            file, db = (info := mapping_tools.find(project, Path(arguments.file), progress)).file, info.source_db
        names = mapping_tools.names_with(project, read := read_mapping(file), progress)
        for assertion in _chosen(read.assertions, arguments.id):
            try:
                seen = mapping_tools.preview(project, db, read, assertion, progress, arguments.rows)
            except InputError as error:
                if error.file != read.file:  # it is not this assertion's fault
                    raise
                note(str(error))
                status = BAD_INPUT
                continue
            print(printable("\n".join([f"{assertion.id} (line {assertion.line})", *_lines(seen, names)])))
            status = BAD_INPUT if any(row.problems for row in seen.rows) else status
    return status


def _chosen(assertions: Sequence[Assertion], ids: Sequence[str]) -> list[Assertion]:
    for wanted in sorted(set(ids) - (known := {assertion.id for assertion in assertions})):
        near = nearest(wanted, known)
        raise InputError(f'The file has no mapping "{wanted}".', hint=near and f'Did you mean "{near}"?')
    return [assertion for assertion in assertions if not ids or assertion.id in ids]


def _lines(seen: mapping_tools.AssertionPreview, names: Names) -> Iterator[str]:
    for row in seen.rows:
        cells = ("NULL" if cell is None else quoted(cell) for cell in row.cells)
        yield "  " + ", ".join(f"{column} = {cell}" for column, cell in zip(seen.columns, cells, strict=True))
        outcome = [*(show_fact(fact, names) for fact in row.facts), *row.problems]
        yield from (f"      {line}" for line in outcome or ["no fact"])
    if not seen.rows:
        yield "  no rows"


_ACTIONS = {
    "add": _add,
    "list": _list,
    "check": _check,
    "preview": _preview,
    "dependencies": _dependencies,
    "refresh": _refresh,
    "remove": _remove,
    "convert": _convert,
    "bootstrap": _bootstrap,
}
