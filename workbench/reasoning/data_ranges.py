"""Data ranges: whether one holds a given value, and what several have in common."""

import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from math import ceil, floor, inf

from workbench.logic import expressions as owl
from workbench.logic.datatypes import (
    INTEGER_BOUNDS,
    PATTERNS,
    PLAIN_LITERAL,
    STRING_PATTERNS,
    Instant,
    Space,
    Value,
    value_of,
)
from workbench.logic.vocabulary import LANG_STRING, LITERAL, OWL, RDF, XSD

_INTEGER, _DECIMAL, _STAMP = XSD + "integer", XSD + "decimal", XSD + "dateTimeStamp"
_EVERYTHING = frozenset({LITERAL, XSD + "anySimpleType", XSD + "anyAtomicType"})
_SPACES = {
    OWL + "real": Space.REAL,
    PLAIN_LITERAL: Space.TEXT,
    **{XSD + space: space for space in Space if space not in (Space.REAL, Space.TEXT, Space.OTHER)},
    **{XSD + name: Space.OTHER for name in ("gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay", "duration")},
    **{RDF + name: Space.OTHER for name in ("XMLLiteral", "HTML")},
}
# The datatypes form trees: of any two, one holds the other or they share no value.
_PARENTS = {
    **{low: high for high, low in pairwise([OWL + "real", OWL + "rational", _DECIMAL, _INTEGER])},
    **{low: high for high, low in pairwise([PLAIN_LITERAL, *STRING_PATTERNS])},
    LANG_STRING: PLAIN_LITERAL,
    _STAMP: XSD + "dateTime",
    XSD + "dayTimeDuration": XSD + "duration",
    XSD + "yearMonthDuration": XSD + "duration",
}
# The datatypes of OWL 2 QL are chosen so that no few of them cover another, which spares reasoning by cases.
_QL_DATATYPES = frozenset(
    {LITERAL, PLAIN_LITERAL, RDF + "XMLLiteral", OWL + "real", OWL + "rational", *STRING_PATTERNS} - {XSD + "language"}
    | {XSD + name for name in ("decimal", "integer", "nonNegativeInteger", "hexBinary", "base64Binary", "anyURI")}
    | {XSD + "dateTime", _STAMP}
)

_BOUNDS = {
    XSD + "minInclusive": operator.ge,
    XSD + "minExclusive": operator.gt,
    XSD + "maxInclusive": operator.le,
    XSD + "maxExclusive": operator.lt,
}
_LENGTHS = {XSD + "length": operator.eq, XSD + "minLength": operator.ge, XSD + "maxLength": operator.le}
_WIDEST_OFFSET = 14 * 3600
_FEW = 2**31  # with fewer values, a large enough table could run out of them

_MAX_DEFINITION_DEPTH = 20
_MAX_DEFINITION_SIZE = 100_000


def contains(range_: owl.DataRange, value: Value) -> bool | None:
    """None where it cannot be told: for a datatype that Winnow does not know, or for a pattern."""
    match range_:
        case owl.Datatype(iri):
            return _in_datatype(iri, value)
        case owl.DataIntersectionOf(operands):
            return _all(contains(operand, value) for operand in operands)
        case owl.DataUnionOf(operands):
            return _not(_all(_not(contains(operand, value)) for operand in operands))
        case owl.DataComplementOf(operand):
            return _not(contains(operand, value))
        case owl.DataOneOf(literals):
            return any(value_of(literal) == value for literal in literals)
        case owl.DatatypeRestriction(datatype, restrictions):
            return _all([contains(datatype, value), *(_meets(value, each) for each in restrictions)])
    raise AssertionError(f"no rule for {range_}")


def is_ql(range_: owl.DataRange) -> bool:
    if isinstance(range_, owl.DataIntersectionOf):
        return all(map(is_ql, range_.operands))
    return isinstance(range_, owl.Datatype) and range_.iri in _QL_DATATYPES


@dataclass(frozen=True)
class Hull:
    """A datatype, or an interval of integers, that holds all of some data ranges' common values."""

    lineage: tuple[str, ...] = ()  # from the root of its tree down; () for every value
    least: float = -inf
    most: float = inf
    is_exact: bool = True  # whether it holds nothing else

    @classmethod
    def of(cls, *ranges: owl.DataRange) -> "Hull":
        return reduce(operator.and_, map(_hull, ranges), cls())

    def __and__(self, other: "Hull") -> "Hull":
        wide, narrow = sorted((self.lineage, other.lineage), key=len)
        is_exact = self.is_exact and other.is_exact
        if narrow[: len(wide)] == wide:
            return Hull(narrow, max(self.least, other.least), min(self.most, other.most), is_exact)
        if wide[0] in _SPACES and narrow[0] in _SPACES:
            return Hull(least=inf, most=-inf)
        known = self if self.lineage[0] in _SPACES else other  # the rest could be any datatype under another name
        return Hull(known.lineage, known.least, known.most, is_exact=False)

    @property
    def is_empty(self) -> bool:
        return self.least > self.most

    @property
    def is_plenty(self) -> bool:
        """Whether there is always one more value, unlike all others."""
        return self.is_exact and self.most - self.least >= _FEW and self.lineage != (XSD + "boolean",)

    def is_within(self, other: "Hull") -> bool:
        inside = other.least <= self.least and self.most <= other.most
        return other.is_exact and inside and self.lineage[: len(other.lineage)] == other.lineage


def resolved(definitions: Mapping[str, owl.DataRange]) -> dict[str, owl.DataRange]:
    """The definitions with no defined name left in them. A circular or a vast one is left out."""
    done: dict[str, owl.DataRange] = {}
    sizes: dict[str, int] = {}
    for _ in range(_MAX_DEFINITION_DEPTH):
        for iri, range_ in definitions.items():
            used = [entity.iri for entity in range_.entities()] if iri not in done else [iri]
            if iri not in done and all(name in done for name in used if name in definitions):
                sizes[iri] = sum(sizes.get(name, 1) for name in used)
                if sizes[iri] <= _MAX_DEFINITION_SIZE and _depth(whole := expanded(range_, done)) <= 100:
                    done[iri] = whole
    return done


def expanded(range_: owl.DataRange, definitions: Mapping[str, owl.DataRange]) -> owl.DataRange:
    match range_:
        case owl.Datatype(iri):
            return definitions.get(iri, range_)
        case owl.DataIntersectionOf(operands) | owl.DataUnionOf(operands):
            return type(range_)(tuple(expanded(operand, definitions) for operand in operands))
        case owl.DataComplementOf(operand):
            return owl.DataComplementOf(expanded(operand, definitions))
        case owl.DatatypeRestriction(datatype, restrictions) if datatype.iri in definitions:
            facets = owl.DatatypeRestriction(owl.Datatype(LITERAL), restrictions)
            return owl.DataIntersectionOf((definitions[datatype.iri], facets))
    return range_


def is_built_in(datatype: str) -> bool:
    return datatype in _EVERYTHING or datatype in INTEGER_BOUNDS or _lineage(datatype)[0] in _SPACES


def _depth(range_: owl.DataRange) -> int:
    match range_:
        case owl.DataIntersectionOf(operands) | owl.DataUnionOf(operands):
            return 1 + max(map(_depth, operands), default=0)
        case owl.DataComplementOf(operand):
            return 1 + _depth(operand)
    return 1


def _lineage(datatype: str) -> tuple[str, ...]:
    datatype = _INTEGER if datatype in INTEGER_BOUNDS else datatype
    return (*_lineage(_PARENTS[datatype]), datatype) if datatype in _PARENTS else (datatype,)


def _hull(range_: owl.DataRange) -> Hull:
    match range_:
        case owl.Datatype(iri) if iri in _EVERYTHING:
            return Hull()
        case owl.Datatype(iri):
            least, most = INTEGER_BOUNDS.get(iri, (None, None))
            return Hull(_lineage(iri), -inf if least is None else least, inf if most is None else most)
        case owl.DataIntersectionOf(operands):
            return Hull.of(*operands)
        case owl.DatatypeRestriction(datatype, restrictions):
            return reduce(_restricted, restrictions, _hull(datatype))
    return Hull(is_exact=False)


def _restricted(hull: Hull, restriction: owl.FacetRestriction) -> Hull:
    bound, compare = value_of(restriction.value), _BOUNDS.get(restriction.facet)
    if hull.lineage[-1:] != (_INTEGER,) or not compare or not bound or bound.space is not Space.REAL:
        return hull & Hull(is_exact=False)
    if abs(bound.key) > 10**300:  # past what compares with infinity
        return hull & Hull(is_exact=False)
    if compare in (operator.ge, operator.gt):
        return hull & Hull(least=ceil(bound.key) if compare is operator.ge else floor(bound.key) + 1)
    return hull & Hull(most=floor(bound.key) if compare is operator.le else ceil(bound.key) - 1)


def _in_datatype(datatype: str, value: Value) -> bool | None:
    if datatype in _EVERYTHING:
        return True
    space, key = value
    root = _lineage(datatype)[0]
    if space is Space.OTHER:
        own = _lineage(key.datatype)
        return True if datatype in own else False if root != own[0] and {root, own[0]} <= _SPACES.keys() else None
    if _SPACES.get(root) is not space:
        return False if root in _SPACES else None
    if datatype in INTEGER_BOUNDS:
        least, most = INTEGER_BOUNDS[datatype]
        return key == floor(key) and (least is None or key >= least) and (most is None or key <= most)
    if datatype == _DECIMAL:
        return not isinstance(key, Fraction) or pow(10, key.denominator.bit_length(), key.denominator) == 0
    if datatype in STRING_PATTERNS:
        return key[1] is None and PATTERNS[datatype].fullmatch(key[0]) is not None
    if datatype == LANG_STRING:
        return key[1] is not None
    return datatype != _STAMP or key.offset is not None


def _meets(value: Value, restriction: owl.FacetRestriction) -> bool | None:
    (space, key), bound = value, value_of(restriction.value)
    if bound is None or Space.OTHER in (space, bound.space):
        return None
    if (compare := _LENGTHS.get(restriction.facet)) and bound.space is Space.REAL:
        sized = key[0] if space is Space.TEXT else key
        return space in (Space.TEXT, Space.URI, Space.HEX, Space.BASE64) and compare(len(sized), bound.key)
    if not (compare := _BOUNDS.get(restriction.facet)) or space is not bound.space:
        return None
    if isinstance(key, Instant):
        # A time with no zone could be in any, so it must be far from one that has a zone.
        doubt = _WIDEST_OFFSET if (key.offset is None) != (bound.key.offset is None) else 0
        return all(compare(key.seconds + shift, bound.key.seconds) for shift in (-doubt, doubt))
    if space in (Space.FLOAT, Space.DOUBLE):
        return bool(compare(float(key), float(bound.key)))
    return compare(key, bound.key) if space is Space.REAL else None


def _all(verdicts: Iterable[bool | None]) -> bool | None:
    found = set(verdicts)
    return False if False in found else None if None in found else True


def _not(verdict: bool | None) -> bool | None:
    return None if verdict is None else not verdict
