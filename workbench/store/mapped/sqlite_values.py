"""SQLite keeps any value in any column. These functions, which a connection gets, say what a value means there."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import Any

from workbench.formats.iris import SCHEME
from workbench.logic.mappings import iri_safe
from workbench.store.mapped.families import Family

# By the word in a declared type, in the order in which they are tried.
_DECLARED = {
    "INT": Family.INTEGER,
    "CHAR|CLOB|TEXT": Family.TEXT,
    "BLOB|BINARY|BYTEA": Family.BINARY,
    "REAL|FLOA|DOUB": Family.DOUBLE,
    "BOOL": Family.BOOLEAN,
    "DATETIME|TIMESTAMP": Family.TIMESTAMP,
    "DATE": Family.DATE,
    "TIME": Family.TIME,
    "DEC|NUMERIC|NUMBER": Family.DECIMAL,
}
STORAGE = {"integer": Family.INTEGER, "real": Family.DOUBLE, "text": Family.TEXT, "blob": Family.BINARY}
_NATURAL: dict[type, Family] = {int: Family.INTEGER, float: Family.DOUBLE, str: Family.TEXT, bytes: Family.BINARY}


def declared_family(type_: str) -> Family | None:
    if type_.upper() == "BLOB":  # SQLite's word for any value, which it also gives to a view's untyped columns
        return None
    return next((family for words, family in _DECLARED.items() if re.search(words, type_.upper())), None)


def _timestamp(text: str) -> str:
    if (moment := datetime.fromisoformat(text)).tzinfo is None:
        return Family.TIMESTAMP.text(moment)
    return Family.INSTANT.text(moment.astimezone(UTC).replace(tzinfo=None))


def _number(number: float) -> str:
    if not (exact := Decimal(repr(number))).is_finite():
        raise ValueError(number)
    return Family.DECIMAL.text(exact)


_READERS: dict[tuple[str, type], Callable[[Any], str]] = {
    (Family.INTEGER, int): str,
    (Family.TEXT, str): str,
    (Family.BINARY, bytes): Family.BINARY.text,
    (Family.DOUBLE, float): Family.DOUBLE.text,
    (Family.DOUBLE, int): lambda number: Family.DOUBLE.text(float(number)),
    (Family.DECIMAL, int): str,
    (Family.DECIMAL, float): _number,
    (Family.BOOLEAN, int): {0: "false", 1: "true"}.__getitem__,
    (Family.BOOLEAN, str): lambda text: {"false": "false", "true": "true", "f": "false", "t": "true"}[text.lower()],
    (Family.DATE, str): lambda text: str(date.fromisoformat(re.sub(r"[ T]00:00:00(\.0+)?$", "", text))),
    (Family.TIME, str): lambda text: Family.TIME.text(time.fromisoformat(text)),
    (Family.TIMESTAMP, str): _timestamp,
}


def _read(value: object, family: str) -> str | None:
    with suppress(KeyError, ValueError, OverflowError):
        return _READERS[family, type(value)](value)
    return None


def _text(value: object, family: str) -> str | None:
    """A value that is not of the family is written as what it is."""
    if value is None:
        return None
    return _NATURAL[type(value)].text(value) if (text := _read(value, family)) is None else text


def _fits(value: object, family: str) -> bool:
    return _read(value, family) is not None


def _is_absolute(text: str | None) -> bool:
    return SCHEME.match(text or "") is not None


FUNCTIONS: dict[tuple[str, int], Callable[..., Any]] = {
    ("winnow_text", 2): _text,
    ("winnow_fits", 2): _fits,
    ("winnow_is_absolute", 1): _is_absolute,
    ("winnow_iri_safe", 1): lambda text: text and iri_safe(text),
}
