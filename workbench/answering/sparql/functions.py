"""The functions and operators whose value depends on the values of their arguments alone."""

import math
import re
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from functools import partial

from workbench.answering.sparql.operators import (
    BOOLEAN,
    DECIMAL,
    INTEGER,
    RELATIONS,
    NoValueError,
    Number,
    boolean,
    calculate,
    classified,
    compare,
    number,
    truth,
)
from workbench.answering.sparql.strings import STRING_FUNCTIONS, plain
from workbench.answering.sparql.times import TIME_FUNCTIONS, recast
from workbench.formats.queries.keywords import CASTS
from workbench.logic.datatypes import INTEGER_BOUNDS, LANGUAGE
from workbench.logic.ordinals import NUMBERS, Family
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import LANG_STRING, STRING, XSD

_TIMES = {XSD + "dateTime": Family.DATE_TIME, XSD + "date": Family.DATE, XSD + "time": Family.TIME}


def lexical_form(term: Term) -> Literal:
    if isinstance(term, BlankNode):
        raise NoValueError
    return Literal(str(term))


def _literal(term: Term) -> Literal:
    if not isinstance(term, Literal):
        raise NoValueError
    return term


def _tagged(lexical: Term, language: Term) -> Literal:
    if not re.fullmatch(LANGUAGE, plain(language)):
        raise NoValueError
    return Literal(plain(lexical), LANG_STRING, plain(language).lower())


def _typed(lexical: Term, datatype: Term) -> Literal:
    if not isinstance(datatype, str) or datatype == LANG_STRING:
        raise NoValueError
    return Literal(plain(lexical), str(datatype))


def _arithmetic(symbol: str, first: Term, second: Term | None = None) -> Literal:
    if second is not None:
        return calculate(symbol, number(first), number(second)).literal
    return calculate("*", number(first), Number(INTEGER, Decimal(f"{symbol}1"))).literal


def _absolute(term: Term) -> Literal:
    datatype, value = given = number(term)
    return Number(datatype, value.copy_abs() if given.is_exact else abs(value)).literal


def _rounded(if_positive: str, if_negative: str, term: Term) -> Literal:
    datatype, value = given = number(term)
    if not Decimal(value).is_finite():
        return given.literal
    whole = Decimal(value).to_integral_value(if_positive if value >= 0 else if_negative)
    return Number(datatype, whole if given.is_exact else float(whole)).literal


def _cast(datatype: str, term: Term) -> Literal:
    family, value = classified(term)
    if datatype == STRING:
        return lexical_form(term)
    if family is Family.STRING:
        result = Literal(value.strip(" \t\r\n"), datatype)
    elif datatype in _TIMES:
        result = Literal(recast(term, _TIMES[datatype]), datatype)
    elif family not in (Family.BOOLEAN, *NUMBERS):
        raise NoValueError
    elif datatype == BOOLEAN:
        return boolean(truth(term))
    else:
        result = _converted(Number(INTEGER, Decimal(value)) if family is Family.BOOLEAN else number(term), datatype)
    if (family := classified(result)[0]) is Family.OTHER:
        raise NoValueError
    if family in NUMBERS:
        return number(result).literal._replace(datatype=datatype)
    return boolean(truth(result)) if family is Family.BOOLEAN else result


def _converted(given: Number, datatype: str) -> Literal:
    if datatype != DECIMAL and datatype not in INTEGER_BOUNDS:
        return Number(datatype, given.promoted(datatype)).literal
    if not given.is_exact and not math.isfinite(given.value):
        raise NoValueError
    exact = Decimal(given.literal.lexical)
    return Literal(f"{exact if datatype == DECIMAL else exact.to_integral_value(ROUND_DOWN):f}", datatype)


def _comparison(relation: str, left: Term, right: Term) -> Literal:
    return boolean(compare(relation, left, right))


FUNCTIONS: dict[str, Callable[..., Term]] = {
    **{relation: partial(_comparison, relation) for relation in (*RELATIONS, "!=")},
    **{symbol: partial(_arithmetic, symbol) for symbol in "+-*/"},
    **{datatype: partial(_cast, datatype) for datatype in CASTS},
    **STRING_FUNCTIONS,
    **TIME_FUNCTIONS,
    "!": lambda term: boolean(not truth(term)),
    "SAMETERM": lambda one, other: boolean(one == other),
    **dict.fromkeys(("ISIRI", "ISURI"), lambda term: boolean(isinstance(term, str))),
    "ISBLANK": lambda term: boolean(isinstance(term, BlankNode)),
    "ISLITERAL": lambda term: boolean(isinstance(term, Literal)),
    "ISNUMERIC": lambda term: boolean(classified(term)[0] in NUMBERS),
    "STR": lexical_form,
    "LANG": lambda term: Literal(_literal(term).language or ""),
    "DATATYPE": lambda term: _literal(term).datatype,
    "STRLANG": _tagged,
    "STRDT": _typed,
    "ABS": _absolute,
    "CEIL": partial(_rounded, ROUND_CEILING, ROUND_CEILING),
    "FLOOR": partial(_rounded, ROUND_FLOOR, ROUND_FLOOR),
    "ROUND": partial(_rounded, ROUND_HALF_UP, ROUND_HALF_DOWN),
}
