"""Values as Spark SQL. Its own parameters are too slow for the thousands that a look-up has."""

import re
from collections.abc import Sequence

# Nothing here can end a string, start an escape or a ${variable}, or be taken for a placeholder.
_PLAIN = re.compile(r"[A-Za-z0-9 _.,/:#@<%-]*")


def hexadecimal(text: str) -> str:
    return f"CAST(X'{text.encode().hex()}' AS STRING)"


def literal(value: object) -> str:
    match value:
        case None:
            return "NULL"
        case bool():
            return "true" if value else "false"
        case int():
            return f"{value:d}" if value >= 0 else f"({value:d})"
        case str():
            return f"'{value}'" if _PLAIN.fullmatch(value) else hexadecimal(value)
    raise TypeError(f"The store holds no {type(value).__name__}.")


def bound(sql: str, parameters: Sequence[object]) -> str:
    """With a value in the place of each question mark."""
    if not parameters:
        return sql
    first, *rest = sql.split("?")
    return first + "".join(literal(value) + part for value, part in zip(parameters, rest, strict=True))
