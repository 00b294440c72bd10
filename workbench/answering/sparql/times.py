"""SPARQL's functions on dates and times. They take an xsd:date or an xsd:time too, where that has the part."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import partial

from workbench.answering.sparql.operators import DECIMAL, NoValueError, Number, classified, integer
from workbench.logic.ordinals import Family
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import XSD

_PARTS = re.compile(
    r"(?:(?P<YEAR>-?\d+)-(?P<MONTH>\d\d)-(?P<DAY>\d\d))?T?"
    r"(?:(?P<HOURS>\d\d):(?P<MINUTES>\d\d):(?P<SECONDS>[\d.]+))?(?P<zone>.*)"
)


def _parts(term: Term) -> dict[str, str]:
    if classified(term)[0] not in (Family.DATE_TIME, Family.DATE, Family.TIME):
        raise NoValueError
    match = _PARTS.fullmatch(str(term).strip())
    assert match
    parts = {name: part for name, part in match.groupdict().items() if part is not None}
    if parts.get("HOURS") == "24":
        parts["HOURS"] = "00"
        if "DAY" in parts:  # it is the start of the next
            cycles, year = divmod(int(parts["YEAR"]), 400)
            day = date.fromordinal(date(2000 + year, int(parts["MONTH"]), int(parts["DAY"])).toordinal() + 1)
            year = cycles * 400 + day.year - 2000
            parts |= {"YEAR": f"{year:0{4 + (year < 0)}}", "MONTH": f"{day.month:02}", "DAY": f"{day.day:02}"}
    return parts


def _part(name: str, term: Term) -> Literal:
    if (part := _parts(term).get(name)) is None:
        raise NoValueError
    return Number(DECIMAL, Decimal(part)).literal if name == "SECONDS" else integer(int(part))


def _timezone(term: Term) -> Literal:
    if not (zone := _parts(term)["zone"]):
        raise NoValueError
    amounts = (0, 0) if zone == "Z" else (int(zone[1:3]), int(zone[4:]))
    length = "".join(f"{amount}{unit}" for amount, unit in zip(amounts, "HM", strict=True) if amount)
    return Literal(f"{'-' * (zone[0] == '-')}PT{length}" if length else "PT0S", XSD + "dayTimeDuration")


def recast(term: Term, family: Family) -> str:
    """The text of a date or a time as another of the three."""
    parts = _parts(term)
    try:
        if family is Family.TIME:
            return "{HOURS}:{MINUTES}:{SECONDS}{zone}".format_map(parts)
        time = "T{HOURS}:{MINUTES}:{SECONDS}".format_map(parts) if "HOURS" in parts else "T00:00:00"
        return "{YEAR}-{MONTH}-{DAY}".format_map(parts) + time * (family is Family.DATE_TIME) + parts["zone"]
    except KeyError:
        raise NoValueError from None


TIME_FUNCTIONS: dict[str, Callable[..., Term]] = {
    **{name: partial(_part, name) for name in ("YEAR", "MONTH", "DAY", "HOURS", "MINUTES", "SECONDS")},
    "TIMEZONE": _timezone,
    "TZ": lambda term: Literal(_parts(term)["zone"]),
}
