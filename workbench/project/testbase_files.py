"""A testing base as files, for whoever would run it on a system by their own means."""

import io
import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from workbench.errors import InputError
from workbench.formats.owl.writing.saving import exported_bytes
from workbench.formats.queries.writer import column_names
from workbench.formats.results import write_boolean, write_rows
from workbench.formats.term_text import turtle_term
from workbench.logic.fact_edits import Statement
from workbench.logic.vocabulary import TYPE
from workbench.progress import Progress
from workbench.project.files import file_errors
from workbench.project.folder import NewFolder

if TYPE_CHECKING:
    from workbench.project.testbase import TestingBase, TestQuery


def triples_text(facts: Iterable[Statement]) -> str:
    """N-Triples, which is Turtle too."""
    triples = (
        (subject, TYPE, name) if object_ is None else (subject, name, object_) for name, subject, object_ in facts
    )
    return "".join(f"{' '.join(turtle_term(term, bare_integers=False) for term in triple)} .\n" for triple in triples)


def described(base: "TestingBase") -> dict[str, object]:
    """For `--format json`."""
    steps = ({"from": s.source, "to": s.target, "new": s.makes_individual, "axioms": s.axioms} for s in base.cycle)
    return {
        "kind": base.kind,
        "weakly_acyclic": not base.cycle if base.kind == "chase" else None,
        "cycle": list(steps),
        "depth": base.depth,
        "caveats": base.caveats,
        "queries": [
            {
                "name": query.name,
                "rule": query.rule,
                "sparql": query.sparql,
                "existential": query.is_existential,
                "exhaustive": query.is_exhaustive,
                "aboxes": [{"name": each.name, "facts": each.facts, "answers": each.answers} for each in query.aboxes],
            }
            for query in base.queries
        ],
    }


def export_base(base: "TestingBase", directory: Path, progress: Progress) -> None:
    """Into a folder that is new or empty, whole or not at all."""
    with file_errors(directory):
        if directory.is_dir() and any(directory.iterdir()):
            raise InputError("The folder is not empty.", file=str(directory), hint="Name a new one.")
    folder, ontology = NewFolder(directory), exported_bytes(base.tbox.ontology, Path("ontology.ttl"), progress)
    files = {
        "ontology.ttl": ontology,
        "base.json": f"{json.dumps(described(base), ensure_ascii=False, indent=1)}\n".encode(),
    }
    try:
        progress.start("Writing the base", len(base.queries))
        for name, content in files.items():
            _write(folder, name, content)
        for number, query in enumerate(base.queries, 1):
            for name, text in _files(base, query):
                _write(folder, f"Q{number}/{name}", text.encode())
            progress.advance()
    except BaseException:
        folder.undo()
        raise


def _write(folder: NewFolder, name: str, content: bytes) -> None:
    with file_errors(path := folder.claim(name)):
        path.write_bytes(content)


def _files(base: "TestingBase", query: "TestQuery") -> Iterator[tuple[str, str]]:
    yield "query.rq", f"{query.sparql}\n"
    for abox in query.aboxes:
        out = io.StringIO(newline="")
        if columns := column_names(query.query):
            write_rows(out, "json", columns, abox.rows, base.names)
        else:
            write_boolean(out, "json", True)
        yield from ((f"{abox.name}.ttl", triples_text(abox.statements)), (f"{abox.name}.srj", out.getvalue()))
