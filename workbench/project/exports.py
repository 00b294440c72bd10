"""The ontology, or the facts, in a file for other tools. It is written whole or not at all."""

import gzip
import io
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass, field, replace
from pathlib import Path

from workbench.answering.caveats import query_caveats
from workbench.answering.consistency.conflicts import must_be_consistent
from workbench.answering.fact_triples import fact_triples
from workbench.answering.reading import Reading
from workbench.errors import InputError
from workbench.formats.files import plain_name
from workbench.formats.owl import declarations_to_export, exported_bytes
from workbench.formats.rdf_terms import Triple
from workbench.formats.triple_writers import TRIPLE_SUFFIXES, write_triples
from workbench.logic import axioms as ax
from workbench.logic.edits import MAIN
from workbench.logic.fact_edits import asserted_fact
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.closure import Closure
from workbench.project.files import replacing, write_atomically

FACT_SYNTAXES = {".ttl": "Turtle", ".nt": "N-Triples", ".rdf": "RDF/XML"}

_ASSERTIONS = (
    ax.ClassAssertion,
    ax.NegativeObjectPropertyAssertion,
    ax.NegativeDataPropertyAssertion,
    ax.SameIndividual,
    ax.DifferentIndividuals,
)


@dataclass(frozen=True)
class Exported:
    file: Path
    what: str
    count: int  # axioms, or facts
    caveats: list[str]  # what the file may lack
    warnings: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return f"Wrote {counted(self.count, 'axiom' if self.what == 'ontology' else 'fact')} to {self.file}."


def export_ontology(closure: Closure, file: Path, merge_imports: bool, progress: Progress) -> Exported:
    ontology = closure.merged if merge_imports else closure.to_write(MAIN)
    added, warnings = declarations_to_export(ontology, file), []
    write_atomically(file, exported_bytes(replace(ontology, axioms=ontology.axioms + added), file, progress))
    if added:
        warnings.append(
            f"Manchester syntax annotates only entities, so the file declares {counted(len(added), 'new individual')}, "
            f"{'such as' if added[1:] else 'namely'} <{added[0].entity.iri}>."
        )
    if merge_imports:
        return Exported(file, "ontology", len(ontology.axioms), list(ontology.import_caveats()), warnings)
    warnings += [f"The file imports <{iri}>, and does not hold its axioms." for iri in dict.fromkeys(ontology.imports)]
    return Exported(file, "ontology", len(ontology.axioms), [], warnings)


def fact_syntax(file: Path) -> str:
    if syntax := TRIPLE_SUFFIXES.get(Path(plain_name(file)).suffix.lower()):
        return syntax
    choices = ", ".join(f"{suffix} ({name})" for suffix, name in FACT_SYNTAXES.items())
    raise InputError("Facts are written as RDF.", file=str(file), hint=f"End the name in one of {choices}.")


def export_facts(reading: Reading, file: Path, what: str) -> Exported:
    """What is "inferred" is all that follows, and so has the told facts too."""
    syntax, count = fact_syntax(file), 0
    if what == "inferred":
        must_be_consistent(reading)
    caveats = query_caveats(reading, None) if what == "inferred" else _told_caveats(reading)

    def counting(triples: Iterable[Triple]) -> Iterator[Triple]:
        nonlocal count
        for triple in triples:
            count += 1
            yield triple

    reading.progress.start(f"Writing {file.name}")
    with replacing(file) as temporary, ExitStack() as stack:
        stream = stack.enter_context(temporary.open("wb"))
        packed = gzip.GzipFile("", "wb", 6, stream, mtime=0) if plain_name(file) != file.name else stream
        out = stack.enter_context(io.TextIOWrapper(packed, encoding="utf-8", newline=""))
        triples = stack.enter_context(closing(fact_triples(reading, with_inferred=what == "inferred")))
        write_triples(out, syntax, counting(triples), reading.names.prefixes)
    return Exported(file, what, count, caveats, list(reading.warnings))


def _told_caveats(reading: Reading) -> list[str]:
    """No axiom matters here, but a file that is missing does."""
    ontology = reading.model.tbox.ontology
    caveats = [*(each for each in reading.caveats if each not in reading.state.caveats), *ontology.import_caveats()]
    if number := sum(isinstance(axiom, _ASSERTIONS) and asserted_fact(axiom) is None for axiom in ontology.axioms):
        caveats.append(f"The ontology has {counted(number, 'assertion')} that no single fact states. Export it too.")
    return caveats
