"""Cells that a program has left in place of a name, and that would quietly become individuals."""

import re

from workbench.formats.tables.source import Source, cite

MISSING = r"NA|N/A|n/a|NULL|null|NaN|nan|NaT|None|\\N|-+|#(?:N/A|NV|REF!|VALUE!|DIV/0!|NAME\?)"
ROUNDED = r"[1-9][.,][0-9]{1,5}E\+[1-9][0-9]"
_ADVICE = {
    MISSING: "If it stands for no value, empty the cell.",
    ROUNDED: "A spreadsheet leaves that of a long number. Format the column as text, and save it again.",
    r"[0-9]+\.0": "It is not the same as the name without .0, which a data frame adds in a column that has gaps.",
    r"""="[^"]*"|'[^']*'""": "If only the part in quotes is meant, take out the rest.",
}
REMNANT = "|".join(_ADVICE)
_INVISIBLE = "The ? stands for a no-break space or an invisible character, so it differs from names that look the same."
_has_invisible = re.compile("[\\u00a0\\u00ad\\u200b\\u200e\\u200f\\u202a-\\u202f\\u2060]").search
_has_separator = re.compile("[;|\\n]").search
_kind_of = re.compile("|".join(f"({pattern})" for pattern in _ADVICE)).fullmatch


def watch_name(source: Source, cell: str) -> None:
    """Warns of the first of each kind."""
    if (found := _kind_of(cell)) and found.lastindex:
        advice = list(_ADVICE.values())[found.lastindex - 1]
    elif not cell.isascii() and _has_invisible(cell):
        advice = _INVISIBLE
    else:
        return
    source.warn_once(advice, f"{cite(cell)} was read as the name of an individual. {advice}")


def watch_list(source: Source, cell: str) -> None:
    """A single full IRI may well hold a separator."""
    if cell.count("://") != 1 and _has_separator(cell):
        advice = "If it is several, give each a row, or in a wide table set the column's separator (--column)."
        source.warn_once(advice, f"{cite(cell)} was read as one name. {advice}")
