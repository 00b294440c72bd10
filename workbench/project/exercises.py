"""Small jobs that between them use every part of Winnow that is loaded late, apart from the window."""

import pkgutil
import ssl
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TypeAlias

from workbench.errors import InputError, WinnowError
from workbench.formats.owl import EXPORT_SYNTAXES, read_ontology
from workbench.progress import Progress
from workbench.project.connecting import try_server
from workbench.project.doctor import expect
from workbench.project.exporting import RESULT_SUFFIXES
from workbench.project.fetching import tls_context
from workbench.project.project import Project
from workbench.project.resources import examples
from workbench.project.settings import list_as, read_settings
from workbench.store.databases import driver_versions, locate

Exercise: TypeAlias = Callable[[Path], str | None]

_ONTOLOGY = """Prefix(:=<urn:x:>) Ontology(<urn:x>
Declaration(Class(:Café)) Declaration(ObjectProperty(:sells)) Declaration(DataProperty(:town))
SubClassOf(:Café ObjectSomeValuesFrom(:sells owl:Thing)))"""
_OBO = "format-version: 1.4\nontology: x\n\n[Term]\nid: X:1\nis_a: X:2\n"
_TOWNS = "SELECT ?x ?town { ?x :town ?town } ORDER BY ?town"
_DATA = {
    "Turtle": ("d.ttl", '<urn:x:a> <urn:x:town> "Köln" .'.encode()),
    "N-Quads": ("d.nq", '<urn:x:a> <urn:x:town> "Köln" <urn:x:g> .'.encode()),
    "TriG": ("d.trig", '<urn:x:g> { <urn:x:a> <urn:x:town> "Köln" }'.encode()),
    "CSV in UTF-16": ("town.csv", "subject,object\na,Köln\n".encode("utf-16")),
    "CSV in a code page": ("town.csv", "subject;object\r\na;Köln\r\n".encode("cp1252")),
}


def exercises(db: str | None) -> dict[str, Exercise]:
    return {
        "modules": _modules,
        "examples": _examples,
        **{f"ontologies in {each.name}": partial(_round_trip, each.suffix) for each in EXPORT_SYNTAXES},
        "ontologies in OBO": _obo,
        "gzip": partial(_round_trip, ".ttl.gz"),
        **{f"data in {name}": partial(_data, *sample) for name, sample in _DATA.items()},
        "results and workbooks": _results,
        "regular expressions": _regular_expressions,
        "suggestions": _suggestions,
        "the SAT solver": _sat,
        "mappings": _mappings,
        "HTTPS": _https,
        "drivers": lambda _: driver_versions(),
        "answers on SQLite": partial(_answers, "sqlite"),
        "answers on DuckDB": partial(_answers, "duckdb"),
        **({"answers on the server": partial(_answers, db)} if db else {}),
    }


def _project(folder: Path, name: str = "d.ttl", content: bytes = _DATA["Turtle"][1]) -> Project:
    (folder / "o.ofn").write_text(_ONTOLOGY, encoding="utf-8")
    (folder / name).write_bytes(content)
    return Project.temporary(folder / "o.ofn", folder / name)


def _towns(project: Project) -> list[tuple[str, ...]]:
    return [tuple(map(str, row)) for row in project.query(_TOWNS)]


def _modules(_: Path) -> str:
    """Qt must not be loaded on a worker's thread, so the window has trials of its own."""
    pending, count = ["workbench"], 0
    while pending:
        module, count = import_module(pending.pop()), count + 1
        found = pkgutil.iter_modules(getattr(module, "__path__", ()), f"{module.__name__}.")
        # Spark's client is optional.
        pending += (each.name for each in found if not each.name.endswith((".gui", ".__main__", ".spark")))
    api = import_module("workbench")
    for name in api.__all__:
        getattr(api, name)
    return f"{count} loaded"


def _sat(_: Path) -> None:
    with Project.temporary(example="wine") as project:
        expect(project.query("wines", semantics="brave").marks, {"sure": 2, "likely": 0, "possible": 1})


def _mappings(_: Path) -> str:
    from workbench.store.mapped.selects import loadable_dialects

    with Project.temporary(example="cars") as project:
        stored, (mapping,) = set(project.query("cars-with-types")), project.mappings()
        # Not by `add_mapping`, which would note the temporary source as one that the user has named.
        entry = read_settings(project.directory).mappings[mapping.name]
        list_as(project.directory, {}, {mapping.name: entry._replace(materialised=False)})
        virtual = project.query("cars-with-types")
        expect((len(stored), set(virtual), virtual.strategy), (6, stored, "presto"))
    return ", ".join(loadable_dialects())


def _examples(_: Path) -> str:
    if not examples():
        raise WinnowError("There are none.")
    return ", ".join(examples())


def _round_trip(suffix: str, folder: Path) -> None:
    with _project(folder) as project:
        project.export(copy := folder / f"copy{suffix}")
        expect(set(read_ontology(copy).axioms), set(read_ontology(project.ontology_file).axioms))


def _obo(folder: Path) -> None:
    (file := folder / "x.obo").write_text(_OBO, encoding="utf-8")
    expect([type(axiom).__name__ for axiom in read_ontology(file).axioms].count("SubClassOf"), 1)


def _data(name: str, content: bytes, folder: Path) -> None:
    with _project(folder, name, content) as project:
        expect(_towns(project), [("urn:x:a", "Köln")])


def _results(folder: Path) -> str:
    with _project(folder) as project:
        table = project.query("SELECT ?subject ?object { ?subject :town ?object }")
        graph = project.query("CONSTRUCT WHERE { ?x :town ?town }")
        for suffix in RESULT_SUFFIXES:
            project.export_result(graph if suffix in (".ttl", ".nt", ".rdf") else table, folder / f"town{suffix}")
    for suffix in (".xlsx", ".rdf"):
        _data(f"town{suffix}", (folder / f"town{suffix}").read_bytes(), folder)
    return " ".join(RESULT_SUFFIXES)


def _regular_expressions(folder: Path) -> None:
    with _project(folder) as project:
        expect(bool(project.query('ASK { ?x :town ?town FILTER regex(?town, "^k.LN$", "i") }')), True)


def _suggestions(folder: Path) -> None:
    with _project(folder) as project:
        try:
            project.query("q(?x) <- sels(?x, ?y)")
        except InputError as error:
            expect("sells" in str(error), True)
        else:
            raise WinnowError("A misspelt name was accepted.")


def _https(_: Path) -> str:
    expect(tls_context().verify_mode, ssl.CERT_REQUIRED)
    return ssl.OPENSSL_VERSION


def _answers(db: str, _: Path) -> str | None:
    """Under `filter`, the database has to call Winnow's function to reject the spurious matches."""
    with Project.temporary(example="students", db=db) as project:
        expect([project.query("classmates", strategy).count() for strategy in ("filter", "split")], [7, 7])
    return try_server(db, Progress()) if locate(db).is_server else None
