import pytest

from tests.support.hostile import VALUES
from workbench import InputError, Project
from workbench.formats.term_text import turtle_term
from workbench.logic.terms import Literal
from workbench.project.saved_queries import delete_query, rename_query


@pytest.fixture
def project(tmp_path):
    with Project.create(tmp_path / "p", example="students") as project:
        project.save_query(
            "ages", "SELECT ?x ?age { ?x a :Student OPTIONAL { ?x :age ?age } FILTER (?x IN (:ann, :ben)) }"
        )
        (project.directory / "expected").mkdir()
        yield project


@pytest.mark.parametrize(
    "content",
    [
        b"?x\t?age\n<http://example.org/students#ann>\t21\n<http://example.org/students#ben>\tUNDEF\n",
        b"\xef\xbb\xbf# by hand\r\n?age\t?x\r\n\r\n\t:ben\r\n21 \t ann\t\r\n",
        '?x\t?age\nann\t"21"^^xsd:integer\nben\t'.encode("utf-16"),
    ],
    ids=["as written", "by hand", "from a spreadsheet"],
)
def test_a_pin_is_read_as_people_write_it(project, content):
    (project.directory / "expected/ages.tsv").write_bytes(content)
    assert [each.same for each in project.test()] == [True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "ages.tsv: The file is empty"),
        ("x,age\n", "ages.tsv, line 1: Expected the answer variables"),
        ("?x\t?age\nann 21\n", "line 2: The row has 1 cell"),
        ('?x\t?age\nann\t"21\n', 'line 2, column "\\?age": This quote is never closed'),
        ("# semantics: bold\n?x\n", "line 1: The semantics must be"),
    ],
)
def test_a_broken_pin_is_refused_with_its_place(project, text, message):
    (project.directory / "expected/ages.tsv").write_text(text)
    with pytest.raises(InputError, match=message):
        project.test()


def test_every_kind_of_term_is_read_back(make_project):
    values = ", ".join(turtle_term(Literal(text)) for text in VALUES if "\0" not in text)
    project = make_project("", f'[] :v {values}, 1.50, 1e0, true, "a"@en, "#", "UNDEF", <urn:x>, [] .')
    for name, text in (("all", "q(?v, ?x) <- v(?x, ?v)"), ("yes", "q() <- v(?x, ?v)"), ("no", "q() <- v(?x, ?x)")):
        project.save_query(name, text)
        project.pin(name)
    assert [(each.query, each.summary) for each in project.test()] == [
        (name, "the same") for name in ("all", "no", "yes")
    ]


def test_a_pin_goes_with_its_query_and_into_a_copy(project, tmp_path):
    project.pin("ages")
    rename_query(project.directory, "ages", "years")
    with project.copy(tmp_path / "copy") as copy:
        assert [(each.query, each.same) for each in copy.test()] == [("years", True)]
    delete_query(project.directory, "years")
    assert project.test() == []


def test_rows_that_may_rightly_differ_are_not_pinned(project):
    project.save_query("made", "CONSTRUCT { ?x :takesCourse [] } { ?x a :Student }")
    with pytest.raises(InputError, match="may differ from run to run"):
        project.pin("made")
