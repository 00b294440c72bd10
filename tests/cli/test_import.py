import shlex
from pathlib import Path

import pytest

PEOPLE = "Nr;Kind;Years;Takes;Seen;Notes\n007;Student;21;logic/art;03/04/2020;x\n008;Student;old;;;\n"
MAPPING = shlex.split(
    "--template p/{Nr} --class Person --column Kind class --column Notes ignore --column Years property=age "
    "--column Years datatype=integer --column Takes property=takesCourse --column Takes separator=/"
)


@pytest.fixture
def bring(winnow):
    winnow("new", "p", "--example", "students")
    Path("people.csv").write_text(PEOPLE)
    return lambda *options, status=0: winnow("import", "-p", "p", "people.csv", *options, status=status)


def test_an_unknown_term_leads_to_the_option_that_declares_it(winnow, bring):
    Path("people.csv").write_text("Teacher,zoe\n")
    assert "--add-missing-terms" in bring().err
    assert bring("--add-missing-terms").out.endswith("Added 1 term to the ontology.\n")
    assert "--add-missing-terms" not in bring().err


def test_from_a_question_over_a_bad_row_to_a_saved_mapping(winnow, bring):
    assert "--date-order dmy for 3 April 2020, or --date-order mdy for 4 March 2020" in bring(*MAPPING, status=2).err
    assert 'line 3, column "Years": "old" is not an integer' in bring(*MAPPING, "--date-order", "dmy", status=2).err
    output = bring(*MAPPING, "--date-order", "dmy", "--skip-bad-rows", "--add-missing-terms")
    assert output.out == "Imported 6 facts from 1 file.\nAdded 1 term to the ontology.\n"
    assert "Each row is a :Person, named by the template p/{Nr}." in output.err
    assert ":takesCourse, individuals, split at '/'" in output.err
    assert "1 bad row was skipped" in output.err
    assert "008;Student;old" in Path("p/rejected/people.rejected.csv").read_text()
    Path("people.csv").write_text(PEOPLE.replace("old", "22"))
    assert bring().out == "Imported 9 facts from 1 file.\n"
    assert winnow("query", "-p", "p", "q(d) <- seen(x, d)", "--format", "csv").out.split() == ["d", "2020-04-03"]


def test_a_temporary_project_says_where_the_options_are(winnow, bring):
    assert "option of `winnow import`" in winnow("check", "--example", "students", "--data", "people.csv", status=2).err


def test_the_preview_shows_the_guess_and_whether_the_import_would_stop(bring):
    output = bring("--preview", "--date-order", "mdy", *MAPPING, status=2).out
    assert all(words in output for words in ('"Seen"   :seen, xsd:date', '"2020-03-04"^^xsd:date', "not an integer"))
    bring("--preview", "--date-order", "mdy", "--skip-bad-rows", *MAPPING)


@pytest.mark.parametrize(
    ("options", "words"),
    [(["--column", "Years", "age"], "no setting for a column"), (["--key", "id"], 'The columns are "Nr", "Kind"')],
)
def test_a_wrong_option_says_what_is_right(bring, options, words):
    assert words in bring(*options, status=2).err
