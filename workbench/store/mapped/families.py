"""SQL values as RDF text: R2RML's natural forms.

Within a family, two values are equal in SQL exactly if their texts are. That is what lets a join use keys.
"""

import math
from collections.abc import Callable
from datetime import date, datetime, time
from decimal import Decimal
from enum import StrEnum
from typing import Any
from uuid import UUID

from workbench.logic.vocabulary import STRING, XSD
from workbench.store.mapped.moments import INFINITE, from_sql, in_common_year


class Family(StrEnum):
    TEXT = "text"
    INTEGER = "integer"
    DECIMAL = "decimal"
    DOUBLE = "double"
    REAL = "real"
    PLAIN_DOUBLE = "plain double"  # these two are written with no exponent, for a mapping that calls them decimal
    PLAIN_REAL = "plain real"
    BOOLEAN = "boolean"
    DATE = "date"
    TIME = "time"
    TIMESTAMP = "timestamp"
    INSTANT = "instant"  # a timestamp in UTC
    UUID = "uuid"
    BINARY = "binary"

    @property
    def datatype(self) -> str:
        return _DATATYPES.get(self, STRING)

    @property
    def text(self) -> Callable[[Any], str]:
        return _TEXTS.get(self, str)

    def has(self, text: str) -> bool:
        """Whether some value is written so."""
        if text in INFINITE if self in DATED else (self, text) == (Family.TIME, "24:00:00"):
            return True
        try:
            text = in_common_year(text) if self in DATED else text.encode().decode()
            return self.text(_VALUES[self](text)) == text
        except (ValueError, ArithmeticError):
            return False


DATED = (Family.DATE, Family.TIMESTAMP, Family.INSTANT)


def _decimal(number: Decimal) -> str:
    text = format(number, "f")
    text = text.rstrip("0").removesuffix(".") if "." in text else text
    return "0" if text == "-0" else text


def _double(number: float) -> str:
    if not math.isfinite(number):
        return "NaN" if math.isnan(number) else "INF" if number > 0 else "-INF"
    if not number:  # SQL does not tell the two zeros apart
        return "0.0E0"
    exact = Decimal(repr(number))
    first, *rest = map(str, exact.normalize().as_tuple().digits)
    return f"{'-' * (number < 0)}{first}.{''.join(rest) or 0}E{exact.adjusted()}"


def _shortest(number: float) -> float:
    """A driver widens a single-precision number, which adds digits that were never there."""
    import numpy

    with numpy.errstate(over="ignore"):
        return float(str(numpy.float32(number)))


def _moment(moment: datetime | time | str) -> str:
    if isinstance(moment, str):
        return from_sql(moment)
    return moment.isoformat().rstrip("0") if moment.microsecond else moment.isoformat()


def _plain(number: float) -> str:
    return _decimal(Decimal(repr(number)))


def _bounded(text: str) -> Decimal:
    if "e" in text.lower():  # 1e999999999 would be written out
        raise ValueError(text)
    return Decimal(text)


_TEXTS: dict[Family, Callable[[Any], str]] = {
    Family.DECIMAL: lambda number: _decimal(Decimal(number)),
    Family.DOUBLE: _double,
    Family.REAL: lambda number: _double(_shortest(number)),
    Family.PLAIN_DOUBLE: _plain,
    Family.PLAIN_REAL: lambda number: _plain(_shortest(number)),
    Family.BOOLEAN: lambda value: "true" if value else "false",
    Family.DATE: lambda day: from_sql(str(day)),
    Family.TIME: _moment,
    Family.TIMESTAMP: _moment,
    Family.INSTANT: lambda moment: _moment(moment) + "Z" * (moment not in INFINITE),
    Family.BINARY: lambda data: bytes(data).hex().upper(),
}
_VALUES: dict[Family, Callable[[str], object]] = {
    Family.TEXT: str,
    Family.INTEGER: int,
    Family.DECIMAL: _bounded,
    **dict.fromkeys((Family.DOUBLE, Family.REAL, Family.PLAIN_DOUBLE, Family.PLAIN_REAL), float),
    Family.BOOLEAN: lambda text: text == "true",
    Family.DATE: date.fromisoformat,
    Family.TIME: lambda text: time.fromisoformat(text).replace(tzinfo=None),
    **dict.fromkeys((Family.TIMESTAMP, Family.INSTANT), lambda text: datetime.fromisoformat(text).replace(tzinfo=None)),
    Family.UUID: UUID,
    Family.BINARY: bytes.fromhex,
}
_DATATYPES = {
    Family.INTEGER: XSD + "integer",
    **dict.fromkeys((Family.DECIMAL, Family.PLAIN_DOUBLE, Family.PLAIN_REAL), XSD + "decimal"),
    **dict.fromkeys((Family.DOUBLE, Family.REAL), XSD + "double"),
    Family.BOOLEAN: XSD + "boolean",
    Family.DATE: XSD + "date",
    Family.TIME: XSD + "time",
    **dict.fromkeys((Family.TIMESTAMP, Family.INSTANT), XSD + "dateTime"),
    Family.BINARY: XSD + "hexBinary",
}
