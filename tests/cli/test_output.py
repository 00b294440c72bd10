import openpyxl
import pytest

from tests.support.texts import ontology_text, turtle_text
from workbench import CancelledError, Progress

SOURCE = ("--ontology", "o.ofn", "--data", "d.ttl")
QUERY = "q(?x, ?v) <- says(?x, ?v)"


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "o.ofn").write_text(ontology_text("SubClassOf(ObjectAllValuesFrom(:r :B) :C)"))
    (tmp_path / "d.ttl").write_text(turtle_text(':a :says "=1+1" . :b :says 7 .'))


def test_answers_go_to_a_file_in_the_format_of_its_extension(winnow, tmp_path):
    assert winnow("query", *SOURCE, QUERY, "--output", "out.XLSX").out == ""
    header, *rows = openpyxl.load_workbook(tmp_path / "out.XLSX")["Answers"].values
    assert (header, sorted(rows)) == (("x", "v"), [("http://ex.org/a", "=1+1"), ("http://ex.org/b", 7)])
    winnow("query", *SOURCE, QUERY, "-o", "out.csv")
    assert "http://ex.org/a,'=1+1" in (tmp_path / "out.csv").read_text()
    assert "http://ex.org/a,=1+1" in winnow("query", *SOURCE, QUERY, "--format", "csv").out


def test_a_workbook_has_matches_booleans_and_caveats(winnow, tmp_path):
    winnow("query", *SOURCE, QUERY, "--matches", "-o", "m.xlsx")
    assert next(openpyxl.load_workbook(tmp_path / "m.xlsx")["Matches"].values) == ("x", "v", "verdict", "reason")
    assert "may be incomplete" in winnow("query", *SOURCE, "q() <- C(?x)", "-o", "b.xlsx").err
    book = openpyxl.load_workbook(tmp_path / "b.xlsx")
    assert book["Answer"]["A2"].value is False
    assert "C" in book["Caveats"]["A2"].value


def test_a_wrong_name_or_option_is_refused(winnow):
    assert ".xlsx" in winnow("query", *SOURCE, QUERY, "-o", "out.doc", status=2).err
    assert "--count" in winnow("query", *SOURCE, QUERY, "-o", "out.csv", "--count", status=2).err


def test_a_cancelled_export_leaves_the_old_file(make_project, tmp_path):
    project = make_project(facts=':a :says "x" .')
    (file := tmp_path / "out" / "old.xlsx").parent.mkdir()
    file.write_text("old")
    progress = Progress(lambda stage, done, total: progress.cancel() if stage == "Exporting" else None)
    with pytest.raises(CancelledError):
        project.export_result(project.query(QUERY), file, progress=progress)
    assert [each.read_text() for each in file.parent.iterdir()] == ["old"]
