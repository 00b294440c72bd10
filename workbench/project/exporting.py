"""Answers or matches in a result format, or in a workbook."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TextIO

from workbench.answering.matches import Match, Matches
from workbench.answering.result import Result, Row
from workbench.errors import InputError
from workbench.formats.results import Remark, write_boolean, write_rows
from workbench.formats.triple_writers import TRIPLE_SUFFIXES, TRIPLE_SYNTAXES, write_triples
from workbench.formats.workbooks import Sheet, write_workbook
from workbench.logic.names import Names
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import XSD
from workbench.project.files import replacing

RESULT_SUFFIXES = (".csv", ".tsv", ".xlsx", ".json", ".xml", ".ttl", ".nt", ".rdf")


def write_result(
    out: TextIO, format_: str, result: Result | Matches, rows: Iterable[Any], names: Names, *, guarded: bool = False
) -> None:
    """`rows` are all or some of those of `result`."""
    if format_ in TRIPLE_SYNTAXES:
        if isinstance(result, Matches) or not result.is_graph:
            raise InputError(
                "Only the result of a CONSTRUCT query can be written as RDF.", hint="Choose another format."
            )
        write_triples(out, format_, rows, names.prefixes)
    elif isinstance(result, Matches) or result.variables:
        write_rows(out, format_, *_table(result, rows), names, guarded=guarded)
    else:
        write_boolean(out, format_, bool(result))


def result_format(file: Path) -> str:
    """As told from the file's name."""
    if (suffix := file.suffix.lower()) not in RESULT_SUFFIXES:
        *others, last = RESULT_SUFFIXES
        raise InputError(f"The name must end in {', '.join(others)} or {last}.", file=str(file))
    return "xml" if suffix == ".xml" else TRIPLE_SUFFIXES.get(suffix, suffix[1:])


def export_rows(file: Path, result: Result | Matches, rows: Iterable[Any], names: Names) -> None:
    format_ = result_format(file)
    with replacing(file) as temporary:
        if format_ == "xlsx":
            write_workbook(temporary, _sheets(result, rows))
        else:
            with temporary.open("w", encoding="utf-8", newline="") as out:
                write_result(out, format_, result, rows, names, guarded=True)


def _sheets(result: Result | Matches, rows: Iterable[Any]) -> Iterator[Sheet]:
    if isinstance(result, Matches) or result.variables:
        yield Sheet("Matches" if isinstance(result, Matches) else "Answers", *_table(result, rows))
    else:
        yield Sheet("Answer", ["answer"], [[Literal("true" if result else "false", XSD + "boolean")]])
    if result.caveats:
        yield Sheet("Caveats", ["The result may be incomplete"], ([caveat] for caveat in result.caveats))


def _table(result: Result | Matches, rows: Iterable[Any]) -> tuple[Sequence[str], Iterable[Row]]:
    if isinstance(result, Matches):
        return [*result.variables, "verdict", "reason"], map(_match_row, rows)
    return result.variables, rows


def _match_row(match: Match) -> Row:
    if match.genuine:
        return *match.terms, Remark("genuine"), None
    return *match.terms, Remark("spurious"), Remark(f"{match.cause}: {match.explanation}")
