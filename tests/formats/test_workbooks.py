import zipfile
from datetime import datetime, time

import openpyxl
import pytest

from workbench.errors import InputError
from workbench.formats import workbooks
from workbench.formats.workbooks import Sheet, write_workbook
from workbench.logic.terms import IRI, BlankNode, Literal
from workbench.logic.vocabulary import XSD


@pytest.fixture
def cell_of(tmp_path):
    def write(term):
        write_workbook(tmp_path / "w.xlsx", [Sheet("Rows", ["x"], [[term]])])
        return openpyxl.load_workbook(tmp_path / "w.xlsx")["Rows"]["A2"]

    return write


@pytest.mark.parametrize(
    ("text", "datatype", "value", "shown_as"),
    [
        ("-12", "integer", -12, "0"),
        ("0", "int", 0, "0"),
        ("999999999999999", "long", 999999999999999, "0"),
        ("1.50", "decimal", 1.5, "0.00"),
        ("53.0792961234", "double", 53.0792961234, "0.0000000000"),
        ("1.25E3", "double", 1250, "0.00E+00"),
        ("false", "boolean", False, "General"),
        ("2020-02-29", "date", datetime(2020, 2, 29), "yyyy-mm-dd"),
        ("2020-02-29T23:59:59.25", "dateTime", datetime(2020, 2, 29, 23, 59, 59, 250000), "yyyy-mm-dd hh:mm:ss.00"),
        ("08:30:00", "time", time(8, 30), "hh:mm:ss"),
    ],
)
def test_a_value_becomes_a_cell_of_its_type(cell_of, text, datatype, value, shown_as):
    cell = cell_of(Literal(text, XSD + datatype))
    assert (cell.value, cell.number_format) == (value, shown_as)
    assert cell.data_type != "s"


@pytest.mark.parametrize(
    ("datatype", "texts"),
    [
        ("integer", ["0042", "+1", "1234567890123456", "1.5", "lots", "=1+1"]),
        ("decimal", ["0.1234567890123456", "1e3"]),
        ("double", ["INF", "NaN", "-0.0", "1e400"]),
        ("date", ["1899-12-31", "1900-02-28", "2021-02-29", "2020-01-01Z", "12020-01-01"]),
        ("dateTime", ["2020-01-01T00:00:00+01:00", "2020-01-01T24:00:00", "2020-01-01T00:00:00.0001"]),
        ("string", ["12", "2020-01-01", "true", " padded "]),
    ],
)
def test_a_value_that_a_typed_cell_would_change_stays_text(cell_of, datatype, texts):
    cells = [cell_of(Literal(text, XSD + datatype)) for text in texts]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in texts]


def test_text_is_never_a_formula_a_link_or_markup(tmp_path):
    texts = ["=1+1", "{=A1}", "@SUM(A1)", "+1+1", "mailto:a@ex.org", "<r><t>x</t></r>", "'; DROP", '<b>&"']
    terms = [*map(Literal, texts), IRI("http://ex.org/a"), BlankNode("b"), None, Literal("last")]
    write_workbook(file := tmp_path / "w.xlsx", [Sheet("Rows", ["=x"], [[term] for term in terms])])
    cells = [cell for (cell,) in openpyxl.load_workbook(file)["Rows"]]
    assert [cell.value for cell in cells] == ["=x", *texts, "http://ex.org/a", "_:b", None, "last"]
    assert cells[1].quotePrefix
    sheet = zipfile.ZipFile(file).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet
    assert b"<hyperlink" not in sheet


@pytest.mark.parametrize(("rows", "sheets"), [(0, 1), (3, 1), (4, 2), (7, 3)])
def test_rows_that_do_not_fit_go_on_in_the_next_sheet(tmp_path, monkeypatch, rows, sheets):
    monkeypatch.setattr(workbooks, "MAX_ROWS", 4)
    write_workbook(tmp_path / "w.xlsx", [Sheet("Rows", ["x"], ([str(number)] for number in range(rows)))])
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    assert book.sheetnames == ["Rows", "Rows 2", "Rows 3"][:sheets]
    assert [sheet["A1"].value for sheet in book] == ["x"] * sheets
    assert [int(value) for sheet in book for (value,) in list(sheet.values)[1:]] == list(range(rows))


def test_text_too_long_for_a_cell_is_an_error(cell_of):
    assert len(cell_of(Literal("a" * 32_767)).value) == 32_767
    for text in ("a" * 32_768, "😀" * 16_384):
        with pytest.raises(InputError, match=r'Row 2 of the sheet "Rows", column "x".* 32,767 characters'):
            cell_of(Literal(text))
