"""SPARQL's truth values, comparisons and arithmetic."""

import math
import operator
from collections.abc import Callable
from decimal import Context, Decimal, DecimalException, Inexact, InvalidOperation, Overflow
from functools import lru_cache
from typing import Any, NamedTuple

from workbench.logic.datatypes import INTEGER_BOUNDS, single
from workbench.logic.ordinals import NUMBERS, ORDERED, Family, family_and_value
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import XSD

INTEGER, DECIMAL, FLOAT, DOUBLE, BOOLEAN = (XSD + name for name in ("integer", "decimal", "float", "double", "boolean"))
TRUE, FALSE = Literal("true", BOOLEAN), Literal("false", BOOLEAN)
RELATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}

MAX_DIGITS = 1_000
EXACT = Context(prec=MAX_DIGITS, Emax=MAX_DIGITS, Emin=-MAX_DIGITS, traps=[Inexact, InvalidOperation, Overflow])
_QUOTIENT_DIGITS = 24  # after the point, at least
_PROMOTION = (INTEGER, DECIMAL, FLOAT, DOUBLE)
_ON_DECIMALS = {"+": EXACT.add, "-": EXACT.subtract, "*": EXACT.multiply}
_ON_FLOATS = {"+": operator.add, "-": operator.sub, "*": operator.mul}

_remembered = lru_cache(maxsize=50_000)(family_and_value)


class NoValueError(Exception):
    """SPARQL's type error: the expression has no value for this solution."""


class Number(NamedTuple):
    datatype: str  # one of the four that arithmetic knows
    value: Any  # a Decimal for the first two, else a float

    @property
    def is_exact(self) -> bool:
        return self.datatype in (INTEGER, DECIMAL)

    def promoted(self, datatype: str) -> Any:
        if datatype in (INTEGER, DECIMAL):
            return self.value
        return single(float(self.value)) if datatype == FLOAT else float(self.value)

    @property
    def literal(self) -> Literal:
        """In its canonical form."""
        if not self.is_exact:
            return Literal(_scientific(self.promoted(self.datatype), self.datatype), self.datatype)
        whole, _, fraction = f"{self.value or Decimal(0):f}".partition(".")
        return Literal(whole if self.datatype == INTEGER else f"{whole}.{fraction.rstrip('0') or 0}", self.datatype)


def classified(term: Term) -> tuple[Family, Any]:
    """Reading a number or a date is slow, and they repeat. A long text must not be kept alive."""
    return _remembered(term) if isinstance(term, Literal) and len(term.lexical) < 100 else family_and_value(term)


def boolean(value: object) -> Literal:
    return TRUE if value else FALSE


def integer(value: int) -> Literal:
    return Literal(str(value), INTEGER)


def number(term: Term) -> Number:
    family, value = classified(term)
    if family not in NUMBERS or not isinstance(term, Literal):
        raise NoValueError
    return Number(INTEGER if term.datatype in INTEGER_BOUNDS else term.datatype, value)


def truth(term: Term) -> bool:
    """The effective Boolean value."""
    if term is TRUE or term is FALSE:
        return term is TRUE
    family, value = classified(term)
    if family in (Family.BOOLEAN, *NUMBERS):
        return bool(value) and value == value
    if isinstance(term, Literal):
        if family in (Family.STRING, Family.TAGGED):
            return bool(term.lexical)
        if term.datatype in (BOOLEAN, *_PROMOTION) or term.datatype in INTEGER_BOUNDS:
            return False
    raise NoValueError


def compare(relation: str, left: Term, right: Term) -> bool:
    if relation == "!=":
        return not compare("=", left, right)
    (family, one), (other_family, other) = classified(left), classified(right)
    if family in NUMBERS and other_family in NUMBERS:
        if (widest := max(family, other_family)) is not Family.DECIMAL:
            one, other = (number(term).promoted(FLOAT if widest is Family.FLOAT else DOUBLE) for term in (left, right))
        return bool(RELATIONS[relation](one, other))
    if family is other_family and family in ORDERED:
        return bool(RELATIONS[relation](one, other))
    if relation != "=":
        raise NoValueError
    families = {family, other_family}
    if left != right and Family.OTHER in families and families.isdisjoint((Family.BLANK, Family.IRI, Family.TAGGED)):
        raise NoValueError  # they may be two spellings of one value
    return left == right


def calculate(symbol: str, left: Number, right: Number) -> Number:
    datatype = max(left.datatype, right.datatype, DECIMAL if symbol == "/" else INTEGER, key=_PROMOTION.index)
    one, other = left.promoted(datatype), right.promoted(datatype)
    if datatype in (FLOAT, DOUBLE):
        value = _float_quotient(one, other) if symbol == "/" else _ON_FLOATS[symbol](one, other)
        return Number(datatype, single(value) if datatype == FLOAT else value)
    try:
        return Number(datatype, _quotient(one, other) if symbol == "/" else _ON_DECIMALS[symbol](one, other))
    except DecimalException:
        raise NoValueError from None


def _quotient(one: Decimal, other: Decimal) -> Decimal:
    whole_digits = min(max(0, one.adjusted() - other.adjusted() + 1), MAX_DIGITS)
    return Context(whole_digits + _QUOTIENT_DIGITS, Emin=-MAX_DIGITS, Emax=MAX_DIGITS).divide(one, other)


def _float_quotient(one: float, other: float) -> float:
    return one / other if other else one * math.copysign(math.inf, other)


def _scientific(value: float, datatype: str) -> str:
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "INF" if value > 0 else "-INF"
    shortest = repr(value)
    if datatype == FLOAT:
        shortest = next(text for digits in range(9) if single(float(text := f"{value:.{digits}e}")) == value)
    mantissa, _, exponent = f"{Decimal(shortest):e}".partition("e")
    whole, _, fraction = mantissa.partition(".")
    return f"{whole}.{fraction.rstrip('0') or 0}E{int(exponent) if value else 0}"
