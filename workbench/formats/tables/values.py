"""Cells as the values of a data range. They are checked, and kept as they are written."""

import operator
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import TypeAlias

from workbench.errors import InputError
from workbench.formats.tables.source import cite
from workbench.logic.datatypes import INTEGER_BOUNDS, LANGUAGE, PATTERNS, PLAIN_LITERAL, value_of
from workbench.logic.expressions import (
    DataIntersectionOf,
    DataOneOf,
    DataRange,
    Datatype,
    DatatypeRestriction,
    DataUnionOf,
    FacetRestriction,
)
from workbench.logic.names import Names, local_name
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, LITERAL, OWL, STRING, XSD

ValueReader: TypeAlias = Callable[[str], Literal]

# The groups are named after the datatypes that SPARQL gives such numbers.
_SPARQL_NUMBER = re.compile(
    r"[+-]?(?!0[0-9])(?:(?P<integer>[0-9]+)|(?P<decimal>[0-9]*\.[0-9]+)"
    r"|(?P<double>(?:[0-9]+\.[0-9]*|\.?[0-9]+)[eE][+-]?[0-9]+))"
)
_NUMBER_TYPES = {name: XSD + name for name in _SPARQL_NUMBER.groupindex}
_TAGGED = re.compile(rf"(.*)@({LANGUAGE})", re.DOTALL)
_LOOSE_ACCENTS = re.compile(r".[\u0300-\u036f\u1160-\u11ff\u3099\u309a]+")

# What a message calls each datatype, and an example of it.
_NOUNS = {
    XSD + "decimal": ("a decimal number", "1234.5"),
    XSD + "double": ("a number", "1234.5"),
    XSD + "float": ("a number", "1234.5"),
    XSD + "date": ("a date", "2024-03-31"),
    XSD + "dateTime": ("a date and time", "2024-03-31T14:30:00"),
    XSD + "dateTimeStamp": ("a time stamp", "2024-03-31T14:30:00Z"),
    XSD + "time": ("a time", "14:30:00"),
    XSD + "gYear": ("a year", "2024"),
    XSD + "gYearMonth": ("a month of a year", "2024-03"),
    XSD + "duration": ("a duration", "P1Y2M3DT4H"),
    XSD + "boolean": ("true or false", ""),
    XSD + "normalizedString": ("one line of text without tabs", ""),
    XSD + "token": ("one line of text with single spaces", ""),
    OWL + "rational": ("a fraction", "1/3"),
}
_TOLD_BY_PATTERN = frozenset({XSD + "decimal", XSD + "double", XSD + "float"})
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


def stated_range(iri: str, names: Names) -> DataRange | None:
    """The property's range, unless any cell would fit it."""
    stated = names.ranges.get(iri)
    return None if value_reader(stated) is number_or_string else stated


def datatypes_in(stated: DataRange | None) -> frozenset[str]:
    """Those that its values can have."""
    match stated:
        case Datatype(iri) | DatatypeRestriction(Datatype(iri)):
            return frozenset({iri})
        case DataOneOf(values):
            return frozenset(value.datatype for value in values)
        case DataUnionOf(operands) | DataIntersectionOf(operands):
            return frozenset().union(*map(datatypes_in, operands))
    return frozenset()


def text(cell: str, language: str | None = None) -> Literal:
    """With its accents composed: macOS can store them as characters of their own."""
    if not cell.isascii():
        cell = _LOOSE_ACCENTS.sub(lambda loose: unicodedata.normalize("NFC", loose[0]), cell)
    return Literal(str(cell), LANG_STRING if language else STRING, language)


def number_or_string(cell: str) -> Literal:
    """A number as a query would write it. With a leading zero it is a code, and stays text."""
    number = _SPARQL_NUMBER.fullmatch(cell)
    return Literal(str(cell), _NUMBER_TYPES[number.lastgroup]) if number and number.lastgroup else text(cell)


def _datatype_reader(datatype: str) -> ValueReader:
    special: dict[str, ValueReader] = {
        STRING: text,
        PLAIN_LITERAL: text,
        LITERAL: number_or_string,
        LANG_STRING: _tagged,
        # A spreadsheet turns true into TRUE, which XML Schema does not allow.
        XSD + "boolean": lambda cell: _checked(datatype, cell.lower() if cell.lower() in ("true", "false") else cell),
        OWL + "real": _real,
    }
    if datatype in special:
        return special[datatype]
    is_told_by_pattern = INTEGER_BOUNDS.get(datatype) == (None, None) or datatype in _TOLD_BY_PATTERN
    return partial(_matching if is_told_by_pattern else _checked, datatype)


def _matching(datatype: str, cell: str) -> Literal:
    """The commonest datatypes need no value to be worked out."""
    if not PATTERNS[datatype].fullmatch(cell):
        raise _refusal(datatype, cell)
    return Literal(str(cell), datatype)


def _checked(datatype: str, cell: str) -> Literal:
    if value_of(literal := Literal(str(cell), datatype)) is None:
        raise _refusal(datatype, cell)
    return literal


def _refusal(datatype: str, cell: str) -> InputError:
    match, name = PATTERNS[datatype].fullmatch(cell), f"xsd:{local_name(datatype)}"
    if datatype in INTEGER_BOUNDS:
        least, most = INTEGER_BOUNDS[datatype]
        if not match:
            return InputError(f"{cite(cell)} is not an integer.")
        if least is not None and Decimal(cell) < least:  # int() refuses a very long number
            return InputError(f"{cite(cell)} is less than {least}, the least {name}.")
        return InputError(f"{cite(cell)} is more than {most}, the greatest {name}.")
    noun, example = _NOUNS.get(datatype, (f"an {name}", ""))
    if match:
        return InputError(f"{cite(cell)} is not {noun}: that month has no day {match['day']}.")
    return InputError(f"{cite(cell)} is not {noun}.", hint=f"Write it as {example}." if example else None)


def _tagged(cell: str) -> Literal:
    if not (match := _TAGGED.fullmatch(cell)):
        raise InputError(f"{cite(cell)} has no language.", hint="Write it as text@en.")
    return text(match[1], match[2].lower())


def _real(cell: str) -> Literal:
    """owl:real has no literals of its own."""
    is_whole = PATTERNS[XSD + "integer"].fullmatch(cell)
    return _matching(XSD + "integer" if is_whole else OWL + "rational" if "/" in cell else XSD + "decimal", cell)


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
