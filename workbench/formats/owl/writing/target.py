"""The syntax that a file is saved in: the one that it already has, or for an export the one that its name says."""

from enum import Enum
from pathlib import Path
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.files import plain_name
from workbench.formats.syntax import Syntax, open_document, starts_as_n_triples
from workbench.formats.turtle import has_named_graphs


class Target(Enum):
    RDF_XML = "RDF/XML"
    TURTLE = "Turtle"
    N_TRIPLES = "N-Triples"
    FUNCTIONAL = "OWL functional syntax"
    OWL_XML = "OWL/XML"
    MANCHESTER = "Manchester syntax"


class ExportSyntax(NamedTuple):
    name: str
    suffix: str


_SUFFIXES = {
    Target.RDF_XML: (".owl", ".rdf", ".rdfs", ".xml"),
    Target.TURTLE: (".ttl", ".turtle", ".n3", ".trig"),
    Target.N_TRIPLES: (".nt", ".nq"),
    Target.FUNCTIONAL: (".ofn", ".fss"),
    Target.OWL_XML: (".owx",),
    Target.MANCHESTER: (".omn",),
}
_CONVERT_OBO = (
    "Export the ontology as OWL, with Project > Export… or `winnow export`. The window's export has your edits. "
    "To go on editing, name that file as the ontology in winnow.toml."
)
_BY_SUFFIX = {suffix: target for target, suffixes in _SUFFIXES.items() for suffix in suffixes}
EXPORT_SYNTAXES = tuple(ExportSyntax(target.value, suffixes[0]) for target, suffixes in _SUFFIXES.items())


def target_named(path: Path) -> Target:
    if target := _BY_SUFFIX.get(suffix := _suffix(path)):
        return target
    cause = f'Winnow writes no ontology as "{suffix}".' if suffix else "The name has no extension to tell the syntax."
    choices = ", ".join(f"{each.suffix} ({each.name})" for each in EXPORT_SYNTAXES)
    raise InputError(cause, file=str(path), hint=f"End the name in one of {choices}.")


def _suffix(path: Path) -> str:
    return Path(plain_name(path)).suffix.lower()


def target_of(path: Path, *, has_prefixes: bool) -> Target:
    """The name decides where the file is gone or empty, and where its content is both Turtle and N-Triples."""
    by_name = _BY_SUFFIX.get(_suffix(path))
    if not path.exists():
        return by_name or Target.RDF_XML
    with open_document(path) as document:
        match document.syntax:
            case Syntax.EMPTY:
                return by_name or Target.RDF_XML
            case Syntax.RDF_XML | Syntax.FUNCTIONAL | Syntax.OWL_XML | Syntax.MANCHESTER:
                return Target(document.syntax.value)
            case Syntax.TURTLE | Syntax.N_QUADS:
                if has_named_graphs(document.text, path, quads=document.syntax is Syntax.N_QUADS):
                    hint = "Save the ontology as a new file."
                    raise InputError("The file has named graphs, which a save would lose.", file=str(path), hint=hint)
            case Syntax.OBO:
                cause = "Winnow reads the OBO format, but does not write it. Nothing was saved."
                raise InputError(cause, file=str(path), hint=_CONVERT_OBO)
            case _:
                raise InputError(f"The file is {document.syntax.value}, which cannot be written.", file=str(path))
    if by_name is Target.TURTLE or (has_prefixes and by_name is not Target.N_TRIPLES):
        return Target.TURTLE
    with open_document(path) as document:
        return Target.N_TRIPLES if starts_as_n_triples(document.text) else Target.TURTLE
