"""Dates and times as people write them: 31/01/2024, Jan 31, 2024 and 2:30 PM."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

from workbench.formats.tables.options import DATE_ORDERS

CENTURY_TURNS_AT = 30  # as in spreadsheets: 29 is 2029, and 30 is 1930

_MAX_LENGTH = 60
_PLACES = {order: [order.index(letter) for letter in "ymd"] for order in DATE_ORDERS}
# English, German, French, Spanish, Italian, Dutch and Portuguese. Any start of three letters or more will do.
_MONTHS = [
    names.split()
    for names in (
        "january januar jänner janvier enero gennaio januari janeiro",
        "february februar février febrero febbraio februari fevereiro",
        "march märz mrz mars marzo maart mrt março",
        "april avril abril aprile",
        "may mai mayo maggio mei maio",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre diciembre dicembre dezembro",
    )
]
_TIME = (
    r"(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2}(?:[.,][0-9]+)?))?"
    r"(?: ?(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|utc|gmt|[+-][0-9]{2}(?::?[0-9]{2})?)?"
)
_TIME_ALONE = re.compile(_TIME)
_TIME_AT_END = re.compile(rf"(?:(?<=[0-9])t|,? ){_TIME}$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_PART = r"([0-9]{1,4}|[^\W\d_]{3,10})(?:st|nd|rd|th|er)?"
_BETWEEN = r"(?: de | of |[./\-,年月] ?| )"
_THREE_PARTS = re.compile(rf"{_PART}{_BETWEEN}{_PART}{_BETWEEN}{_PART}[.日]?")
_COMPACT = re.compile(r"([0-9]{4})([0-9]{2})([0-9]{2})")


def readings(cell: str) -> dict[str, str]:
    """The date, and any time after it, as XML Schema writes them, by each order in which the cell is a date.

    A cell that starts with its full year, or that has it and names its month, is the same date in every order.
    """
    return _readings(cell) if len(cell) <= _MAX_LENGTH else {}


@lru_cache(maxsize=40_000)  # a century of days, and each is looked at in two passes
def _readings(cell: str) -> dict[str, str]:
    parts, time = _split(cell)
    found = {}
    for order, (year, month, day) in _PLACES.items() if parts else ():
        if reading := _date(parts[year], parts[month], parts[day]):
            found[order] = reading + time
    if found and (len(parts[0]) == 4 or not "".join(parts).isdigit()):
        # Only dates such as 31-Jan-24 have two readings here, and spreadsheets write them with the day first.
        return dict.fromkeys(DATE_ORDERS, next(iter(found.values())))
    return found


@lru_cache(maxsize=40_000)
def has_short_year(cell: str) -> bool:
    return not any(len(part) == 4 and part.isdigit() for part in _split(cell)[0])


def time_of_day(cell: str) -> str | None:
    return _time(found) if (found := _TIME_ALONE.fullmatch(" ".join(cell.lower().split()))) else None


def in_words(reading: str) -> str:
    year, month, day = map(int, reading[:10].split("-"))
    return f"{day} {_MONTHS[month - 1][0].capitalize()} {year}"


def _split(cell: str) -> tuple[tuple[str, ...], str]:
    text, time = _WEEKDAY.sub("", " ".join(cell.lower().split())), ""
    if ":" in text and (found := _TIME_AT_END.search(text)):
        if (clock := _time(found)) is None:
            return (), ""
        text, time = text[: found.start()], f"T{clock}"
    parts = _THREE_PARTS.fullmatch(text) or _COMPACT.fullmatch(text)
    return parts.groups() if parts else (), time


def _date(year: str, month: str, day: str) -> str | None:
    if len(year) not in (2, 4) or len(day) > 2 or not (year + day).isdecimal():
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < CENTURY_TURNS_AT else 1900
    months = [int(month)] if month.isdecimal() else _months_starting(month)
    with suppress(ValueError):
        (number,) = months
        return date(century + int(year), number, int(day)).isoformat()
    return None


def _months_starting(start: str) -> list[int]:
    return [number for number, names in enumerate(_MONTHS, 1) if any(name.startswith(start) for name in names)]


def _time(found: re.Match[str]) -> str | None:
    hour, zone, second = int(found["hour"]), found["zone"] or "", (found["second"] or "00").replace(",", ".")
    if hour > (12 if found["half"] else 23) or int(found["minute"]) > 59 or float(second) >= 60:
        return None
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"] == "p")
    if zone:
        zone = "Z" if zone.isalpha() else f"{zone[:3]}:{zone[3:].lstrip(':') or '00'}"
    return f"{hour:02}:{found['minute']}:{second}{zone}"
