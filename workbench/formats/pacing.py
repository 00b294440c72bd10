"""Work on large collections in small steps. One long call into C holds the interpreter, and so freezes the window."""

from collections.abc import Callable, Iterable, Iterator
from heapq import merge
from itertools import islice
from typing import Any, TypeVar

_T = TypeVar("_T")

_STEP = 4000
_PIECE_CHARACTERS = 1 << 16


def paced_sorted(items: Iterable[_T], key: Callable[[_T], Any] | None = None) -> list[_T]:
    """As `sorted`."""
    rest = iter(items)
    runs: list[list[Any]] = []
    while run := list(islice(rest, _STEP)):
        run.sort(key=key)
        runs.append(run)
    return runs[0] if len(runs) == 1 else list(merge(*runs, key=key))


def in_pieces(texts: Iterable[str]) -> Iterator[str]:
    """The same text, joined into pieces of about 64 KB."""
    held: list[str] = []
    size = 0
    for text in texts:
        held.append(text)
        if (size := size + len(text)) >= _PIECE_CHARACTERS:
            yield "".join(held)
            held, size = [], 0
    if size:
        yield "".join(held)


def release(*collections: list[Any] | set[Any] | dict[Any, Any]) -> None:
    """Empty them an item at a time, since dropping one frees all that it holds in a single step."""
    for collection in collections:
        pop = collection.popitem if isinstance(collection, dict) else collection.pop
        while collection:
            pop()
