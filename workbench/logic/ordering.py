"""The order in which people expect names."""

import re
from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import islice
from typing import Any, TypeVar

_T = TypeVar("_T", bound=tuple[Any, ...])
_DIGITS = re.compile(r"[0-9]+")
_NUMBER = re.compile(r'"?([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)(?:"\^\^xsd:\w+)?')


def natural_key(text: str) -> str:
    """Ignores case, and puts q2 before q10."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), text.casefold())


def cell_key(text: str) -> tuple[float, str]:
    """Numbers by value, and then all else by name."""
    number = _NUMBER.fullmatch(text)
    return (float(number[1]), "") if number else (float("inf"), natural_key(text))


def sorted_gently(items: Iterable[_T]) -> Iterator[_T]:
    """In pieces: one long sort would hold the interpreter's lock, and freeze the window."""
    iterator = iter(items)
    return merge(*iter(lambda: sorted(islice(iterator, 5_000)), []))
