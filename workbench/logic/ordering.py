"""Orders: that in which people expect names, and partial ones."""

import re
from collections.abc import Callable, Iterable, Iterator
from heapq import merge
from itertools import islice
from typing import Any, TypeVar

_T = TypeVar("_T", bound=tuple[Any, ...])
_Item = TypeVar("_Item")
_DIGITS = re.compile(r"[0-9]+")
_NUMBER = re.compile(r'"?([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)(?:"\^\^xsd:\w+)?')


def natural_key(text: str) -> str:
    """Ignores case, and puts q2 before q10."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), text.casefold())


def cell_key(text: str) -> tuple[float, str]:
    """Numbers by value, and then all else by name."""
    number = _NUMBER.fullmatch(text)
    return (float(number[1]), "") if number else (float("inf"), natural_key(text))


def maximal(items: Iterable[_Item], covers: Callable[[_Item, _Item], bool]) -> list[_Item]:
    """Those that no other covers. Of some that cover each other, the first stays."""
    kept: list[_Item] = []
    for item in items:
        if not any(covers(other, item) for other in kept):
            kept = [*(other for other in kept if not covers(item, other)), item]
    return kept


def sorted_gently(items: Iterable[_T]) -> Iterator[_T]:
    """In pieces: one long sort would hold the interpreter's lock, and freeze the window."""
    iterator = iter(items)
    return merge(*iter(lambda: sorted(islice(iterator, 5_000)), []))
