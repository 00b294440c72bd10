import json
from pathlib import Path

import pytest

from workbench.answering import report

STUDENTS, WINE = ("--example", "students"), ("--example", "wine")


@pytest.fixture
def project(winnow):
    winnow("new", "p", *STUDENTS)
    return "-p", "p"


def test_why_as_text_and_as_json(winnow):
    assert winnow("explain", *STUDENTS, "q(?x) <- Person(?x)", "--why", "cho").out.splitlines()[3:7] == [
        "  cho is an answer",
        "    Person(cho)",
        "      by Student SubClassOf Person",
        "      Student(cho)  (data/classes.csv, line 4)",
    ]
    found = json.loads(
        winnow("explain", *STUDENTS, "--follows", "Person(ann)", "--justifications", 5, "--format", "json").out
    )
    assert (found["holds"], found["all_listed"]) == (True, True)
    assert {(each["facts"][0]["origin"], *each["axioms"]) for each in found["justifications"]} == {
        ("data/classes.csv, line 2", "Student SubClassOf Person"),
        ("data/age.csv, line 2", "age Domain Person"),
    }
    assert found["justifications"][0]["proof"]["premises"][0]["fact"]["terms"][0].endswith("#ann")


def test_the_reply_is_to_what_is_the_case(winnow):
    assert winnow("explain", *STUDENTS, "enrolled", "--why-not", "cho").out.startswith("cho is an answer.")
    assert "Did you mean cho?" in winnow("explain", *STUDENTS, "enrolled", "--why", "choo").out
    assert winnow("explain", *STUDENTS, "q() <- Student(:cho)").out.startswith("The query holds.")
    assert winnow("explain", *STUDENTS, "q() <- Course(:cho)").out.startswith("The query does not hold.")
    assert (
        "Already empty:\n  Student(?x), Course(?x)" in winnow("explain", *STUDENTS, "q(x) <- Student(x), Course(x)").out
    )


def test_a_suggestion_can_be_passed_to_facts(winnow, project):
    row = ("--why-not", "cho", "--why-not", "dev")
    found = json.loads(winnow("explain", *project, "classmates", *row, "--format", "json").out)
    assert (found["failing"], found["suggestions"][0]["invented"]) == (["takesCourse(dev, ?z)"], ["new1"])
    assert "nothing says it is the same one" in found["spurious"]
    added = (part for fact in found["suggestions"][0]["facts"] for part in ("--add", fact))
    assert (
        winnow("facts", *project, *added, "--changes").out
        == "classmates: 2 answers gained\n  + (cho, dev)\n  + (dev, cho)\n"
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "Give a query"),
        (("enrolled",), "Choose one with --why"),
        (("classmates", "--why", "ann"), "has 2 answer variables: ?x, ?y"),
        (("enrolled", "--why", "x:ann"), 'The prefix "x:" is unknown'),
        (("enrolled", "--why", "ann ben"), "Expected one term"),
        (("SELECT (COUNT(?x) AS ?n) { ?x a :Student }", "--why", "5"), "aggregates"),
        (("--follows", "Studnet SubClassOf Person"), "Did you mean Student?"),
        (("--follows", "Functional: age"), "not explained"),
        (("--conflict", "1"), "There is no conflict 1"),
        (("--changes",), "takes a project"),
    ],
)
def test_what_cannot_be_explained_is_refused_with_its_cause(winnow, arguments, message):
    assert message in winnow("explain", *STUDENTS, *arguments, status=2).err


def test_changes_cover_an_edit_in_another_tool(winnow, project):
    assert "remembered" in winnow("explain", *project, "--changes").err
    assert winnow("explain", *project, "--changes").out.startswith("No answer has changed")
    (file := Path("p/students.ofn")).write_text(
        file.read_text().replace("ObjectPropertyRange(:takesCourse :Course)", "")
    )
    Path("p/queries/classmates.cq").write_text("q(?x) <- Student(?x)")
    (found,) = json.loads(winnow("explain", *project, "--changes", "--format", "json").out)
    assert (found["query"], found["gained"], len(found["lost"]) >= 3) == ("enrolled", [], True)


def test_pinned_answers(winnow, project):
    assert "nothing to test" in winnow("test", *project, status=2).err
    winnow("test", *project, "--pin")
    assert winnow("test", *project).err == "2 queries passed.\n"
    winnow("facts", *project, "--delete", "Student(eva)")
    assert "enrolled: 1 answer lost\n  - eva" in winnow("test", *project, status=4).out
    winnow("test", *project, "--pin", "enrolled")
    winnow("test", *project, "enrolled")
    winnow("facts", *project, "--add", "Course(ann)")
    assert "enrolled: The data is inconsistent" in winnow("test", *project, "enrolled", status=4).out
    winnow("test", *project, "--pin", "enrolled", "--semantics", "brave")
    winnow("test", *project, "enrolled")
    Path("p/queries/enrolled.rq").unlink()
    assert "no such saved query" in winnow("test", *project, "enrolled", status=4).out


def test_the_wines_of_the_slides(winnow):
    found = json.loads(winnow("check", *WINE, "--format", "json", status=1).out)
    assert found["causes"] == {"RedWine DisjointWith WhiteWine": 1, "Wine DisjointWith Beer": 1}
    assert {frozenset(fact["text"] for fact in dropped) for dropped in found["repairs"]} == {
        frozenset({f"{colour}Wine(grechetto)", other})
        for colour in ("Red", "White")
        for other in ("Beer(guinness)", "producedBy(guinness, p2)")
    }
    assert "semantics iar, ar or brave" in winnow("query", *WINE, "wines", status=1).err
    assert winnow("query", *WINE, "q() <- RedWine(?x)", "--semantics", "iar", "--format", "csv").out == "false\n"
    brave = ("query", *WINE, "white-wines", "--semantics", "brave")
    assert winnow(*brave).out.split()[4:] == ["falanghina", "sure", "grechetto", "possible"]
    assert winnow(*brave, "--format", "csv").out.splitlines()[0] == "wine"
    assert winnow(*brave, "--format", "csv", "--marks").out.splitlines()[2].endswith("#grechetto,possible")
    assert "by producedBy Domain Wine" in winnow("explain", *WINE, "--conflict", 2).out
    assert (
        "In conflict:\n  Beer(guinness)"
        in winnow("explain", *WINE, "wines", "--why-not", "guinness", "--semantics", "ar").out
    )


def test_conflicts_come_in_pages(winnow, monkeypatch):
    monkeypatch.setattr(report, "PAGE_SIZE", 1)
    first, second = (winnow("check", *WINE, "--page", page, status=1).out for page in (1, 2))
    assert ("Conflict 1:" in first, "Conflict 2:" in first, "More are on page 2" in first) == (True, False, True)
    assert ("Conflict 1:" in second, "Conflict 2:" in second, "More are" in second) == (False, True, False)
    assert "fill 2 pages" in winnow("check", *WINE, "--page", 3, status=2).err
