"""`winnow sources`, `facts` and `move`."""

from argparse import Namespace

from workbench.cli.importing import summarise, warn_if_inconsistent
from workbench.cli.mappings import mapping_line, report
from workbench.cli.source import working_on
from workbench.cli.terminal import note, printable, working
from workbench.logic.plurals import counted
from workbench.project.connecting import try_server


def sources(arguments: Namespace) -> None:
    with working_on(arguments) as (project, progress):
        if arguments.remove:
            project.remove_sources(arguments.remove, progress=progress)
        changed = [source.file for source in project.sources(progress=progress) if source.changed and arguments.refresh]
        summary = project.import_files(changed, progress=progress) if changed else None
        if stale := [info.name for info in project.mappings(progress=progress) if info.changed and arguments.refresh]:
            report(project.refresh(stale, progress=progress), project, arguments, progress)
        listed, mappings = project.sources(progress=progress), project.mappings(progress=progress)
    if summary:
        summarise(summary, arguments)
    for source in listed:
        state = "  (changed since the import)" if source.changed else "" if source.exists else "  (the file is gone)"
        print(printable(f"{source.facts or 0:>12,}  {source.name}{state}"))
    for info in mappings:
        print(mapping_line(info))


def facts(arguments: Namespace) -> None:
    with working_on(arguments) as (project, progress):
        if arguments.add or arguments.delete:
            project.edit_facts(arguments.add, arguments.delete, progress=progress)
            status = project.status(progress=progress)
            told = status.size.told_class_facts + status.size.told_property_facts
            note(f"Saved. The project has {counted(told, 'told fact')}.")
            warn_if_inconsistent(status.consistent, arguments)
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
