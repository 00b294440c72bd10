"""Numbers as people write them: 1,234.5 and 1.234,5 and 1 234,5."""

import re
import unicodedata
from decimal import Decimal

_SPACING = " '’"
_MAX_LENGTH = 100
_MAX_EXPONENT = 400
_DIGITS_OF_A_ROUND_NUMBER = 3


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<by>[{other}{_SPACING}])[0-9]{{3}}(?:(?P=by)[0-9]{{3}})*"
    lakhs = r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if other == "," else ""
    return re.compile(
        rf"(?P<sign>[+-]?) ?(?=[{mark}]?[0-9])(?P<whole>[0-9]*|{grouped}{lakhs})"
        rf"(?:[{mark}](?P<fraction>[0-9]+))?(?P<exponent>[eE][+-]?[0-9]+)?"
    )


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def readings(cell: str) -> dict[str, str]:
    """The number as XML Schema writes it, by each decimal mark with which the cell is one."""
    if len(cell) > _MAX_LENGTH:
        return {}
    if not cell.isascii():  # full-width digits, narrow spaces and the minus sign, but not the ² of 10²
        cell = "".join(map(_plain_character, cell))
    found = {}
    for mark, pattern in _PATTERNS.items():
        if (number := pattern.fullmatch(cell)) and (number["whole"].isdigit() or not number["exponent"]):
            fraction = f".{number['fraction']}" if number["fraction"] else ""
            whole = re.sub("[^0-9]", "", number["whole"])
            found[mark] = f"{number['sign']}{whole}{fraction}{number['exponent'] or ''}"
    return found


def without_exponent(number: str, *, whole: bool) -> str:
    """For xsd:decimal, or with `whole` for xsd:integer: 1.5E+2 and 150.0 are 150. Unchanged where it cannot be done.

    1.23457E+11 stays as well: that is what is left of a long number that a spreadsheet has rounded.
    """
    if "e" in number.lower():
        if abs(int(number.lower().partition("e")[2])) > _MAX_EXPONENT:
            return number
        _, digits, exponent = Decimal(number).normalize().as_tuple()
        if len(digits) > _DIGITS_OF_A_ROUND_NUMBER and int(exponent) > _DIGITS_OF_A_ROUND_NUMBER:
            return number
        number = f"{Decimal(number):f}"
        number = number.rstrip("0").removesuffix(".") if "." in number else number
    return re.sub(r"(?<=[0-9])\.0+$", "", number) if whole else number


def _plain_character(character: str) -> str:
    if character.isspace() or "\uff01" <= character <= "\uff5e":
        return unicodedata.normalize("NFKC", character)
    return "-" if character == "−" else character
