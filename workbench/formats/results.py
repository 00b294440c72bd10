"""Answers as text: the four W3C SPARQL result formats, and a table for people."""

import csv
import json
import re
import shutil
import tempfile
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import chain, islice
from operator import call
from typing import TextIO, TypeAlias

from workbench.errors import InputError
from workbench.formats.term_text import code_point, node_label, turtle_term, xml_text
from workbench.logic.names import Names
from workbench.logic.possessive import possessive
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import STRING, XSD

FORMATS = ("table", "csv", "tsv", "json", "xml")

_Rows: TypeAlias = Iterable[Sequence[Term | None]]

_MEASURED_ROWS = 1_000
_WIDEST_COLUMN = 80  # a longer cell is written whole, but does not widen the other rows
_REMEMBERED_CELLS = 10_000  # in each column
_XML_IN_MEMORY = 8 * 2**20
_XML_START = '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n'

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_INFINITIES = {Literal(sign + "INF", XSD + datatype) for sign in "+-" for datatype in ("double", "float")}
_START = r"[=+\-@＝＋－＠]"  # of a formula
_QUOTED_FORMULA = re.compile(rf'(?<=\A")(?:{_START}(?![0-9.]+")| (?= *{_START}))')
_FORMULA = re.compile(rf'[\t\r]|[\s"]*{_START}')  # a spreadsheet may first drop spaces and quotes
# Where the comma is the decimal mark, Excel splits CSV at semicolons, and so overlooks the quotes of most cells.
# A number, or an item of a list with dashes that calls nothing, is left alone.
_HARMLESS = r"(?:[+-][0-9.]++|- (?:(?!\w\()[^;\r\n|])*+)(?:[;\r\n]|\Z)"
_INNER_FORMULA = possessive(rf'(?<=[;\r\n])(?=[ \t"]*+(?!{_HARMLESS}){_START})')
_ESCAPE = re.compile(r"\\.")
_MOVES_THE_CURSOR = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")

_to_json = json.JSONEncoder(ensure_ascii=False).encode


class Remark(Literal):
    """Winnow's own words in a cell, which a table shows without quotes."""

    __slots__ = ()


def write_rows(
    out: TextIO, format: str, columns: Sequence[str], rows: _Rows, names: Names, *, guarded: bool = False
) -> None:
    """Write the rows as they come; None is an unbound variable. `out` is UTF-8, opened with `newline=""`.

    `guarded` is for a file that a spreadsheet may open: no cell of CSV or TSV can then be taken for a formula.
    """
    _check(format)
    if format == "table":
        _write_table(out, columns, rows, names)
    elif format == "csv":
        _write_csv(out, columns, rows, _guarded_csv_cell if guarded else _csv_cell)
    elif format == "tsv":
        _write_tsv(out, columns, rows, guarded_turtle_term if guarded else turtle_term)
    else:
        (_write_json if format == "json" else _write_xml)(out, columns, rows)


def write_boolean(out: TextIO, format: str, value: bool) -> None:
    _check(format)
    word = "true" if value else "false"
    if format == "json":
        out.write(f'{{"head": {{}}, "boolean": {word}}}\n')
    elif format == "xml":
        out.write(f"{_XML_START}  <head/>\n  <boolean>{word}</boolean>\n</sparql>\n")
    else:
        out.write(word + "\n")


def _check(format: str) -> None:
    if format not in FORMATS:
        raise InputError(f'There is no result format "{format}".', hint=f"Choose from {', '.join(FORMATS)}.")


def _write_table(out: TextIO, columns: Sequence[str], rows: _Rows, names: Names) -> None:
    def shown(term: Term | None) -> str:
        text = "" if term is None else term.lexical if isinstance(term, Remark) else names.show(term)
        return _MOVES_THE_CURSOR.sub(code_point, text)

    header = [f"?{column}" for column in columns]
    lines = ([shown(term) for term in row] for row in rows)
    measured = list(islice(lines, _MEASURED_ROWS))
    widths = [min(max(map(_width, cells)), _WIDEST_COLUMN) for cells in zip(header, *measured, strict=True)]
    for cells in chain([header, ["-" * width for width in widths]], measured, lines):
        padded = (cell + " " * (width - _width(cell)) for cell, width in zip(cells, widths, strict=True))
        out.write("  ".join(padded).rstrip(" ") + "\n")


def _width(text: str) -> int:
    """In a terminal's cells."""
    if text.isascii():
        return len(text)
    visible = (letter for letter in text if unicodedata.category(letter) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(letter) in ("W", "F") else 1 for letter in visible)


def _write_csv(out: TextIO, columns: Sequence[str], rows: _Rows, cell: Callable[[Term], str]) -> None:
    writer = csv.writer(out, lineterminator="\r\n")
    writer.writerow(columns)
    writer.writerows(["" if term is None else cell(term) for term in row] for row in rows)


def _csv_cell(term: Term) -> str:
    return f"_:{node_label(term)}" if isinstance(term, BlankNode) else str(term)


def _guarded_csv_cell(term: Term) -> str:
    return str(term) if term in _INFINITIES else spreadsheet_safe(_csv_cell(term))


def spreadsheet_safe(text: str) -> str:
    """A spreadsheet would run it as a formula. The text decides, since any text can claim a numeric datatype."""
    text = _INNER_FORMULA.sub("'", text)
    return "'" + text if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def pasted_row(cells: Iterable[str]) -> str:
    """A line for the clipboard, which a spreadsheet splits into just these cells."""

    def safe(text: str) -> str:
        text = spreadsheet_safe(text.replace("\t", "\\t").replace("\n", "\\n").replace("\r", "\\r"))
        is_open = text.startswith('"') and text.count('"') != 2  # it would run on into the next cell
        return '"{}"'.format(text.replace('"', '""')) if is_open else text

    return "\t".join(map(safe, cells)) + "\n"


def _write_tsv(out: TextIO, columns: Sequence[str], rows: _Rows, cell: Callable[[Term], str]) -> None:
    out.write("\t".join(f"?{column}" for column in columns) + "\n")
    for row in rows:
        out.write("\t".join(["" if term is None else cell(term) for term in row]) + "\n")


def guarded_turtle_term(term: Term) -> str:
    """The same term, for a spreadsheet, which drops the quotes around a cell and knows no `\\"` inside them."""
    text = _ESCAPE.sub(lambda escape: "\\u0022" if escape[0] == '\\"' else escape[0], turtle_term(term))
    return _QUOTED_FORMULA.sub(code_point, text)


def _write_json(out: TextIO, columns: Sequence[str], rows: _Rows) -> None:
    keys = [_to_json(column) for column in columns]
    out.write(f'{{"head": {{"vars": [{", ".join(keys)}]}}, "results": {{"bindings": [')
    separator = "\n"
    for row in rows:
        bound = [f"{key}: {_json_term(term)}" for key, term in zip(keys, row, strict=True) if term is not None]
        out.write(f"{separator}  {{{', '.join(bound)}}}")
        separator = ",\n"
    out.write("\n]}}\n")


def _json_term(term: Term) -> str:
    if isinstance(term, str):
        return f'{{"type": "uri", "value": {_to_json(term)}}}'
    if isinstance(term, BlankNode):
        return f'{{"type": "bnode", "value": "{node_label(term)}"}}'
    tag = "".join(f', "{key}": {_to_json(value)}' for key, value in _tag(term).items())
    return f'{{"type": "literal", "value": {_to_json(term.lexical)}{tag}}}'


def _tag(literal: Literal) -> dict[str, str]:
    if literal.language:
        return {"xml:lang": literal.language}
    return {} if literal.datatype == STRING else {"datatype": literal.datatype}


def _write_xml(out: TextIO, columns: Sequence[str], rows: _Rows) -> None:
    """Any row may be one that XML cannot hold, so the rows wait in a temporary file and `out` gets all or nothing."""
    keys = [xml_text(column) for column in columns]
    with tempfile.SpooledTemporaryFile(_XML_IN_MEMORY, "w+", encoding="utf-8", newline="") as results:
        bindings = [lru_cache(_REMEMBERED_CELLS, typed=True)(partial(_xml_binding, key)) for key in keys]
        rows = iter(rows)
        while lines := [f"    <result>{''.join(map(call, bindings, row))}</result>\n" for row in islice(rows, 1_000)]:
            results.write("".join(lines))
        variables = "".join(f'<variable name="{key}"/>' for key in keys)
        out.write(f"{_XML_START}  <head>{variables}</head>\n  <results>\n")
        results.seek(0)
        shutil.copyfileobj(results, out)
    out.write("  </results>\n</sparql>\n")


def _xml_binding(key: str, term: Term | None) -> str:
    return "" if term is None else f'<binding name="{key}">{_xml_term(term)}</binding>'


def _xml_term(term: Term) -> str:
    if isinstance(term, str):
        return f"<uri>{xml_text(term)}</uri>"
    if isinstance(term, BlankNode):
        return f"<bnode>{node_label(term)}</bnode>"
    tag = "".join(f' {key}="{xml_text(value)}"' for key, value in _tag(term).items())
    return f"<literal{tag}>{xml_text(term.lexical)}</literal>"
