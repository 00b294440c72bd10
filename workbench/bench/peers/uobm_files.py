"""The University Ontology Benchmark as both sides get it: within SHIN, in one namespace, and as many times as asked."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from workbench.bench.peers.uobm_queries import NAMESPACE
from workbench.errors import InputError
from workbench.formats.owl import exported_bytes, read_ontology
from workbench.formats.owl.functional_writer import quoted_literal
from workbench.formats.rdf import read_facts
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Individual, Literal, Term
from workbench.logic.vocabulary import OWL, TYPE
from workbench.progress import Progress

_DATA_NAMESPACE = "http://uob.iodt.ibm.com/univ-bench-dl.owl#"
_COPY = "#copy"

_Fact = tuple[str, Individual, Term | None]


@dataclass(frozen=True)
class Files:
    directory: Path
    ontology: Path
    copies: list[Path]  # of the data, in N-Triples. The first has the original names
    facts: int  # in each copy
    nominals: int  # that were replaced
    for_konclude: Path  # the ontology with the first copy


def write_files(corpus: Path, directory: Path, copies: int, departments: int | None = None) -> Files:
    source = corpus / "pagoda" / "univ-bench-dl.owl"
    data = sorted((corpus / "dl" / "data").glob("*.owl*"))
    if not source.is_file() or not data:
        raise InputError("It needs pagoda/univ-bench-dl.owl, and the data in dl/data.", file=str(corpus))
    if departments is not None:
        data = [file for file in data if int((re.findall(r"dept(\d+)", file.name) or [-1])[0]) < departments]
    ontology, nominals = without_nominals(read_ontology(source))
    facts = list(dict.fromkeys(fact for file in data for fact in _facts(file)))

    ontology_file, for_konclude = directory / "uobm.ofn", directory / "konclude.ofn"
    text = exported_bytes(ontology, ontology_file, Progress()).decode()
    ontology_file.write_text(text, encoding="utf-8")
    _write(for_konclude, [text.rstrip().removesuffix(")"), *map(_assertion, facts), ")\n"])
    shared = {leaf for leaf in ex.leaves(ontology.axioms) if isinstance(leaf, str)} | ontology.iris(ex.NamedIndividual)
    files = [directory / f"copy{number}.nt" for number in range(copies)]
    for number, file in enumerate(files):
        _write(file, _triples(facts, f"{_COPY}{number}" if number else "", shared))
    return Files(directory, ontology_file, files, len(facts), nominals, for_konclude)


def original(iri: object) -> str:
    """The individual of the first copy that this one stands for."""
    return str(iri).partition(_COPY)[0]


def without_nominals(ontology: Ontology) -> tuple[Ontology, int]:
    """Each {a} becomes a fresh class, of which a is an instance. Also says how many there were."""
    fresh: dict[Individual, ex.Class] = {}

    def class_of(individual: Individual) -> ex.Class:
        return fresh.setdefault(individual, ex.Class(f"urn:winnow:nominal:{len(fresh)}"))

    def replaced(part: Any) -> Any:
        match part:
            case ex.ObjectOneOf((individual,)):
                return class_of(individual)
            case ex.ObjectOneOf(individuals):
                return ex.ObjectUnionOf(tuple(map(class_of, individuals)))
            case ex.ObjectHasValue(role, individual):
                return ex.ObjectSomeValuesFrom(role, class_of(individual))
            case ex.Construct():
                return replace(part, **{field.name: replaced(getattr(part, field.name)) for field in fields(part)})
        return tuple(map(replaced, part)) if type(part) is tuple else part

    axioms = replaced(ontology.axioms)
    for individual, named in fresh.items():
        axioms += (ax.Declaration(named), ax.ClassAssertion(named, individual))
    return replace(ontology, axioms=axioms), len(fresh)


def _facts(file: Path) -> Iterator[_Fact]:
    """Without the file's header, which imports the ontology under its other name."""
    for predicate, subject, value, _ in read_facts(file, Progress()):
        if predicate not in (f"{OWL}Ontology", f"{OWL}imports"):
            yield _moved(predicate), _moved(subject), _moved(value)


def _moved(term: Any) -> Any:
    return term.replace(_DATA_NAMESPACE, NAMESPACE) if isinstance(term, str) else term


def _written(term: Term) -> str:
    if isinstance(term, Literal):
        return quoted_literal(term, _written)
    return f"<{term}>" if isinstance(term, str) else str(term)


def _assertion(fact: _Fact) -> str:
    kind = "Class" if fact[2] is None else "DataProperty" if isinstance(fact[2], Literal) else "ObjectProperty"
    return f"{kind}Assertion({' '.join(_written(term) for term in fact if term is not None)})\n"


def _triples(facts: Sequence[_Fact], suffix: str, shared: set[str]) -> Iterator[str]:
    def renamed(term: Term) -> str:
        return _written(term + suffix if isinstance(term, str) and term not in shared else term)

    for predicate, subject, value in facts:
        rest = f"<{TYPE}> <{predicate}>" if value is None else f"<{predicate}> {renamed(value)}"
        yield f"{renamed(subject)} {rest} .\n"


def _write(file: Path, lines: Iterable[str]) -> None:
    with file.open("w", encoding="utf-8") as stream:
        stream.writelines(lines)
