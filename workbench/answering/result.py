"""The answers to a query."""

from abc import ABC, abstractmethod
from array import array
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Generic, TypeAlias, TypeVar

from workbench.answering.summary.record import SummaryRun
from workbench.formats.results import Remark
from workbench.logic.terms import Term

Row: TypeAlias = tuple[Term | None, ...]
Decoder: TypeAlias = Callable[[Collection[int]], Mapping[int, Term]]  # it may give other terms too

# Far above the dictionary's ids. They mean something in one result only, and are never stored.
FIRST_LOCAL = 2**60
_FIRST_MARK = 2**62
MARKS = ("sure", "likely", "possible")

_T = TypeVar("_T")
_ROWS_PER_PAGE = 50_000


class Paged(ABC, Generic[_T]):
    """Rows that are held as ids. Terms are looked up only for those that are read, while the project is open."""

    @property
    @abstractmethod
    def kept(self) -> int:
        """The number of rows."""

    @abstractmethod
    def pick(self, indices: Iterable[int]) -> list[_T]: ...

    def rows(self, start: int = 0, stop: int | None = None) -> list[_T]:
        """The rows from `start` up to `stop`, as in a slice."""
        return self.pick(range(self.kept)[start:stop])

    def __iter__(self) -> Iterator[_T]:
        starts = range(0, self.kept, _ROWS_PER_PAGE)
        return chain.from_iterable(self.rows(start, start + _ROWS_PER_PAGE) for start in starts)


@dataclass(frozen=True, eq=False)
class Result(Paged[Row]):
    """A row is a tuple of terms, with None for an unbound variable. A Boolean query has one empty row if it holds."""

    variables: tuple[str, ...]
    caveats: list[str]  # what could make the answers incomplete
    warnings: list[str]  # names in the query that match nothing, and sources that have changed
    strategy: str
    reason: str  # why that strategy
    plan: str = field(repr=False)
    sql: str = field(repr=False)
    timings: dict[str, float]  # seconds, by phase
    is_graph: bool  # the result of a CONSTRUCT, whose rows are triples
    semantics: str
    _marks: Sequence[int] = field(repr=False)  # places in `MARKS`; empty if all are sure
    _ids: memoryview = field(repr=False)  # row after row
    _decode: Decoder = field(repr=False)
    new: Sequence[int] = field(default=(), repr=False)  # the places of the rows that only `summary` finds, in order
    summary: SummaryRun | None = None  # what that strategy did, if it had to summarise
    _is_liftable: Callable[[], bool] = field(default=bool, repr=False)

    @property
    def complete(self) -> bool:
        return not self.caveats

    @property
    def kept(self) -> int:
        return len(self._ids) // (len(self.variables) or 1)

    @property
    def seconds(self) -> float:
        return sum(self.timings.values())

    def count(self) -> int:
        return self.kept

    def is_new(self, index: int) -> bool:
        place = bisect_left(self.new, index := range(self.kept)[index])
        return index in self.new[place : place + 1]

    @property
    def summary_may_help(self) -> bool:
        """Not public: whether the strategy `summary` could lift one of the caveats."""
        return self._is_liftable()

    def mark(self, index: int) -> str:
        """Whether that row rests on no conflicting fact, holds in every repair, or holds in some."""
        return MARKS[self._marks[index]] if self._marks else MARKS[0]

    @property
    def marks(self) -> dict[str, int]:
        """The number of rows with each."""
        marks = bytes(self._marks)
        return {mark: marks.count(n) if marks or n else self.kept for n, mark in enumerate(MARKS)}

    @property
    def tally(self) -> list[str]:
        """Not public: such as "2 sure" and "1 possible". Certain answers have none."""
        return [f"{count:,} {mark}" for mark, count in self.marks.items() if count and self.semantics != "certain"]

    def with_marks(self) -> "Result":
        """With each row's mark in a last column, `mark`."""
        return self._with_column(MARKS, self.mark)

    def with_news(self) -> "Result":
        """Not public: the same, but the column says which rows are new."""
        return self._with_column(("", "new"), lambda index: "new" * self.is_new(index))

    def _with_column(self, marks: Sequence[str], mark_of: Callable[[int], str]) -> "Result":
        width, ids = len(self.variables), array("q")
        for index in range(self.kept):
            ids.extend((*self.ids(index), _FIRST_MARK + marks.index(mark_of(index))))
        remarks = {_FIRST_MARK + number: Remark(mark) for number, mark in enumerate(marks)}

        def decode(wanted: Collection[int]) -> Mapping[int, Term]:
            known = self._decode(own := set(wanted).difference(remarks))
            return {**{id_: known[id_] for id_ in own if id_ in known}, **remarks}

        name = next(name for n in range(width + 1) if (name := "mark" + "_" * n) not in self.variables)
        return replace(self, variables=(*self.variables, name), is_graph=False, _ids=memoryview(ids), _decode=decode)

    def ids(self, index: int) -> tuple[int, ...]:
        """Not public: what tells this row from the others in the same store."""
        width = len(self.variables)
        return tuple(self._ids[index * width : (index + 1) * width])

    def is_same(self, other: "Result") -> bool:
        """Not public: a quick test for two results from one store, which may miss that they are."""
        return self._ids == other._ids and max(self._ids, default=0) < FIRST_LOCAL

    def pick(self, indices: Iterable[int]) -> list[Row]:
        width = len(self.variables)
        if not width:
            return [() for _ in indices]
        if isinstance(indices, range) and indices.step == 1:
            ids = self._ids[indices.start * width : indices.stop * width].tolist()
        else:
            ids = list(chain.from_iterable(map(self.ids, indices)))
        terms = map(self._decode(ids).get, ids)
        return list(zip(*[terms] * width, strict=True))

    def __bool__(self) -> bool:
        return bool(self._ids)
