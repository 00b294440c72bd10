"""Options that override detection, and the preview."""

import pytest

from workbench.errors import InputError
from workbench.formats.tables import LAYOUTS, TableOptions, preview, read_facts
from workbench.progress import Progress


@pytest.fixture
def look(read):
    """Previews a table, and checks that the import agrees with it."""

    def look(content, name="data.csv", **chosen):
        path, options, warnings = read.folder / name, TableOptions(**chosen), []
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        seen = preview(path, read.names, options)
        imported = read_facts(path, read.names, Progress(), warnings.append, options)
        if seen.error or any(row.problem for row in seen.rows):
            with pytest.raises(InputError):
                list(imported)
            return seen
        facts = list(imported)
        assert (facts, warnings) == ([fact for row in seen.rows for fact in row.facts], seen.warnings)
        assert list(read_facts(path, read.names, Progress(), warnings.append, seen.detected)) == facts
        return seen

    return look


def stated(seen):
    facts = (fact for row in seen.rows for fact in row.facts)
    return [" ".join(str(part).rpartition("/")[2] for part in fact[:3] if part) for fact in facts]


@pytest.mark.parametrize(
    ("content", "chosen", "facts"),
    [
        ("Student,ann\nCourse,logic", {"layout": "classes"}, ["Student ann", "Course logic"]),
        ("Art,Wer\nStudent,ann", {"layout": "classes", "header": True}, ["Student ann"]),
        ("individual,class\nann,Student", {"layout": "classes"}, ["Student ann"]),
        (",age,ann,21\n,advisor,ann,bo", {"layout": "properties"}, ["age ann 21", "advisor ann bo"]),
        ("x,y,z\nage,ann,21", {"layout": "properties", "header": True, "predicate": "Student"}, ["age ann 21"]),
        ("ann\nbo", {"predicate": "Student", "header": False}, ["Student ann", "Student bo"]),
        ("ann\nbo", {"predicate": "<http://ex.org/Student>", "header": True}, ["Student bo"]),
        ("id\nbo", {"predicate": ":Student", "header": False}, ["Student id", "Student bo"]),
        ("21,ann", {"predicate": "age", "layout": "one-property-reversed"}, ["age ann 21"]),
        ("object,subject\nann,bo", {"predicate": "advisor", "layout": "one-property"}, ["advisor ann bo"]),
        ("id,name\nann,bo", {"predicate": "advisor"}, ["advisor ann bo"]),
        ("ann 21\nbo  22", {"predicate": "age", "separator": " "}, ["age ann 21", "age bo 22"]),
        ("sep=,\nid;name\na;b,c", {"predicate": "name", "separator": ";"}, ["name a b,c"]),
        ("id\nZoë".encode("mac-roman"), {"predicate": "Student", "encoding": "macroman"}, ["Student Zoë"]),
        ("id\nZoë".encode("utf-16-be"), {"predicate": "Student", "encoding": "UTF-16"}, ["Student Zoë"]),
    ],
)
def test_options_override_detection_without_a_warning(look, content, chosen, facts):
    seen = look(content, **chosen)
    assert (stated(seen), seen.warnings, seen.error) == (facts, [], None)


def test_a_header_that_is_guessed_under_a_chosen_layout_is_warned_of(look):
    seen = look("Art,Wer\nStudent,ann", layout="classes")
    assert stated(seen) == ["Student ann"]
    assert "was read as a header" in seen.warnings[0]


@pytest.mark.parametrize(
    ("content", "name", "detected"),
    [
        ("\ufeffclass;individual\nStudent;ann", "x.csv", ("utf-8", ";", True, "classes", None)),
        ("Staff list\n\ns|p|o\nann|age|3", "x.csv", ("utf-8", "|", True, "properties", None)),
        ("s1\nKöln1".encode("cp1252"), "Student.csv", ("cp1252", ",", False, "one-class", "Student")),
        ("Ages\nid\tage\nann\t3", "age.tsv", ("utf-8", "\t", True, "one-property", "age")),
        ("age,id\n3,ann".encode("utf-16"), "age.csv", ("utf-16", ",", True, "one-property-reversed", "age")),
    ],
)
def test_the_preview_says_what_was_detected(look, content, name, detected):
    assert look(content, name).detected == TableOptions(*detected)
    assert detected[3] in LAYOUTS


@pytest.mark.parametrize(
    "chosen",
    [
        *({"encoding": name} for name in ("klingon", "hex", "idna", "", "a\0")),
        *({"separator": text} for text in ("", ";;", '"', "\n")),
        {"layout": "tall"},
        {"date_order": "dym"},
        {"decimal": "dot"},
        {"header_line": 0},
        {"header_line": 2},
        {"key": "ann", "layout": "classes"},
        {"predicate": " "},
        {"predicate": "Student", "layout": "one-property"},
    ],
)
def test_bad_options_are_an_error(look, chosen):
    assert look("ann,bo", **chosen).error


def test_a_bad_row_does_not_end_the_preview(look):
    seen = look('id,age\nann,n/a\nbo\n"cy"x,1\ndi,4', "age.csv")
    assert (seen.header, stated(seen), seen.error) == (("id", "age"), ["age di 4"], None)
    assert [(row.line, bool(row.problem)) for row in seen.rows] == [(2, True), (3, True), (4, True), (5, False)]
    assert seen.rows[0].problem == 'column "age": "n/a" is not an integer.'


def test_a_fault_of_the_file_leaves_the_cells_to_see(look):
    seen = look("1;2;3;4\n5;6;7;8")
    assert "4 columns" in seen.error.cause
    assert (seen.detected.separator, [row.cells for row in seen.rows]) == (";", [tuple("1234"), tuple("5678")])
    seen = look("id\nann\nZoë\n".encode("cp1252"), "Student.csv", encoding="utf-8")
    assert (seen.error.line, stated(seen)) == (3, ["Student ann"])


def test_empty_and_missing_files(look, read):
    assert "empty" in look("").warnings[0]
    assert "no such file" in preview(read.folder / "absent.csv", read.names, TableOptions()).error.cause


@pytest.mark.parametrize("row", ["total\n", '"a"b\n'])
def test_only_the_start_is_read(read, row):
    path = read.folder / "Student.csv"
    path.write_text("id\n" + row * 100_000 + "\0")
    seen = preview(path, read.names, TableOptions(), rows=70)
    assert (len(seen.rows), seen.error, seen.warnings) == (70, None, [])
