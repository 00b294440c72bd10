"""The syntax that a file is saved in: the one that it already has."""

from enum import Enum
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import plain_name
from workbench.formats.syntax import Syntax, open_document, starts_as_n_triples
from workbench.formats.turtle import has_named_graphs


class Target(Enum):
    RDF_XML = "RDF/XML"
    TURTLE = "Turtle"
    N_TRIPLES = "N-Triples"
    FUNCTIONAL = "OWL functional syntax"


_BY_SUFFIX = {
    **dict.fromkeys((".ttl", ".turtle", ".n3", ".trig"), Target.TURTLE),
    **dict.fromkeys((".nt", ".nq"), Target.N_TRIPLES),
    **dict.fromkeys((".ofn", ".fss"), Target.FUNCTIONAL),
}


def target_of(path: Path, *, has_prefixes: bool) -> Target:
    """The name decides where the file is gone or empty, and where its content is both Turtle and N-Triples."""
    by_name = _BY_SUFFIX.get(Path(plain_name(path)).suffix.lower())
    if not path.exists():
        return by_name or Target.RDF_XML
    with open_document(path) as document:
        match document.syntax:
            case Syntax.EMPTY:
                return by_name or Target.RDF_XML
            case Syntax.RDF_XML | Syntax.FUNCTIONAL:
                return Target(document.syntax.value)
            case Syntax.TURTLE | Syntax.N_QUADS:
                if has_named_graphs(document.text, path, quads=document.syntax is Syntax.N_QUADS):
                    hint = "Save the ontology as a new file."
                    raise InputError("The file has named graphs, which a save would lose.", file=str(path), hint=hint)
            case _:
                raise InputError(f"The file is {document.syntax.value}, which cannot be written.", file=str(path))
    if by_name is Target.TURTLE or (has_prefixes and by_name is not Target.N_TRIPLES):
        return Target.TURTLE
    with open_document(path) as document:
        return Target.N_TRIPLES if starts_as_n_triples(document.text) else Target.TURTLE
