"""SOURCE: a project, or the files for a temporary one."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from workbench.cli.terminal import note, working
from workbench.errors import InputError
from workbench.progress import Progress
from workbench.project.project import Project


@contextmanager
def working_on(arguments: Namespace) -> Iterator[tuple[Project, Progress]]:
    """The project of `-p DIR`, for a command that changes it."""
    with (
        working() as progress,
        Project.open(arguments.project, arguments.db, lazily=True, progress=progress) as project,
    ):
        yield project, progress
    for warning in project.warnings:
        note(f"Warning: {warning}")


def open_source(arguments: Namespace, lazily: bool = False) -> Project:
    if arguments.project is not None and arguments.data:
        raise InputError("--data goes with --ontology.", hint="To add files to a project, use `winnow import`.")
    with working() as progress:
        if arguments.project is not None:
            project = Project.open(arguments.project, arguments.db, lazily=lazily, progress=progress)
        else:
            project = Project.temporary(
                arguments.ontology,
                arguments.data,
                arguments.db or "sqlite",
                example=arguments.example,
                progress=progress,
            )
    for warning in project.warnings:
        note(f"Warning: {warning}")
    if arguments.no_unique_names:
        project.unique_names = False
    return project
