"""Compiled statements for all of a process's embedded stores: compiling is a fifth of a small import."""

from typing import Any

from sqlalchemy import Dialect
from sqlalchemy.util import LRUCache


class _AcrossEngines(LRUCache[Any, Any]):
    """Each engine has a dialect of its own, which is part of every key. Those of one class write the same SQL."""

    def get(self, key: Any, default: Any = None) -> Any:
        return super().get(_general(key), default)

    def __setitem__(self, key: Any, value: Any) -> None:
        super().__setitem__(_general(key), value)


def _general(key: tuple[object, ...]) -> tuple[object, ...]:
    return tuple(type(part) if isinstance(part, Dialect) else part for part in key)


SHARED_STATEMENTS = {"compiled_cache": _AcrossEngines(500)}  # an engine's execution options
