"""The loose arguments that a script may give, in the one form that the rest takes."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from workbench.answering.result import Row
from workbench.formats.queries.single_terms import parse_term
from workbench.logic.names import Names
from workbench.logic.terms import IRI, BlankNode, Literal, Term

PathLike: TypeAlias = str | os.PathLike[str]
Terms: TypeAlias = Iterable[Term | int | None] | Term


def as_path(file: PathLike | None) -> Path | None:
    return None if file is None else Path(file)


def as_paths(paths: Iterable[PathLike] | PathLike) -> list[Path]:
    return [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]


def as_addresses(dbs: Iterable[PathLike] | PathLike) -> list[str]:
    return [os.fspath(db) for db in ([dbs] if isinstance(dbs, str | os.PathLike) else dbs)]


def as_texts(texts: Iterable[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def as_row(terms: Terms, names: Names) -> Row:
    listed = [terms] if isinstance(terms, str | Literal | BlankNode) else terms
    return tuple(
        t if t is None or isinstance(t, IRI | Literal | BlankNode) else parse_term(str(t), names) for t in listed
    )
