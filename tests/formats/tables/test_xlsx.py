"""Workbooks, as two other libraries write them."""

import io
import subprocess
import sys
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench import InputError, TableOptions
from workbench.formats.tables import preview

SHEET = "xl/worksheets/sheet1.xml"
SHEETS = {
    "Student": [["id", "age", "born"], ["0420", 21, date(2001, 3, 4)]],
    "takesCourse": [["subject", "object"], ["0420", "c1"]],
    "Sheet3": [],
    "More": [["All classes"], [], [None, "Class", "Individual"], [None, "Course", "c1"]],
}
FACTS = ["Student(:0420)", "age(:0420,21)", 'born(:0420,"2001-03-04"^^xsd:date)', "takesCourse(:0420,c1)", "Course(c1)"]


def by_openpyxl(sheets, change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(out := io.BytesIO())
    return out.getvalue()


def by_xlsxwriter(sheets, **options):
    with xlsxwriter.Workbook(out := io.BytesIO(), {"default_date_format": "dd/mm/yy", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return out.getvalue()


def with_part(content, name, change):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return out.getvalue()


BOOK = by_xlsxwriter(SHEETS)


@pytest.mark.parametrize(
    "content",
    [by_openpyxl(SHEETS), BOOK, by_xlsxwriter(SHEETS, date_1904=True), by_xlsxwriter(SHEETS, constant_memory=True)],
    ids=["openpyxl", "xlsxwriter", "1904", "inline text"],
)
def test_each_sheet_has_a_layout_of_its_own(read, content):
    assert read(content, "book.xlsx") == FACTS


def test_choosing_sheets(read):
    assert read(BOOK, "book.xlsx", sheets=["more", "takesCourse"]) == FACTS[3:]
    assert '"Student", "takesCourse"' in read.error(BOOK, "book.xlsx", sheets=["Staff"]).hint
    by_sheet = {"Student": TableOptions(predicate="Course")}
    assert read(BOOK, "book.xlsx", by_sheet=by_sheet) == ["Course(:0420)", *FACTS[1:]]


def test_a_hidden_sheet_is_read_only_if_it_is_chosen(read):
    content = by_openpyxl(SHEETS, lambda book: setattr(book["More"], "sheet_state", "hidden"))
    assert (read(content, "book.xlsx"), '"More"' in read.warnings[0]) == (FACTS[:4], True)
    assert read(content, "book.xlsx", sheets="More") == FACTS[4:]


def test_an_only_sheet_is_named_after_its_file(read):
    assert read(by_openpyxl({"Export": SHEETS["Student"]}), "students.xlsx") == FACTS[:3]


@pytest.mark.parametrize(
    ("value", "shown_as", "literal"),
    [
        (12.0, "0.00", "12"),
        (1.234, "General", '"1.234"^^xsd:decimal'),
        (0.25, "0%", '"0.25"^^xsd:decimal'),
        (420, "00000", '"00420"'),
        (123456789012345, "General", "123456789012345"),
        (True, "General", '"true"^^xsd:boolean'),
        (date(2020, 4, 3), "mm/dd/yy", '"2020-04-03"^^xsd:date'),
        (datetime(2020, 4, 3, 14, 30), "d.m.yyyy h:mm", '"2020-04-03T14:30:00"^^xsd:dateTime'),
        (time(14, 30), "h:mm", '"14:30:00"'),
        (5, '0 "days"', "5"),
    ],
)
def test_a_stored_value_is_never_in_doubt(read, value, shown_as, literal):
    sheets = {"Student": [["id", "extra"], ["s1", value]]}
    content = by_openpyxl(sheets, lambda book: setattr(book["Student"]["B2"], "number_format", shown_as))
    assert read(content, "book.xlsx", decimal="comma", date_order="dmy")[1] == f"extra(s1,{literal})"


@pytest.mark.parametrize(
    ("cell", "words"), [("#DIV/0!", "holds #DIV/0!"), ("=1+1", "never calculated"), ("x", "integer")]
)
def test_a_bad_cell_is_named_by_sheet_row_and_column(read, cell, words):
    error = read.error(by_openpyxl({"Student": [["id", "age"], ["s1", 1], [], ["s2", cell]]}), "book.xlsx")
    assert 'book.xlsx, sheet "Student", row 4, column "age"' in str(error)
    assert words in error.cause


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "aa">]><worksheet', "DOCTYPE"),
        (b"<sheetData>", b"<sheetData>" + b"<a>" * 200, "nested deeper"),
        (b'<row r="2"', b'<row r="99999999999"', "1,048,576 rows"),
        (b'r="C2"', b'r="ZZZZ2"', "16,384 columns"),
        (b"</sheetData>", b"", "damaged"),
    ],
    ids=range(5),
)
def test_a_sheet_past_a_limit_is_refused(read, old, new, words):
    assert words in read.error(with_part(BOOK, SHEET, lambda xml: xml.replace(old, new)), "book.xlsx").cause


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is set with setrlimit")
@pytest.mark.parametrize("part", [SHEET, "xl/sharedStrings.xml"])
def test_a_workbook_that_unpacks_to_more_than_the_memory_is_refused(tmp_path, part):
    with (
        zipfile.ZipFile(io.BytesIO(BOOK)) as old,
        zipfile.ZipFile(file := tmp_path / "book.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            with new.open(name, "w") as out:
                out.write(old.read(name))
                for _ in range(1_100 * (name == part)):
                    out.write(b" " * 2**20)
    # The kernel ends the process if it works on for more than a few seconds.
    capped = (
        "import resource as r, sys; r.setrlimit(r.RLIMIT_AS, (2**30, 2**30)); r.setrlimit(r.RLIMIT_CPU, (10, 10));"
        "from workbench.cli.main import main; sys.exit(main())"
    )
    (ontology := tmp_path / "o.ofn").write_text("Ontology()")
    command = [sys.executable, "-c", capped, "check", "--ontology", ontology, "--data", file]
    ran = subprocess.run(command, capture_output=True, text=True)
    assert (ran.returncode, "unpacks to more than the limit of 200 times" in ran.stderr) == (2, True), ran.stderr


@settings(max_examples=500)
@given(
    part=st.sampled_from([None, SHEET, SHEET, "xl/sharedStrings.xml", "xl/styles.xml", "xl/workbook.xml"]),
    place=st.integers(0, 10**6),
    length=st.sampled_from([0, 1, 2, 9, 10**6]),
    inserted=st.sampled_from([b"", b"9", b"-", b"e999", b"nan", b'"', b"<", b"A", b"\0", b"\xff", b"_xD800_", b"<c/>"]),
)
def test_a_cut_or_mutated_workbook_gives_facts_or_an_input_error(read, part, place, length, inserted):
    def mutated(content):
        start = place % len(content)
        return content[:start] + inserted + content[start + length :]

    try:
        read(with_part(BOOK, part, mutated) if part else mutated(BOOK), "book.xlsx")
    except InputError as error:
        assert "book.xlsx" in error.file
    else:
        assert preview(read.folder / "book.xlsx", read.names).error is None


@pytest.mark.parametrize(("shown_as", "name"), [('"Pd-"000', "Pd-007"), (r"\P00", "P07"), ('"$"00', ":7")])
def test_a_code_keeps_the_letters_that_its_format_shows(read, shown_as, name):
    rows = {"Student": [["id"], [7]]}
    content = by_openpyxl(rows, lambda book: setattr(book["Student"]["A2"], "number_format", shown_as))
    assert read(content, "book.xlsx") == [f"Student({name})"]


@pytest.mark.parametrize(
    ("heading", "damaged", "sound", "warning"),
    [
        ("age", ["=1+1"], [0], "row 2: A formula was read as 0"),
        ("advisor", [1234567890123450000], ["1234567890123450000", 123456789012340], "keeps only 15 digits"),
        ("born", [date(2020, 3, 4), "13/04/2020"], [date(2020, 3, 14), "13/04/2020"], "swapped their days and months"),
    ],
)
def test_damage_that_a_workbook_came_with_is_warned_of(read, heading, damaged, sound, warning):
    for values, expected in ((damaged, [True]), (sound, [])):
        rows = [["id", heading], *([f"s{number}", value] for number, value in enumerate(values))]
        read(by_xlsxwriter({"Student": rows}), "book.xlsx")
        assert [warning in each for each in read.warnings] == expected
