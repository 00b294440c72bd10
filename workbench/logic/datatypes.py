"""The datatypes of OWL 2 and XML Schema: which texts each has, and the value that each text stands for."""

import base64
import calendar
import math
import re
import struct
from collections.abc import Callable
from datetime import date
from decimal import Context, Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple

from workbench.logic.possessive import possessive
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, OWL, RDF, STRING, XSD

PLAIN_LITERAL = RDF + "PlainLiteral"


class Space(StrEnum):
    """The value spaces. In OWL 2 no two share a value: 1 and 1.0e0 are different things."""

    REAL = "real"  # the key is a Decimal or a Fraction
    FLOAT = "float"  # the key is the `repr` of a float, so that NaN is itself and 0.0 is not -0.0
    DOUBLE = "double"
    TEXT = "text"  # the key is the text and the language, or None
    BOOLEAN = "boolean"
    DATE_TIME = "dateTime"  # the key is an `Instant`, as for the next two
    DATE = "date"
    TIME = "time"
    HEX = "hexBinary"  # the key is bytes
    BASE64 = "base64Binary"
    URI = "anyURI"
    OTHER = "other"  # the key is the literal: whether two of these are one value is not known


class Instant(NamedTuple):
    seconds: Decimal  # in UTC if there is an offset, and else on the clock
    offset: int | None  # in minutes


class Value(NamedTuple):
    """Two are equal if OWL 2 takes them for the same value."""

    space: Space
    key: Any


LANGUAGE = r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*"
_DECIMAL = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_FLOATING = rf"{_DECIMAL}(?:[eE][+-]?[0-9]+)?|[+-]?INF|NaN"
_YEAR = r"(?P<year>-?(?:[1-9][0-9]{3,11}|0[0-9]{3}))"
_MONTH = r"(?P<month>0[1-9]|1[0-2])"
_DATE = rf"{_YEAR}-{_MONTH}-(?P<day>0[1-9]|[12][0-9]|3[01])"
_TIME = r"(?P<time>(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)"
_ZONE = r"(?P<zone>Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_DURATION = r"-?P(?=.)(?:[0-9]+Y)?(?:[0-9]+M)?(?:[0-9]+D)?(?:T(?=.)(?:[0-9]+H)?(?:[0-9]+M)?(?:[0-9]+(?:\.[0-9]+)?S)?)?"

_SIZES = {"Long": 64, "Int": 32, "Short": 16, "Byte": 8}
INTEGER_BOUNDS: dict[str, tuple[int | None, int | None]] = {
    XSD + "integer": (None, None),
    XSD + "nonNegativeInteger": (0, None),
    XSD + "positiveInteger": (1, None),
    XSD + "nonPositiveInteger": (None, 0),
    XSD + "negativeInteger": (None, -1),
    **{XSD + name.lower(): (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for name, bits in _SIZES.items()},
    **{XSD + "unsigned" + name: (0, 2**bits - 1) for name, bits in _SIZES.items()},
}
# Each lies within the one before it.
STRING_PATTERNS = {
    STRING: r"(?s:.*)",
    XSD + "normalizedString": r"[^\t\n\r]*",
    XSD + "token": r"(?:[^\t\n\r ]++(?: [^\t\n\r ]++)*+)?",
    XSD + "NMTOKEN": r"[\w.:\-]+",
    XSD + "Name": r"(?![0-9.\-])[\w.:\-]+",
    XSD + "NCName": r"(?![0-9.\-])[\w.\-]+",
    XSD + "language": LANGUAGE,
}
PATTERNS = {
    datatype: possessive(pattern)
    for datatype, pattern in {
        **dict.fromkeys(INTEGER_BOUNDS, r"[+-]?[0-9]+"),
        **STRING_PATTERNS,
        XSD + "decimal": _DECIMAL,
        OWL + "rational": r"[+-]?[0-9]+/0*[1-9][0-9]*",
        XSD + "double": _FLOATING,
        XSD + "float": _FLOATING,
        XSD + "boolean": "true|false|1|0",
        XSD + "date": f"{_DATE}{_ZONE}?",
        XSD + "dateTime": f"{_DATE}T{_TIME}{_ZONE}?",
        XSD + "dateTimeStamp": f"{_DATE}T{_TIME}{_ZONE}",
        XSD + "time": f"{_TIME}{_ZONE}?",
        XSD + "gYear": f"{_YEAR}{_ZONE}?",
        XSD + "gYearMonth": f"{_YEAR}-{_MONTH}{_ZONE}?",
        XSD + "duration": _DURATION,
        XSD + "hexBinary": r"(?:[0-9A-Fa-f]{2})*+",
        XSD + "base64Binary": r"(?:(?:[A-Za-z0-9+/]\s?){4})*+(?:[A-Za-z0-9+/]{2}(?:[A-Za-z0-9+/]=|==))?",
        PLAIN_LITERAL: rf"(?s:(.*))@({LANGUAGE})?",
    }.items()
}

_DAYS_IN_400_YEARS = 146_097
_SECONDS_A_DAY = 86_400
_EXACT = Context(prec=10_000)


def value_of(literal: Literal) -> Value | None:
    """None if the datatype has no such text, as in "abc"^^xsd:integer."""
    text, datatype, language = literal
    if datatype in (STRING, LANG_STRING):
        return Value(Space.TEXT, (text, language))
    if datatype == XSD + "anyURI":
        return Value(Space.URI, text)
    if (pattern := PATTERNS.get(datatype)) is None:
        return Value(Space.OTHER, literal)
    # XML Schema passes over space around whatever is not text, and RDF/XML files often have some.
    is_text = datatype in STRING_PATTERNS or datatype == PLAIN_LITERAL
    if (match := pattern.fullmatch(text if is_text else text.strip(" \t\r\n"))) is None:
        return None
    if datatype in INTEGER_BOUNDS:
        number = Decimal(match[0])  # int() refuses a very long number
        least, most = INTEGER_BOUNDS[datatype]
        fits = (least is None or number >= least) and (most is None or number <= most)
        return Value(Space.REAL, number) if fits else None
    if datatype in STRING_PATTERNS:
        return Value(Space.TEXT, (text, None))
    return read(match) if (read := _READERS.get(datatype)) else Value(Space.OTHER, literal)


def single(number: float) -> float:
    """The nearest xsd:float."""
    try:
        return float(struct.unpack("f", struct.pack("f", number))[0])
    except OverflowError:
        return math.copysign(math.inf, number)


def _instant(space: Space, match: re.Match[str]) -> Value | None:
    parts, whole, fraction = match.groupdict(), 0, Decimal(0)
    if "day" in parts:
        cycles, year = divmod(int(parts["year"]), 400)  # the calendar repeats, and `date` knows few years
        month, day = int(parts["month"]), int(parts["day"])
        if day > calendar.monthrange(2000 + year, month)[1]:
            return None
        whole = (date(2000 + year, month, day).toordinal() + (cycles - 5) * _DAYS_IN_400_YEARS) * _SECONDS_A_DAY
    if "time" in parts:
        hours, minutes, seconds = parts["time"].split(":")
        whole += (int(hours) % (24 if space is Space.TIME else 25) * 60 + int(minutes)) * 60
        fraction = Decimal(seconds)
    zone = parts["zone"]
    offset = None if not zone else 0 if zone == "Z" else int(f"{zone[0]}1") * (int(zone[1:3]) * 60 + int(zone[4:]))
    return Value(space, Instant(_EXACT.add(whole - 60 * (offset or 0), fraction), offset))


def _rational(match: re.Match[str]) -> Value:
    numerator, denominator = (Fraction(Decimal(part)) for part in match[0].split("/"))
    return Value(Space.REAL, numerator / denominator)


_READERS: dict[str, Callable[[re.Match[str]], Value | None]] = {
    XSD + "decimal": lambda match: Value(Space.REAL, Decimal(match[0])),
    OWL + "rational": _rational,
    XSD + "double": lambda match: Value(Space.DOUBLE, repr(float(match[0]))),
    XSD + "float": lambda match: Value(Space.FLOAT, repr(single(float(match[0])))),
    XSD + "boolean": lambda match: Value(Space.BOOLEAN, match[0] in ("true", "1")),
    XSD + "dateTime": lambda match: _instant(Space.DATE_TIME, match),
    XSD + "dateTimeStamp": lambda match: _instant(Space.DATE_TIME, match),
    XSD + "date": lambda match: _instant(Space.DATE, match),
    XSD + "time": lambda match: _instant(Space.TIME, match),
    XSD + "hexBinary": lambda match: Value(Space.HEX, bytes.fromhex(match[0])),
    XSD + "base64Binary": lambda match: Value(Space.BASE64, base64.b64decode(match[0])),
    PLAIN_LITERAL: lambda match: Value(Space.TEXT, (match[1], match[2].lower() if match[2] else None)),
}
