"""Answers or matches in a result format."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO

from workbench.answering.matches import Match, Matches
from workbench.answering.result import Result, Row
from workbench.errors import InputError
from workbench.formats.results import FORMATS, Remark, write_boolean, write_rows
from workbench.logic.names import Names
from workbench.project.files import replacing


def write_result(out: TextIO, format_: str, result: Result | Matches, rows: Iterable[Any], names: Names) -> None:
    """`rows` are all or some of those of `result`."""
    if isinstance(result, Matches):
        write_rows(out, format_, [*result.variables, "verdict", "reason"], map(_match_row, rows), names)
    elif result.variables:
        write_rows(out, format_, result.variables, rows, names)
    else:
        write_boolean(out, format_, bool(result))


def export_rows(file: Path, result: Result | Matches, rows: Iterable[Any], names: Names) -> None:
    """The format is told from the file's name."""
    if (format_ := file.suffix[1:].lower()) not in FORMATS:
        raise InputError("The name must end in .csv, .tsv, .json or .xml.", file=str(file))
    with replacing(file) as temporary, temporary.open("w", encoding="utf-8", newline="") as out:
        write_result(out, format_, result, rows, names)


def _match_row(match: Match) -> Row:
    if match.genuine:
        return *match.terms, Remark("genuine"), None
    return *match.terms, Remark("spurious"), Remark(f"{match.cause}: {match.explanation}")
