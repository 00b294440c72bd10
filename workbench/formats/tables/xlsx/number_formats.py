"""A workbook stores dates, times and codes such as 0420 as numbers. Only their format tells them apart."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from typing import TypeAlias

from workbench.formats.tables.source import Exact, Faulty

Shower: TypeAlias = Callable[[str], str]

_BUILT_IN = {
    **dict.fromkeys((14, 15, 16, 17, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd"),
    **dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 47), "h:mm:ss"),
    22: "yyyy-mm-dd h:mm",
    46: "[h]:mm:ss",
}
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\[\]]*\]|general')
_CODE = re.compile(r"0[0\- ]*0")
_LETTERED_CODE = re.compile(r'((?:"[^"]+"|\\.)+)(00+)')  # such as "P-"000
_MILLISECONDS_A_DAY = 86_400_000
_MISSING_LEAP_DAY = 60  # spreadsheets count a 29 February 1900


def shower(number: int, code: str | None, from_1904: bool) -> Shower:
    """What turns a stored number into text, for the format with this number and, unless it is built in, this code."""
    code = (code or _BUILT_IN.get(number, ""))[:255]
    if _CODE.fullmatch(mask := code.replace("\\", "")):
        return partial(_code, "", mask)
    if (lettered := _LETTERED_CODE.fullmatch(code)) and (prefix := re.sub(r'["\\]', "", lettered[1]))[:1].isalpha():
        return partial(_code, prefix, lettered[2])
    letters = _DECORATION.sub("", code.lower()).partition(";")[0]
    if "[" in letters:
        return _duration
    has_time = "h" in letters or "s" in letters
    if "y" in letters or "d" in letters or ("m" in letters and not has_time):
        return partial(_moment, from_1904, has_time)
    return partial(_time, from_1904) if has_time else plain


def plain(stored: str) -> str:
    """With the fewest digits that give the same number: 1.1 is stored as 1.1000000000000001."""
    if stored.isdigit():
        return stored
    number = Decimal(repr(float(stored))).normalize()
    return Exact(f"{number:f}" if number.is_finite() and abs(number.adjusted()) < 30 else number)


def _code(prefix: str, mask: str, stored: str) -> str:
    if not (digits := plain(stored)).isdigit():
        return digits
    places = mask.count("0")
    digits = digits.zfill(places)
    return prefix + digits[:-places] + mask.replace("0", "{}").format(*digits[-places:])


def _moment(from_1904: bool, has_time: bool, stored: str) -> str:
    days = float(stored)
    start = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 31 if days < _MISSING_LEAP_DAY else 30)
    try:
        moment = start + timedelta(milliseconds=round(days * _MILLISECONDS_A_DAY))
    except (OverflowError, ValueError):
        return Faulty("a date beyond the calendar")
    text = moment.isoformat(timespec="milliseconds").removesuffix(".000")
    return Exact(text if has_time else text.removesuffix("T00:00:00"))


def _time(from_1904: bool, stored: str) -> str:
    moment = _moment(from_1904, True, stored)
    return Exact(moment.partition("T")[2]) if 0 <= float(stored) < 1 else moment


def _duration(stored: str) -> str:
    minutes, seconds = divmod(round(abs(float(stored)) * 86_400), 60)
    return Exact(f"{'-' * stored.startswith('-')}PT{minutes // 60}H{minutes % 60}M{seconds}S")
