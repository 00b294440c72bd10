"""Dates and times between SQL's text and XSD's. Python's types lack infinity, 24:00, and years outside 1 to 9999."""

import re

INFINITE = ("infinity", "-infinity")
_FAR = re.compile(r"(-?(?:[1-9][0-9]{4,5}|[0-9]{4}))(-.*)")
_BC = re.compile(r" \(?BC\)?")


def from_sql(text: str) -> str:
    """XSD has a year 0, which SQL calls 1 BC."""
    if "B" in text:
        year, _, rest = _BC.sub("", text).partition("-")
        text = f"{'-' * (int(year) > 1)}{int(year) - 1:04}-{rest}"
    return text.replace(" ", "T")


def year_and_rest(text: str) -> tuple[int, str] | None:
    found = _FAR.fullmatch(text)
    return (int(found[1]), found[2]) if found and found[1] != "-0000" else None


def in_common_year(text: str) -> str:
    """The same day in a year with the same calendar, which Python has."""
    if not (parts := year_and_rest(text)):
        raise ValueError(text)
    return f"{2000 + parts[0] % 400}{parts[1]}"
