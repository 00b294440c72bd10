"""The term dictionary. An id, once given, always means the same term."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import filterfalse, islice
from typing import TypeVar

from sqlalchemy import Connection, func, select

from workbench.logic.ordinals import ordinal
from workbench.logic.terms import IRI, BlankNode, Literal, Term
from workbench.logic.vocabulary import LANG_STRING, STRING
from workbench.store.databases import Database
from workbench.store.schema import term

_T = TypeVar("_T")

IRI_TAG, BLANK_TAG = "<", "_"
_MAX_CACHED = 1_000_000  # about 250 MB. A database that numbers in bulk needs only a third of that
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
    found, database = {}, Database.of(connection)
    for batch in batches(terms, database.values_per_statement):
        wanted = {_columns(value): value for value in batch}
        is_wanted = database.among(term.c.text, {text for text, _ in wanted})
        for id_, text, tag in connection.execute(_TERMS.where(is_wanted)):
            if (text, tag) in wanted:
                found[wanted[text, tag]] = id_
    return found


def terms_of_ids(connection: Connection, ids: Collection[int]) -> dict[int, Term]:
    database = Database.of(connection)
    return {
        id_: IRI(text) if tag == IRI_TAG else _term(text, tag)
        for batch in batches(sorted(ids), database.values_per_statement)
        for id_, text, tag in database.look_up(connection, _TERMS, term.c.id, batch)
    }


class Numbering(dict[Term, int]):
    """Gives the next id to each term that it is asked for and lacks."""

    def __init__(self, count: int, database: Database) -> None:
        self.count = count
        self._limit = _MAX_CACHED // 3 if database.numbers_in_bulk else _MAX_CACHED
        self._new: list[Term] = []

    def __missing__(self, value: Term) -> int:
        self.count += 1
        self._new.append(value)
        id_ = self[value] = 2 * self.count + isinstance(value, Literal)
        return id_

    def forget_if_full(self) -> bool:
        if is_full := len(self) > self._limit:
            self.clear()
        return is_full

    def take_new(self) -> list[Sequence[object]]:
        """The terms that were numbered since the last call, as the columns of the table `term`."""
        new, self._new = self._new, []
        ids = list(map(self.__getitem__, new))
        if set(map(type, new)) <= {str}:
            return [ids, new, *([same] * len(new) for same in (IRI_TAG, *ordinal("")))]
        return [ids, *zip(*map(_columns, new), strict=True), *zip(*map(ordinal, new), strict=True)]


class Encoder:
    """Gives ids to new terms, within one writing transaction and in bounded memory."""

    def __init__(self, database: Database, connection: Connection) -> None:
        self._database = database
        self._connection = connection
        self._ids = Numbering((connection.scalar(select(func.max(term.c.id))) or 0) // 2, database)
        # While the cache holds the whole dictionary, a term that it lacks is new without asking.
        self._is_whole = self._ids.count == 0

    def encode(self, terms: Iterable[Term]) -> dict[Term, int]:
        distinct = list(dict.fromkeys(terms))
        return dict(zip(distinct, self.columns([distinct])[0], strict=True))

    def columns(self, columns: Sequence[Sequence[Term]]) -> list[list[int]]:
        """The id of each term."""
        ids = self._ids
        if not self.knows_all(sum(map(len, columns))):
            ids.update(ids_of(self._connection, list(filterfalse(ids.__contains__, set().union(*columns)))))
        numbered = [list(map(ids.__getitem__, column)) for column in columns]
        self._database.append_columns(self._connection, term, ids.take_new())
        return numbered

    def knows_all(self, coming: int) -> bool:
        """Whether it can number without asking. With many terms `coming`, a small dictionary is read whole."""
        if self._ids.forget_if_full():
            self._is_whole = False
        elif not self._is_whole and self._ids.count <= min(_MAX_PRELOADED, coming):
            self._ids.update((_term(text, tag), id_) for id_, text, tag in self._connection.execute(_TERMS))
            self._is_whole = True
        return self._is_whole

    def hand_over(self) -> int:
        """The number of ids that are taken. Another may give the next ones, until `take_over`."""
        self._ids.clear()
        self._is_whole = False
        return self._ids.count

    def take_over(self, count: int) -> None:
        self._ids.count = count
