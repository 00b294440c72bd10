"""`winnow imports`."""

import shlex
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from workbench.cli.source import working_on
from workbench.cli.terminal import note, printable, working
from workbench.errors import InputError
from workbench.progress import Progress
from workbench.project.finding import Import, relative_name
from workbench.project.loading import Loader
from workbench.project.project import Project


def imports(arguments: Namespace) -> None:
    if arguments.file and arguments.add is None and arguments.remove is None:
        raise InputError("--in goes with --add or --remove.")
    if arguments.ontology is not None:
        if any(option is not None for option in (arguments.locate, arguments.fetch, arguments.add, arguments.remove)):
            raise InputError("Only a project's imports can be changed.", hint="Make one with `winnow new`.")
        with working() as progress:
            found = Loader().load(file := Path(arguments.ontology), progress).imports
        _list(found, file)
        return
    with working_on(arguments) as (project, progress):
        _change(project, arguments, progress)
        found = project.imports(progress=progress)
    _list(found, project.ontology_file)
    if missing := [each for each in found if each.file is None]:
        command = f"winnow imports -p {shlex.quote(arguments.project)}"
        note(f"Answers may be incomplete. Name a file with: {command} --locate IRI FILE")
        if any(each.address for each in missing):
            note(f"Or download what is missing with: {command} --fetch")


def _change(project: Project, arguments: Namespace, progress: Progress) -> None:
    if arguments.locate:
        project.warnings.extend(project.locate_import(*arguments.locate, progress=progress))
    elif arguments.fetch is not None:
        project.fetch_imports(arguments.fetch or None, progress=progress)
    elif arguments.add is not None:
        project.add_import(arguments.add, file=arguments.file, progress=progress)
    elif arguments.remove is not None:
        project.remove_import(arguments.remove, file=arguments.file, progress=progress)


def _list(found: Sequence[Import], main: Path) -> None:
    folder = main.parent.resolve()
    for each in found:
        print(printable(f"{relative_name(each.importer, folder)} imports <{each.iri}>"))
        where = f"{relative_name(each.file, folder)} (by {each.found_by})" if each.file else f"Missing. {each.cause}"
        print(printable(f"    {where}"))
    if not found:
        note(f"{main.name} imports nothing.")
