"""SOURCE: a project, or the files for a temporary one."""

import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from workbench.cli.reports import print_changes
from workbench.cli.terminal import note, working
from workbench.errors import InputError
from workbench.progress import Progress
from workbench.project.project import Project

_TABLE_OPTION = re.compile("--(?:skip-bad-rows|date-order|decimal|header-line|class|key|column)")


@contextmanager
def working_on(arguments: Namespace) -> Iterator[tuple[Project, Progress]]:
    """The project of `-p DIR`, for a command that changes it."""
    with (
        working() as progress,
        Project.open(arguments.project, arguments.db, lazily=True, progress=progress) as project,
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
    with working() as progress:
        if arguments.project is not None:
            project = Project.open(arguments.project, arguments.db, lazily=lazily, progress=progress)
        else:
            project = _temporary(arguments, progress)
    for warning in project.warnings:
        note(f"Warning: {warning}")
    if arguments.no_unique_names:
        project.unique_names = False
    return project


def _temporary(arguments: Namespace, progress: Progress) -> Project:
    db = arguments.db or "sqlite"
    try:
        return Project.temporary(arguments.ontology, arguments.data, db, example=arguments.example, progress=progress)
    except InputError as error:
        if arguments.data and _TABLE_OPTION.search(error.hint or ""):
            error.hint = f"{error.hint}\nThat is an option of `winnow import`. Make a project for it with `winnow new`."
        raise
