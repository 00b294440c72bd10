"""The answers to a query."""

from array import array
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from workbench.logic.terms import Term

Row: TypeAlias = tuple[Term | None, ...]
Decoder: TypeAlias = Callable[[Collection[int]], dict[int, Term]]

ROWS_PER_PAGE = 50_000


@dataclass(frozen=True, eq=False)
class Result:
    """Iterate over it for the rows, in no particular order, while the project is open.

    A row is a tuple of terms, with None for an unbound variable. A Boolean query has one empty row if it holds.
    """

    variables: tuple[str, ...]
    caveats: list[str]  # what could make the answers incomplete
    warnings: list[str]  # names in the query that match nothing
    strategy: str
    reason: str  # why that strategy
    sql: str = field(repr=False)
    timings: dict[str, float]  # seconds, by phase
    _ids: "array[int]" = field(repr=False)  # row after row; terms are looked up only for the rows that are read
    _decode: Decoder = field(repr=False)

    @property
    def complete(self) -> bool:
        return not self.caveats

    def count(self) -> int:
        return len(self._ids) // (len(self.variables) or 1)

    def rows(self, start: int = 0, stop: int | None = None) -> list[Row]:
        """The rows from `start` up to `stop`, as in a slice."""
        wanted, width = range(self.count())[start:stop], len(self.variables)
        if not width:
            return [() for _ in wanted]
        ids = self._ids[wanted.start * width : wanted.stop * width]
        terms = map(self._decode(set(ids)).get, ids)
        return list(zip(*[terms] * width, strict=True))

    def __iter__(self) -> Iterator[Row]:
        for start in range(0, self.count(), ROWS_PER_PAGE):
            yield from self.rows(start, start + ROWS_PER_PAGE)

    def __bool__(self) -> bool:
        return bool(self._ids)
