"""facts/added.ttl and facts/deleted.ttl: single facts, kept as files so that git and a fresh clone have them."""

import hashlib
from pathlib import Path

from workbench.formats import rdf
from workbench.formats.term_text import turtle_term
from workbench.logic.fact_edits import FactEdits, Statement
from workbench.progress import Progress
from workbench.project.files import read_bytes, write_together
from workbench.project.locks import changing
from workbench.project.private import private_folder
from workbench.store.told import ADDED_SOURCE

DELETED_FILE = "facts/deleted.ttl"
FACT_FILES = (ADDED_SOURCE, DELETED_FILE)


def digest(directory: Path) -> str:
    contents = [read_bytes(directory / name) or b"" for name in FACT_FILES]
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:16]


def read_fact_edits(directory: Path) -> FactEdits:
    return FactEdits(*(_read(directory / name) for name in FACT_FILES))


def read_with_digest(directory: Path) -> tuple[FactEdits, str]:
    """The two belong together, even while another process writes."""
    while True:
        before, edits = digest(directory), read_fact_edits(directory)
        if digest(directory) == before:
            return edits, before


def change_fact_edits(directory: Path, before: FactEdits, after: FactEdits) -> None:
    """Only the difference is written, so what another process has added or deleted meanwhile stays."""
    with changing(private_folder(directory), "facts"):
        edits = read_fact_edits(directory).changed_as(before, after)
        contents = ("".join(map(_line, facts)).encode() or None for facts in (edits.added, edits.deleted))
        write_together({directory / name: content for name, content in zip(FACT_FILES, contents, strict=True)})


def _read(file: Path) -> tuple[Statement, ...]:
    return tuple(dict.fromkeys(fact[:3] for fact in rdf.read_facts(file, Progress()))) if file.exists() else ()


def _line(fact: Statement) -> str:
    predicate, subject, object_ = fact
    said = f"a {turtle_term(predicate)}" if object_ is None else f"{turtle_term(predicate)} {turtle_term(object_)}"
    return f"{turtle_term(subject)} {said} .\n"
