"""`winnow edit`."""

from argparse import Namespace

from workbench.cli.data import warn_if_inconsistent
from workbench.cli.source import working_on
from workbench.cli.terminal import note, printable
from workbench.errors import InputError


def edit(arguments: Namespace) -> None:
    changes = sum(map(bool, (arguments.add or arguments.remove, arguments.rename, arguments.delete)))
    if changes > 1:  # each is saved whole or not at all, and several would not be
        raise InputError("Give --add and --remove, or --rename, or --delete, but not two of these.")
    with working_on(arguments) as (project, progress):
        if not changes:
            print(printable("\n".join(project.axioms(arguments.notation))))
            return
        warnings = []
        if arguments.delete:
            project.delete(arguments.delete)
        else:
            warnings = (
                project.rename(*arguments.rename) if arguments.rename else project.edit(arguments.add, arguments.remove)
            )
        is_consistent = project.status(progress=progress).consistent
    for warning in warnings:
        note(f"Warning: {warning}")
    print(printable(f"Saved {project.ontology_file.name}."))
    warn_if_inconsistent(is_consistent, arguments)
