import csv
import io
from xml.etree import ElementTree

import pyoxigraph
import pytest

from workbench.errors import InputError
from workbench.formats.results import FORMATS, write_boolean, write_rows
from workbench.logic.names import Names
from workbench.logic.terms import IRI, BlankNode, Literal
from workbench.logic.vocabulary import LANG_STRING, STANDARD_PREFIXES, XSD

EX = "http://ex.org/"
NAMES = Names(namespace=EX, prefixes={**STANDARD_PREFIXES, "": EX})
EXACT = ("tsv", "json", "xml")
TERMS = [
    IRI(EX + "a?b=1&c='ë'"),
    BlankNode("b1"),
    None,
    *(Literal(text) for text in ("", " ", " a\tb\r\nc ", '"\\n<b>&amp;]]>', "=1+1", "😀\u2028\x85", "12")),
    Literal("chat", LANG_STRING, "fr-ca"),
    *(Literal(text, XSD + "integer") for text in ("-007", "lots")),
    Literal("1.50", EX + "t?a&b"),
]


def written(format, columns, rows, guarded=False):
    out = io.StringIO(newline="")
    write_rows(out, format, columns, iter(rows), NAMES, guarded=guarded)
    return out.getvalue()


def read_back(text, format):
    return pyoxigraph.parse_query_results(text, pyoxigraph.QueryResultsFormat.from_extension(format))


def ours(term):
    if isinstance(term, pyoxigraph.Literal):
        return Literal(term.value, term.datatype.value, term.language)
    return BlankNode(term.value) if isinstance(term, pyoxigraph.BlankNode) else term and term.value


@pytest.mark.parametrize("format", EXACT)
@pytest.mark.parametrize(
    ("columns", "rows"),
    [(["x", "0"], [(a, b) for a in TERMS for b in TERMS]), (["é"], [(term,) for term in TERMS]), (["x"], [])],
)
def test_another_parser_reads_the_same_rows(format, columns, rows):
    solutions = read_back(written(format, columns, rows), format)
    assert [variable.value for variable in solutions.variables] == columns
    assert [tuple(ours(solution[column]) for column in columns) for solution in solutions] == rows


@pytest.mark.parametrize("format", EXACT)
def test_any_blank_node_labels_are_valid_and_stay_apart(format):
    labels = ["a b", "a_x20_b", "a.", "-a", "3:é", "a/b"]
    solutions = read_back(written(format, ["x"], [(BlankNode(label),) for label in labels]), format)
    assert len({solution["x"] for solution in solutions}) == len(labels)


def test_csv_to_the_letter():
    rows = [(EX + "a", Literal('say "hi",\nbye', LANG_STRING, "en")), (BlankNode("b"), None)]
    assert written("csv", ["x", "y"], rows) == 'x,y\r\nhttp://ex.org/a,"say ""hi"",\nbye"\r\n_:b,\r\n'


@pytest.mark.parametrize(
    ("literal", "cell"),
    [
        *[(Literal(text), "'" + text) for text in ("=1+1", "+A1", "-1-1", "@SUM(A1)", "\t=1", " =1")],
        (Literal("\r=1"), "'\r'=1"),
        (Literal("=1+1", XSD + "integer"), "'=1+1"),
        (Literal("-5", XSD + "integer"), "-5"),
        (Literal("-1.5E3", XSD + "double"), "-1.5E3"),
        (Literal("-INF", XSD + "double"), "-INF"),
        (Literal("a=b"), "a=b"),
        (Literal("a;=b"), "a;'=b"),
        (Literal("list:\n- one (1); -2"), "list:\n- one (1); -2"),
    ],
)
def test_csv_for_a_spreadsheet_holds_no_formula_and_standard_csv_is_exact(literal, cell):
    for guarded, expected in ((True, cell), (False, literal.lexical)):
        text = written("csv", ["x"], [(literal,)], guarded)
        assert list(csv.reader(io.StringIO(text, newline=""))) == [["x"], [expected]]


def test_tsv_for_a_spreadsheet_holds_no_formula_and_is_still_exact():
    terms = [*TERMS, *map(Literal, ("+A1", "-1-1", "@SUM(A1)", "\t=1", '-1"+A1')), Literal("=A1", LANG_STRING, "en")]
    text = written("tsv", ["x"], [(term,) for term in terms], guarded=True)
    assert [ours(solution["x"]) for solution in read_back(text, "tsv")] == terms
    cells = [cell for row in csv.reader(io.StringIO(text, newline=""), delimiter="\t") for cell in row]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@\t"))] == ["-007"]


def test_the_table_is_aligned_and_cannot_steer_the_terminal():
    rows = [(EX + "東京", Literal("\x1b[2J\n")), (None, Literal("7", XSD + "integer")), (EX + "alice", None)]
    assert written("table", ["x", "y"], rows).splitlines() == [
        "?x     ?y",
        "-----  -------------",
        '東京   "\\u001B[2J\\n"',
        "       7",
        "alice",
    ]


@pytest.mark.parametrize("format", ["table", "csv", "tsv", "json"])
def test_rows_are_written_as_they_come(format):
    out = io.StringIO()

    def rows():
        yield from [(EX + "early",)] * 2000
        assert out.getvalue().count("early") == 2000
        yield (EX + "a-late-and-longer-one",)

    write_rows(out, format, ["x"], rows(), NAMES)
    assert "a-late-and-longer-one" in out.getvalue()


def test_xml_keeps_line_ends_for_a_conforming_parser():
    root = ElementTree.fromstring(written("xml", ["x"], [(Literal("a\r\nb"),)]))
    assert root.findtext(".//{*}literal") == "a\r\nb"


def test_what_xml_cannot_hold_is_an_error_and_nothing_is_written():
    out = io.StringIO()
    with pytest.raises(InputError, match=r"U\+0007, which XML cannot hold"):
        write_rows(out, "xml", ["x"], [(Literal("fine"),), (Literal("bell\a"),)], NAMES)
    assert out.getvalue() == ""


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("value", [True, False])
def test_booleans(format, value):
    out = io.StringIO()
    write_boolean(out, format, value)
    if format in ("json", "xml"):
        assert bool(read_back(out.getvalue(), format)) is value
    else:
        assert out.getvalue() == f"{str(value).lower()}\n"


def test_an_unknown_format_is_refused():
    with pytest.raises(InputError, match="Choose from table, csv"):
        written("yaml", ["x"], [])
