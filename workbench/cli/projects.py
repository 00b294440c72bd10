"""`winnow new`, `import` and `generate`."""

import shlex
from argparse import Namespace

from workbench.bench.generate import generate
from workbench.cli.terminal import note, printable, working
from workbench.logic.plurals import counted
from workbench.project.project import Project


def new(arguments: Namespace) -> None:
    with working() as progress:
        project = Project.create(
            arguments.directory, arguments.ontology, arguments.db, example=arguments.example, progress=progress
        )
    with project:
        _introduce(project, arguments.directory)


def generate_(arguments: Namespace) -> None:
    with working() as progress:
        project = generate(
            arguments.directory,
            arguments.universities,
            incompleteness=arguments.incompleteness,
            subclasses=arguments.subclasses,
            seed=arguments.seed,
            db=arguments.db,
            progress=progress,
        )
    with project:
        _introduce(project, arguments.directory)


def _introduce(project: Project, directory: str) -> None:
    status, where = project.status(), shlex.quote(directory)
    size = status.size
    facts = counted(size.told_class_facts + size.told_property_facts, "fact")
    print(printable(f"Made the project {directory}, with {facts} and {counted(size.individuals, 'individual')}."))
    for warning in project.warnings:
        note(f"Warning: {warning}")
    if missing := {each.iri for each in project.imports() if each.file is None}:
        note(f"Warning: {counted(len(missing), 'import')} could not be loaded. See why with: winnow imports -p {where}")
    if not status.consistent:
        note(f"Warning: it is inconsistent. See why with: winnow check -p {where}")
    elif status.ignored_axioms or not status.fully_checked:
        note(f"Warning: not everything is used or checked. See what with: winnow check -p {where}")
    if saved := project.saved_queries():
        note(f"Next: winnow query -p {where} {shlex.quote(next(iter(saved)))}")
    else:
        note(f"Next: winnow import -p {where} FILE...")
