"""`winnow export`."""

from argparse import Namespace
from pathlib import Path

from workbench.cli.source import open_source
from workbench.cli.terminal import note, note_caveats, working
from workbench.project.exports import Exported, export_ontology, fact_syntax
from workbench.project.files import must_be_none_of
from workbench.project.loading import Loader


def export(arguments: Namespace) -> None:
    file = Path(arguments.file)
    if arguments.what == "ontology" and arguments.ontology is not None and not (arguments.data or arguments.mapping):
        exported = _convert(Path(arguments.ontology), file, arguments.merge_imports)
    else:
        if arguments.what != "ontology":
            fact_syntax(file)  # before the data is loaded
        with open_source(arguments, lazily=True) as project, working() as progress:
            known = len(project.warnings)
            exported = project.export(file, arguments.what, merge_imports=arguments.merge_imports, progress=progress)
        exported.warnings.extend(project.warnings[known:])
    for warning in exported.warnings:
        note(f"Warning: {warning}")
    if arguments.what == "ontology" and arguments.data:
        note("Warning: the data is not in the file. Export it with --what told.")
    note_caveats("The file may be incomplete", exported.caveats)
    note(str(exported))


def _convert(ontology: Path, file: Path, merge_imports: bool) -> Exported:
    """It needs neither a store nor any reasoning."""
    with working() as progress:
        closure = Loader().load(ontology, progress)
        must_be_none_of(file, closure.files)
        return export_ontology(closure, file, merge_imports, progress)
