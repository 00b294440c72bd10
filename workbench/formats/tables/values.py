"""Cells as the values of a data range. They are checked, and kept as they are written."""

import calendar
import operator
import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import NamedTuple, TypeAlias

from workbench.errors import InputError
from workbench.formats.tables.source import cite
from workbench.logic.expressions import (
    DataIntersectionOf,
    DataOneOf,
    DataRange,
    Datatype,
    DatatypeRestriction,
    DataUnionOf,
    FacetRestriction,
)
from workbench.logic.names import local_name
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, LITERAL, OWL, RDF, STRING, XSD

ValueReader: TypeAlias = Callable[[str], Literal]

_DECIMAL = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_YEAR = r"(?P<year>-?(?:[1-9][0-9]{3,11}|0[0-9]{3}))"
_MONTH = r"(?P<month>0[1-9]|1[0-2])"
_DATE = rf"{_YEAR}-{_MONTH}-(?P<day>0[1-9]|[12][0-9]|3[01])"
_TIME = r"(?:(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)"
_ZONE = r"(?:Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_DURATION = r"-?P(?=.)(?:[0-9]+Y)?(?:[0-9]+M)?(?:[0-9]+D)?(?:T(?=.)(?:[0-9]+H)?(?:[0-9]+M)?(?:[0-9]+(?:\.[0-9]+)?S)?)?"
_LANGUAGE = r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*"
_POINT = "Write a point before the decimals, and no separator between thousands."

# The groups are named after the datatypes that SPARQL gives such numbers.
_SPARQL_NUMBER = re.compile(
    r"[+-]?(?!0[0-9])(?:(?P<integer>[0-9]+)|(?P<decimal>[0-9]*\.[0-9]+)"
    r"|(?P<double>(?:[0-9]+\.[0-9]*|\.?[0-9]+)[eE][+-]?[0-9]+))"
)
_NUMBER_TYPES = {name: XSD + name for name in _SPARQL_NUMBER.groupindex}
_INTEGER = re.compile(r"[+-]?[0-9]+")
_TAGGED = re.compile(rf"(.*)@({_LANGUAGE})", re.DOTALL)


class _Form(NamedTuple):
    pattern: str
    noun: str
    hint: str | None = None


_FLOATING = _Form(rf"{_DECIMAL}(?:[eE][+-]?[0-9]+)?|[+-]?INF|NaN", "a number", _POINT)
_FORMS = {
    XSD + "decimal": _Form(_DECIMAL, "a decimal number", f"{_POINT} An exponent is not allowed."),
    XSD + "double": _FLOATING,
    XSD + "float": _FLOATING,
    XSD + "date": _Form(f"{_DATE}{_ZONE}?", "a date", "Write it as 2024-03-31."),
    XSD + "dateTime": _Form(f"{_DATE}T{_TIME}{_ZONE}?", "a date and time", "Write it as 2024-03-31T14:30:00."),
    XSD + "dateTimeStamp": _Form(f"{_DATE}T{_TIME}{_ZONE}", "a time stamp", "Write it as 2024-03-31T14:30:00Z."),
    XSD + "time": _Form(f"{_TIME}{_ZONE}?", "a time", "Write it as 14:30:00."),
    XSD + "gYear": _Form(f"{_YEAR}{_ZONE}?", "a year", "Write it as 2024."),
    XSD + "gYearMonth": _Form(f"{_YEAR}-{_MONTH}{_ZONE}?", "a month of a year", "Write it as 2024-03."),
    XSD + "duration": _Form(_DURATION, "a duration", "Write it as P1Y2M3DT4H."),
    XSD + "hexBinary": _Form(r"(?:[0-9A-Fa-f]{2})*+", "hexadecimal data"),
    XSD + "base64Binary": _Form(r"(?:(?:[A-Za-z0-9+/]\s?){4})*+(?:[A-Za-z0-9+/]{2}[A-Za-z0-9+/=]=)?", "Base64 data"),
    XSD + "language": _Form(_LANGUAGE, "a language tag"),
    XSD + "normalizedString": _Form(r"[^\t\n]*", "one line of text without tabs"),
    XSD + "token": _Form(r"[^\t\n ]++(?: [^\t\n ]++)*+", "one line of text with single spaces"),
    XSD + "NMTOKEN": _Form(r"[\w.:\-]+", "an XML name token"),
    XSD + "Name": _Form(r"(?![0-9.\-])[\w.:\-]+", "an XML name"),
    XSD + "NCName": _Form(r"(?![0-9.\-])[\w.\-]+", "an XML name without a colon"),
    OWL + "rational": _Form(r"[+-]?[0-9]+/0*[1-9][0-9]*", "a fraction", "Write it as 1/3."),
}
_SIZES = {"Long": 64, "Int": 32, "Short": 16, "Byte": 8}
_INTEGER_BOUNDS: dict[str, tuple[int | None, int | None]] = {
    XSD + "integer": (None, None),
    XSD + "nonNegativeInteger": (0, None),
    XSD + "positiveInteger": (1, None),
    XSD + "nonPositiveInteger": (None, 0),
    XSD + "negativeInteger": (None, -1),
    **{XSD + name.lower(): (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for name, bits in _SIZES.items()},
    **{XSD + "unsigned" + name: (0, 2**bits - 1) for name, bits in _SIZES.items()},
}
_BOUND_FACETS = {
    XSD + "minInclusive": operator.ge,
    XSD + "minExclusive": operator.gt,
    XSD + "maxInclusive": operator.le,
    XSD + "maxExclusive": operator.lt,
}
_LENGTH_FACETS = {XSD + "length": operator.eq, XSD + "minLength": operator.ge, XSD + "maxLength": operator.le}


def value_reader(stated: DataRange | None) -> ValueReader:
    match stated:
        case Datatype(iri):
            return _datatype_reader(iri)
        case DatatypeRestriction(datatype, restrictions):
            return partial(_restricted, value_reader(datatype), restrictions)
        case DataOneOf(values):
            return partial(_one_of, {value.lexical: value for value in values})
        case DataUnionOf(operands) if operands:
            return partial(_any_of, [value_reader(operand) for operand in operands])
        case DataIntersectionOf(operands) if operands:
            return partial(_all_of, [value_reader(operand) for operand in operands])
    return number_or_string


def number_or_string(cell: str) -> Literal:
    """A number as a query would write it. With a leading zero it is a code, and stays text."""
    number = _SPARQL_NUMBER.fullmatch(cell)
    return Literal(cell, _NUMBER_TYPES[number.lastgroup] if number and number.lastgroup else STRING)


def _datatype_reader(datatype: str) -> ValueReader:
    if datatype in _INTEGER_BOUNDS:
        return partial(_integer, datatype, *_INTEGER_BOUNDS[datatype])
    if form := _FORMS.get(datatype):
        return partial(_in_form, datatype, re.compile(form.pattern), form)
    special: dict[str, ValueReader] = {
        LITERAL: number_or_string,
        RDF + "PlainLiteral": Literal,
        LANG_STRING: _tagged,
        XSD + "boolean": _boolean,
        OWL + "real": _real,
    }
    return special.get(datatype, lambda cell: Literal(cell, datatype))


def _integer(datatype: str, least: int | None, most: int | None, cell: str) -> Literal:
    if not _INTEGER.fullmatch(cell):
        raise InputError(f"{cite(cell)} is not an integer.")
    # Decimal, since int() refuses a very long number.
    if least is not None and Decimal(cell) < least:
        raise InputError(f"{cite(cell)} is less than {least}, the least xsd:{local_name(datatype)}.")
    if most is not None and Decimal(cell) > most:
        raise InputError(f"{cite(cell)} is more than {most}, the greatest xsd:{local_name(datatype)}.")
    return Literal(cell, datatype)


def _in_form(datatype: str, pattern: re.Pattern[str], form: _Form, cell: str) -> Literal:
    if not (match := pattern.fullmatch(cell)):
        raise InputError(f"{cite(cell)} is not {form.noun}.", hint=form.hint)
    if "day" in pattern.groupindex and match["day"] > "28":
        year = 2000 + int(match["year"]) % 400  # leap years repeat
        if int(match["day"]) > calendar.monthrange(year, int(match["month"]))[1]:
            raise InputError(f"{cite(cell)} is not {form.noun}: that month has no day {match['day']}.")
    return Literal(cell, datatype)


def _boolean(cell: str) -> Literal:
    """A spreadsheet turns true into TRUE, which XML Schema does not allow."""
    if cell.lower() not in ("true", "false", "1", "0"):
        raise InputError(f"{cite(cell)} is not true, false, 1 or 0.")
    return Literal(cell.lower(), XSD + "boolean")


def _tagged(cell: str) -> Literal:
    if not (match := _TAGGED.fullmatch(cell)):
        raise InputError(f"{cite(cell)} has no language.", hint="Write it as text@en.")
    return Literal(match[1], LANG_STRING, match[2].lower())


def _real(cell: str) -> Literal:
    """owl:real has no literals of its own."""
    datatype = XSD + "integer" if _INTEGER.fullmatch(cell) else OWL + "rational" if "/" in cell else XSD + "decimal"
    return _datatype_reader(datatype)(cell)


def _restricted(read: ValueReader, restrictions: tuple[FacetRestriction, ...], cell: str) -> Literal:
    literal = read(cell)
    for restriction in restrictions:
        if not _satisfies(literal, restriction):
            facet = f"{local_name(restriction.facet)} {restriction.value}"
            raise InputError(f"{cite(cell)} is outside the property's range, which has {facet}.")
    return literal


def _satisfies(literal: Literal, restriction: FacetRestriction) -> bool:
    """Only the bounds of numbers and the lengths of strings are checked."""
    with suppress(ArithmeticError):
        if literal.datatype == STRING and restriction.facet in _LENGTH_FACETS:
            return bool(_LENGTH_FACETS[restriction.facet](len(literal.lexical), Decimal(restriction.value.lexical)))
        if restriction.facet in _BOUND_FACETS:
            return bool(_BOUND_FACETS[restriction.facet](Decimal(literal.lexical), Decimal(restriction.value.lexical)))
    return True


def _one_of(values: dict[str, Literal], cell: str) -> Literal:
    if cell not in values:
        raise InputError(f"{cite(cell)} is none of the property's values: {', '.join(map(cite, list(values)[:20]))}.")
    return values[cell]


def _any_of(readers: list[ValueReader], cell: str) -> Literal:
    for read in readers:
        with suppress(InputError):
            return read(cell)
    raise InputError(f"{cite(cell)} fits none of the datatypes in the property's range.")


def _all_of(readers: list[ValueReader], cell: str) -> Literal:
    literal, *_ = [read(cell) for read in readers]
    return literal
