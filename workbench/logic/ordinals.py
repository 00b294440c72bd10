"""Where each term stands in SPARQL's order, as text and integers that every database compares alike.

The store keeps these, so a change here needs a migration.
"""

import math
import struct
from decimal import Decimal
from enum import IntEnum
from typing import NamedTuple

from workbench.logic.datatypes import PLAIN_LITERAL, Space, single, value_of
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import OWL, STRING


class Family(IntEnum):
    """In the order of ORDER BY, where the three of numbers are one. Each has two digits."""

    BLANK = 11
    IRI = 12
    DECIMAL = 21
    FLOAT = 22
    DOUBLE = 23
    BOOLEAN = 31
    DATE_TIME = 32
    DATE = 33
    TIME = 34
    URI = 41
    STRING = 42
    TAGGED = 43
    OTHER = 51  # of an unknown datatype, or a text that its datatype lacks


NUMBERS = (Family.DECIMAL, Family.FLOAT, Family.DOUBLE)
# Two of one such family can be compared with `<`, and so can any two numbers.
ORDERED = (Family.BOOLEAN, Family.DATE_TIME, Family.DATE, Family.TIME, Family.URI, Family.STRING)

_FAMILIES = {
    Space.REAL: Family.DECIMAL,
    Space.FLOAT: Family.FLOAT,
    Space.DOUBLE: Family.DOUBLE,
    Space.BOOLEAN: Family.BOOLEAN,
    Space.DATE_TIME: Family.DATE_TIME,
    Space.DATE: Family.DATE,
    Space.TIME: Family.TIME,
    Space.URI: Family.URI,
    Space.TEXT: Family.STRING,
}
_UNKNOWN_TO_SPARQL = (OWL + "rational", PLAIN_LITERAL)
_COMPLEMENT = str.maketrans("0123456789", "9876543210")
_EXPONENT_BIAS = 5 * 10**9


class Ordinal(NamedTuple):
    family: int
    key: str | None = None  # None stands for the family's digits followed by the term's text
    # A number after promotion to each type, as an integer that keeps the order. None for NaN.
    as_float: int | None = None
    as_double: int | None = None


_PLAIN = {family: Ordinal(family.value) for family in Family}


def family_and_value(term: Term) -> tuple[Family, object]:
    """Values of one ordered family compare as SPARQL has it. A time with no zone is taken to be in UTC."""
    if not isinstance(term, Literal):
        return Family.IRI if isinstance(term, str) else Family.BLANK, term
    if term.language:
        return Family.TAGGED, term
    if term.datatype == STRING:
        return Family.STRING, term.lexical
    value = None if term.datatype in _UNKNOWN_TO_SPARQL else value_of(term)
    if value is None or (family := _FAMILIES.get(value.space)) is None:
        return Family.OTHER, term
    if family in (Family.FLOAT, Family.DOUBLE):
        return family, float(value.key)
    if family in (Family.DATE_TIME, Family.DATE, Family.TIME):
        return family, value.key.seconds
    return family, term.lexical if family is Family.STRING else value.key


def ordinal(term: Term) -> Ordinal:
    family, value = family_and_value(term)
    if not isinstance(value, Decimal | float | bool):
        return _PLAIN[family]
    if family not in NUMBERS:
        return Ordinal(family.value, f"{family.value}{_digits(Decimal(value))}")
    # The shortest decimal that rounds to a double lies on the same side of any other number as the double does.
    key = f"{Family.DECIMAL.value}{_digits(Decimal(repr(value)) if isinstance(value, float) else Decimal(value))}"
    return Ordinal(family.value, key, _bits(single(float(value))), _bits(float(value)))


def sort_key(term: Term | None) -> str:
    """An unbound variable comes first."""
    if term is None:
        return ""
    family, key, _, _ = ordinal(term)
    return key or f"{family}{term if isinstance(term, str) else term[0]}"


def _digits(number: Decimal) -> str:
    """A text that sorts as the number does, however many digits that has. NaN comes last."""
    if not number.is_finite():
        return "5" if number.is_nan() else "0" if number < 0 else "4"
    if not number:
        return "2"
    mantissa, _, exponent = f"{number.copy_abs():e}".partition("e")
    digits = f"{int(exponent) + _EXPONENT_BIAS}{mantissa.replace('.', '').rstrip('0')}"
    return f"3{digits}" if number > 0 else f"1{digits.translate(_COMPLEMENT)}z"


def _bits(number: float) -> int | None:
    if math.isnan(number):
        return None
    magnitude: int = struct.unpack("<q", struct.pack("<d", abs(number)))[0]
    return -magnitude if number < 0 else magnitude
