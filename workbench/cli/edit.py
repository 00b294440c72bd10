"""`winnow edit`."""

from argparse import Namespace

from workbench.cli.importing import warn_if_inconsistent
from workbench.cli.source import working_on
from workbench.cli.terminal import note, printable
from workbench.errors import InputError


def edit(arguments: Namespace) -> None:
    changes = sum(map(bool, (arguments.add or arguments.remove, arguments.rename, arguments.delete)))
    if changes > 1:  # each is saved whole or not at all, and several would not be
        raise InputError("Give --add and --remove, or --rename, or --delete, but not two of these.")
    if arguments.file and (arguments.rename or arguments.delete):
        raise InputError("--rename and --delete change every file that has the name, so they do not go with --in.")
    with working_on(arguments) as (project, progress):
        if not changes:
            print(printable("\n".join(project.axioms(arguments.notation, file=arguments.file))))
            return
        if arguments.delete:
            warnings = project.delete(arguments.delete)
        elif arguments.rename:
            warnings = project.rename(*arguments.rename)
        else:
            warnings = project.edit(arguments.add, arguments.remove, file=arguments.file)
        is_consistent = project.status(progress=progress).consistent
    for warning in warnings:
        note(f"Warning: {warning}")
    saved = ", ".join(file.name for file in project.saved_files)
    print(printable(f"Saved {saved}." if saved else "Nothing has changed."))
    warn_if_inconsistent(is_consistent, arguments)
