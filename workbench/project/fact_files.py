"""facts/added.ttl and facts/deleted.ttl: single facts, kept as files so that git and a fresh clone have them."""

import hashlib
from pathlib import Path

from workbench.formats import rdf
from workbench.formats.term_text import turtle_term
from workbench.logic.fact_edits import FactEdits, Statement
from workbench.progress import Progress
from workbench.project.files import file_errors, write_atomically
from workbench.store.told import ADDED_SOURCE

DELETED_FILE = "facts/deleted.ttl"
FACT_FILES = (ADDED_SOURCE, DELETED_FILE)


def digest(directory: Path) -> str:
    with file_errors(directory):
        contents = [file.read_bytes() if (file := directory / name).exists() else b"" for name in FACT_FILES]
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:16]


def read_fact_edits(directory: Path) -> FactEdits:
    return FactEdits(*(_read(directory / name) for name in FACT_FILES))


def write_fact_edits(directory: Path, edits: FactEdits) -> None:
    for name, facts in zip(FACT_FILES, (edits.added, edits.deleted), strict=True):
        if facts:
            write_atomically(directory / name, "".join(map(_line, facts)))
        else:
            with file_errors(directory / name):
                (directory / name).unlink(missing_ok=True)


def _read(file: Path) -> tuple[Statement, ...]:
    return tuple(dict.fromkeys(fact[:3] for fact in rdf.read_facts(file, Progress()))) if file.exists() else ()


def _line(fact: Statement) -> str:
    predicate, subject, object_ = fact
    said = f"a {turtle_term(predicate)}" if object_ is None else f"{turtle_term(predicate)} {turtle_term(object_)}"
    return f"{turtle_term(subject)} {said} .\n"
