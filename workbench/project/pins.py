"""expected/NAME.tsv: the answers that a saved query is meant to have."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from workbench.answering.result import Row
from workbench.answering.tolerance.semantics import SEMANTICS
from workbench.errors import InputError
from workbench.formats.files import read_text
from workbench.formats.queries.single_terms import parse_term
from workbench.formats.results import guarded_turtle_term
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.terms import IRI, Term
from workbench.project.files import write_atomically
from workbench.project.saved_queries import PIN_FOLDER, files_by_name

_SETTING = re.compile(r"#\s*(semantics|ground)\s*:\s*(\S*)", re.IGNORECASE)
_PLAIN_IRI = re.compile(r'<([A-Za-z][A-Za-z0-9+.\-]*:[^<>\\\s"]*)>')


class Pin(NamedTuple):
    variables: tuple[str, ...]
    rows: Sequence[Row]
    semantics: str = "certain"
    ground: bool = False


def pinned(directory: Path) -> dict[str, Path]:
    return files_by_name(directory / PIN_FOLDER, (".tsv",))


def write_pin(file: Path, pin: Pin, heading: str = "") -> None:
    """The W3C's TSV, sorted, so that a change is a few lines under git."""
    settings = [f"# semantics: {pin.semantics}"] * (pin.semantics != "certain") + ["# ground: true"] * pin.ground
    if pin.variables:
        cell = cache(lambda term: "UNDEF" if term is None else guarded_turtle_term(term))
        lines = [
            "\t".join(f"?{name}" for name in pin.variables),
            *sorted("\t".join(map(cell, row)) for row in pin.rows),
        ]
    else:
        lines = ["true" if pin.rows else "false"]
    write_atomically(file, heading + "".join(f"{line}\n" for line in (*settings, *lines)))


def read_pin(file: Path, names: Names) -> Pin:
    pin, lines = Pin((), []), []
    for number, line in enumerate(re.split(r"\r\n?|\n", read_text(file)), 1):
        if setting := _SETTING.match(line.strip()):
            pin = _with_setting(pin, setting[1].lower(), setting[2].lower(), file, number)
        elif line.strip() and not line.lstrip().startswith("#"):
            lines.append((number, line.rstrip(" ").split("\t")))
    if not lines:
        raise InputError("The file is empty.", file=str(file), hint="Pin the query's answers again.")
    (number, header), *body = lines
    header = [cell.strip() for cell in header if cell.strip()]
    if not body and [cell.lower() for cell in header] in (["true"], ["false"]):
        return pin._replace(rows=[()] * (header[0].lower() == "true"))
    if not all(re.fullmatch(r"[?$]\w+", cell) for cell in header):
        cause = "Expected the answer variables with tabs between them, such as ?x, or else true or false."
        raise InputError(cause, file=str(file), line=number)
    return pin._replace(variables=tuple(cell[1:] for cell in header), rows=list(_rows(body, header, names, file)))


def _with_setting(pin: Pin, name: str, value: str, file: Path, line: int) -> Pin:
    choices = SEMANTICS if name == "semantics" else ("true", "false")
    if value not in choices:
        raise InputError(f"The {name} must be one of {', '.join(choices)}.", file=str(file), line=line)
    return pin._replace(semantics=value) if name == "semantics" else pin._replace(ground=value == "true")


def _rows(lines: Iterable[tuple[int, list[str]]], header: Sequence[str], names: Names, file: Path) -> Iterable[Row]:
    @cache
    def term(cell: str) -> Term | None:
        return (
            IRI(plain[1])
            if (plain := _PLAIN_IRI.fullmatch(cell))
            else parse_term(cell, names)
            if cell.strip()
            else None
        )

    for number, cells in lines:
        if len(cells) < len(header) or any(map(str.strip, cells[len(header) :])):
            cause = f"The row has {counted(len(cells), 'cell')}, and the header {len(header)}."
            raise InputError(cause, file=str(file), line=number, hint="Put a tab between two terms.")
        row = []
        for heading, cell in zip(header, cells, strict=False):
            try:
                row.append(term(cell))
            except InputError as error:
                raise InputError(error.cause, file=str(file), line=number, column=heading, hint=error.hint) from None
        yield tuple(row)
