"""The term dictionary. An id, once given, always means the same term."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import TypeVar

from sqlalchemy import Connection, func, select

from workbench.logic.ordinals import ordinal
from workbench.logic.terms import IRI, BlankNode, Literal, Term
from workbench.logic.vocabulary import LANG_STRING, STRING
from workbench.store.databases import Database
from workbench.store.schema import term

_T = TypeVar("_T")

IRI_TAG, BLANK_TAG = "<", "_"
_VALUES_PER_STATEMENT = 5_000
_MAX_CACHED = 2_000_000  # about 400 MB
_MAX_PRELOADED = 100_000
_TERMS = select(term.c.id, term.c.text, term.c.tag)


def batches(items: Iterable[_T], size: int) -> Iterator[list[_T]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def _columns(value: Term) -> tuple[str, str]:
    if isinstance(value, str):
        return value, IRI_TAG
    if isinstance(value, BlankNode):
        return value.label, BLANK_TAG
    if value.language:
        return value.lexical, "@" + value.language
    return value.lexical, "" if value.datatype == STRING else value.datatype


def _term(text: str, tag: str) -> Term:
    if tag == IRI_TAG:
        return IRI(text)
    if tag == BLANK_TAG:
        return BlankNode(text)
    if tag.startswith("@"):
        return Literal(text, LANG_STRING, tag[1:])
    return Literal(text, tag or STRING)


def ids_of(connection: Connection, terms: Iterable[Term]) -> dict[Term, int]:
    """The ids of those of `terms` that the dictionary has."""
    found = {}
    for batch in batches(terms, _VALUES_PER_STATEMENT):
        wanted = {_columns(value): value for value in batch}
        for id_, text, tag in connection.execute(_TERMS.where(term.c.text.in_({text for text, _ in wanted}))):
            if (text, tag) in wanted:
                found[wanted[text, tag]] = id_
    return found


def terms_of_ids(connection: Connection, ids: Collection[int]) -> dict[int, Term]:
    return {
        id_: _term(text, tag)
        for batch in batches(sorted(ids), _VALUES_PER_STATEMENT)
        for id_, text, tag in connection.execute(_TERMS.where(term.c.id.in_(batch))).all()
    }


class Encoder:
    """Gives ids to new terms, within one writing transaction and in bounded memory."""

    def __init__(self, database: Database, connection: Connection) -> None:
        self._database = database
        self._connection = connection
        self._count: int = (connection.scalar(select(func.max(term.c.id))) or 0) // 2
        self._ids: dict[Term, int] = {}
        # While the cache holds the whole dictionary, a term that it lacks is new without asking.
        self._is_whole = self._count <= _MAX_PRELOADED
        if self._is_whole:
            self._ids = {_term(text, tag): id_ for id_, text, tag in connection.execute(_TERMS)}

    def encode(self, terms: Iterable[Term]) -> dict[Term, int]:
        """A mapping that has all of `terms`, and is valid until the next call."""
        if len(self._ids) > _MAX_CACHED:
            self._ids, self._is_whole = {}, False
        ids = self._ids
        new = [value for value in dict.fromkeys(terms) if value not in ids]
        if not self._is_whole:
            ids |= ids_of(self._connection, new)
            new = [value for value in new if value not in ids]
        rows = []
        for count, value in enumerate(new, self._count + 1):
            ids[value] = id_ = 2 * count + isinstance(value, Literal)
            rows.append((id_, *_columns(value), *ordinal(value)))
        self._count += len(new)
        if rows:
            self._database.append(self._connection, term, rows)
        return ids
