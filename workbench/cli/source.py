"""SOURCE: a project, or the files for a temporary one."""

import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from workbench.cli.reports import print_changes
from workbench.cli.terminal import note, working
from workbench.errors import InputError
from workbench.progress import Progress
from workbench.project.project import Project

_TABLE_OPTION = re.compile("--(?:skip-bad-rows|date-order|decimal|header-line|class|key|column)")


@contextmanager
def working_on(arguments: Namespace) -> Iterator[tuple[Project, Progress]]:
    """The project of `-p DIR`, for a command that changes it."""
    named = getattr(arguments, "source_db", ())
    with (
        working() as progress,
        Project.open(arguments.project, arguments.db, source_db=named, lazily=True, progress=progress) as project,
    ):
        if is_watched := getattr(arguments, "changes", False):
            project.changes(progress=progress)
        yield project, progress
        if is_watched:
            print_changes(project, progress)
    for warning in project.warnings:
        note(f"Warning: {warning}")


def open_source(arguments: Namespace, lazily: bool = False) -> Project:
    if arguments.project is not None and arguments.data:
        raise InputError("--data goes with --ontology.", hint="To add files to a project, use `winnow import`.")
    if arguments.materialise and (arguments.project is not None or not arguments.mapping):
        hint = "To materialise a mapping in a project, use `winnow mapping add --materialise`."
        raise InputError("--materialise goes with --ontology and --mapping.", hint=hint)
    with working() as progress:
        if arguments.project is not None:
            project = _opened(arguments, lazily, progress)
        else:
            project = _temporary(arguments, progress)
    for warning in project.warnings:
        note(f"Warning: {warning}")
    if arguments.no_unique_names:
        project.unique_names = False
    return project


def _opened(arguments: Namespace, lazily: bool, progress: Progress) -> Project:
    """Its `--mapping` files count for this run only."""
    directory, db, source_dbs = arguments.project, arguments.db, arguments.source_db
    if not arguments.mapping:
        return Project.open(directory, db, source_db=source_dbs, lazily=lazily, progress=progress)
    with ExitStack() as stack:
        project = stack.enter_context(Project.open(directory, db, lazily=True, progress=progress))
        project.map_in_passing(arguments.mapping, source_dbs, progress)
        stack.pop_all()
    return project


def _temporary(arguments: Namespace, progress: Progress) -> Project:
    try:
        return Project.temporary(
            arguments.ontology,
            arguments.data,
            arguments.db or "sqlite",
            example=arguments.example,
            mapping=arguments.mapping,
            source_db=arguments.source_db,
            materialise=arguments.materialise,
            progress=progress,
        )
    except InputError as error:
        if arguments.data and _TABLE_OPTION.search(error.hint or ""):
            error.hint = f"{error.hint}\nThat is an option of `winnow import`. Make a project for it with `winnow new`."
        raise
