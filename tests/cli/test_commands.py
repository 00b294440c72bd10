import csv
import io
import json
import os
import signal
import subprocess
import sys

import pytest

from tests.support.texts import ontology_text
from workbench.answering.planning import STRATEGIES
from workbench.formats.results import FORMATS


def in_a_process(*arguments, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in hidden} | variables
    return subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, encoding="utf-8")


def test_from_files_to_answers(winnow, tmp_path, db):
    (tmp_path / "o.ofn").write_text(ontology_text("SubClassOf(:Student some(:takes))"))
    (tmp_path / "Student.csv").write_text("individual\nann\nbob\n")
    winnow("new", "p", "--ontology", "o.ofn", "--db", db)
    assert winnow("import", "-p", "p", "Student.csv").out == "Imported 2 facts from 1 file.\n"
    query = "q(?x, ?y) <- takes(?x, ?z), takes(?y, ?z)"
    for source in (["-p", "p"], ["--ontology", "o.ofn", "--data", "Student.csv", "--db", db]):
        for strategy in STRATEGIES:
            assert winnow("query", *source, query, "--count", "--strategy", strategy) == ("2\n", "")
    out, err = winnow("query", "-p", "p", query)
    assert sorted(out.splitlines()[2:]) == ["ann  ann", "bob  bob"]
    assert err.startswith("2 answers")
    assert err.endswith("complete\n")
    assert winnow("query", "-p", "p", query, "--ground", "--count").out == "0\n"
    assert "SELECT" in winnow("query", "-p", "p", query, "--sql").out


@pytest.mark.parametrize("format_", FORMATS)
def test_every_format_prints_rows_matches_and_booleans(winnow, format_):
    assert "cho" in winnow("query", "--example", "students", "enrolled", "--format", format_).out
    assert "fork" in winnow("query", "--example", "students", "classmates", "--matches", "--format", format_).out
    assert "true" in winnow("query", "--example", "faculty", "anyone-stayed", "--format", format_).out


def test_rewrite(winnow, tmp_path):
    (tmp_path / "o.ofn").write_text(ontology_text("SubClassOf(:Student some(:takes))"))
    asked = ("rewrite", "--ontology", "o.ofn", "q(?x) <- takes(?x, ?y), takes(?z, ?y)")
    out, err = winnow(*asked)
    assert sorted(out.splitlines()) == ["q(?x) <- Student(?x)", "q(?x) <- takes(?x, _)"]
    assert err == "2 conjunctive queries\n"
    assert winnow(*asked, "--raw", "--count").out == winnow(*asked, "--strategy", "presto", "--count").out == "3\n"


def test_matches_have_a_verdict_and_a_reason(winnow):
    out, _ = winnow("query", "--example", "students", "classmates", "--matches", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(out)))
    assert list(rows[0]) == ["x", "y", "z", "verdict", "reason"]
    assert sorted(row["verdict"] for row in rows) == ["genuine"] * 8 + ["spurious"] * 6
    assert all(row["z"].startswith("_:") and "fork" in row["reason"] for row in rows if row["verdict"] == "spurious")
    assert winnow("query", "--example", "students", "classmates", "--matches", "--count").out == "14\n"
    query = "q(?reason) <- takesCourse(?reason, _:verdict)"
    out, _ = winnow("query", "--example", "students", query, "--matches", "--format", "json")
    assert json.loads(out)["head"]["vars"] == ["reason_", "_verdict", "verdict", "reason"]


def test_inconsistent_data_has_status_1(winnow, tmp_path):
    winnow("new", "p", "--example", "students")
    assert json.loads(winnow("check", "-p", "p", "--format", "json").out)["consistent"] is True
    (tmp_path / "p/Course.csv").write_text("individual\nalgebra\ndev\n")
    assert "is inconsistent" in winnow("import", "-p", "p", "p/Course.csv").err
    out, err = winnow("query", "-p", "p", "classmates", status=1)
    assert (out, "Course(dev)  (Course.csv, line 3)" in err) == ("", True)
    assert "against Course DisjointWith Person" in winnow("check", "-p", "p", status=1).out
    report = json.loads(winnow("check", "-p", "p", "--format", "json", status=1).out)
    (conflict,) = report["conflicts"]
    assert (report["consistent"], {fact["text"] for fact in conflict["facts"]}) == (
        False,
        {"Course(dev)", "Student(dev)"},
    )


def test_caveats_and_warnings_go_to_standard_error(winnow, tmp_path):
    (tmp_path / "o.ofn").write_text(
        ontology_text("SubClassOf(:A ObjectUnionOf(:B some(:r))) FunctionalObjectProperty(:s)")
    )
    out, err = winnow("query", "--ontology", "o.ofn", "q(?x) <- r(?x, :nobody)", "--count")
    assert (out, "may be incomplete" in err, "ObjectUnionOf" in err, "nobody" in err) == ("0\n", True, True, True)
    assert "Functional" not in err
    (tmp_path / "d.ttl").write_text("@prefix : <http://ex.org/> . :a :s :b, :c .")
    files = "--ontology", "o.ofn", "--data", "d.ttl"
    assert winnow("query", *files, "q() <- owl:sameAs(:b, :c)", "--no-unique-names", "--count").out == "1\n"


@pytest.mark.parametrize(
    ("name", "text", "arguments", "message"),
    [
        ("o.ofn", ontology_text("\nSubClassOf(:A)"), "new other --ontology o.ofn", "o.ofn, line 4"),
        ("o.ttl", "@prefix : <a:> .\n:a :b ;\n", "check --ontology o.ttl", "o.ttl, line 2"),
        (
            "o.owl",
            '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n<',
            "check --ontology o.owl",
            "o.owl, line 2",
        ),
        ("t.csv", 'class,individual\nStudent,a\nStudent,"b\n', "import -p p t.csv", "t.csv, line 3"),
        ("d.nt", "<a:a> <a:b> <a:c> .\n<a:a> oops .\n", "import -p p d.nt", "d.nt, line 2"),
        ("q.cq", "q(?x) <-\n  Studnet(?x)", "query -p p q.cq", "q.cq, line 2, column 3"),
        ("q.rq", "SELECT * {\n?x a :Student GRAPH ?g {} }", "query -p p q.rq", "q.rq, line 2, column 15: GRAPH"),
        ("x", "", "import -p p missing.csv", "missing.csv: There is no such file"),
        ("x", "", "query -p nowhere classmates", "nowhere: There is no such folder"),
        ("x", "", "query -p p classmates --data x", "--data goes with --ontology"),
        ("x", "", "query -p p classmates --timeout 0", "positive number"),
        ("x", "", "new x", "x: This is in the way"),
        ("x", "", "new other --example nothing", "faculty, leisure, payroll, students"),
    ],
)
def test_bad_input_has_status_2_and_changes_nothing(winnow, tmp_path, name, text, arguments, message):
    winnow("new", "p", "--example", "students")
    (tmp_path / name).write_text(text)

    def state():
        return sorted(tmp_path.rglob("*")), (tmp_path / "p/winnow.toml").read_text(), winnow("check", "-p", "p")

    before = state()
    out, err = winnow(*arguments.split(), status=2)
    assert (out, message in err) == ("", True), err
    assert state() == before


def test_a_time_out_has_status_3(winnow):
    query = "q(?a, ?b, ?c) <- Student(?a), Student(?b), Student(?c)"
    assert (
        winnow("query", "--example", "university", query, "--timeout", "0.2", status=3).err
        == "Timed out after 0.2 s.\n"
    )


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a pseudo-terminal")
def test_long_work_shows_a_bar_and_ctrl_c_undoes_it(tmp_path):
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "workbench", "generate", tmp_path / "p", "--universities", "500"]
    with subprocess.Popen(command, stderr=terminal, env={**os.environ, "TERM": "xterm"}) as process:
        os.close(terminal)
        shown = b""
        while b"%" not in shown:
            shown += os.read(screen, 1024)
        process.send_signal(signal.SIGINT)
        while b"Cancelled." not in shown:
            shown += os.read(screen, 1024)
    os.close(screen)
    assert (b"Generating universities" in shown, process.returncode, list(tmp_path.iterdir())) == (True, 3, [])


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
def test_with_no_display_the_query_is_answered_in_the_terminal(tmp_path):
    arguments = ("-m", "workbench", "open", "--example", "students", "--run", "classmates")
    done = in_a_process(*arguments)
    assert (done.returncode, "ann  ben" in done.stdout, "no display" in done.stderr) == (0, True, True)
    done = in_a_process("-m", "workbench")
    assert (done.returncode, "no display" in done.stderr) == (3, True)
    assert in_a_process(*arguments, "--screenshot", tmp_path / "w.png").returncode == 0
    assert (tmp_path / "w.png").read_bytes().startswith(b"\x89PNG")
    done = in_a_process("-m", "workbench", "open", tmp_path, "--screenshot", tmp_path / "x.png")
    assert (done.returncode, "not a project" in done.stderr) == (2, True)


def test_results_are_utf_8_in_any_locale(tmp_path):
    (tmp_path / "o.ofn").write_text(ontology_text("ClassAssertion(:A :Zoë)"), encoding="utf-8")
    done = in_a_process(
        "-m", "workbench", "query", "--ontology", tmp_path / "o.ofn", "q(x) <- A(x)", PYTHONIOENCODING="ascii"
    )
    assert (done.returncode, done.stdout.split()[-1]) == (0, "Zoë")


def test_help_loads_no_heavy_library():
    done = in_a_process("-X", "importtime", "-m", "workbench", "--help")
    assert "usage: winnow" in done.stdout
    assert [name for name in ("PySide6", "sqlalchemy", "networkx", "pyoxigraph") if name in done.stderr] == []


def test_editing_facts_and_sources(winnow, tmp_path):
    winnow("new", "p", "--example", "students")
    assert (
        "Tutor is a new class"
        in winnow("edit", "-p", "p", "--add", "Tutor ⊑ Student", "--remove", "age Domain Person").err
    )
    winnow("edit", "-p", "p", "--rename", "Tutor", "Mentor")
    winnow("edit", "-p", "p", "--rename", "A", "B", "--delete", "C", status=2)
    assert "Mentor ⊑ Student" in winnow("edit", "-p", "p", "--notation", "dl").out.splitlines()
    assert "Saved." in winnow("facts", "-p", "p", "--add", "Mentor(tom)", "--delete", "Student(eva)").err
    assert winnow("facts", "-p", "p", "Student", "--which", "inferred").out == "Student(tom)  (inferred)\n"

    (tmp_path / "p/x.csv").write_text("fay;logic\n")
    options = ("--no-header", "--predicate", "takesCourse")
    out, _ = winnow("import", "-p", "p", "p/x.csv", *options, "--preview")
    assert ("separator=';'" in out, "takesCourse(fay, logic)" in out, "x.csv" in winnow("sources", "-p", "p").out) == (
        True,
        True,
        False,
    )
    winnow("import", "-p", "p", "p/x.csv", *options)
    (tmp_path / "p/x.csv").write_text("fay;logic\ngus;art\n")
    assert "1  x.csv  (changed since the import)" in winnow("sources", "-p", "p").out
    assert "2  x.csv\n" in winnow("sources", "-p", "p", "--refresh").out
    assert "x.csv" not in winnow("sources", "-p", "p", "--remove", "x.csv").out


def test_moving_planning_and_comparing(winnow, postgres_url):
    winnow("new", "p", "--example", "students")
    assert winnow("move", "-p", "p", postgres_url, "--test").out.startswith("Connected to PostgreSQL")
    winnow("move", "-p", "p", "sqlite:///other.db", "--test", status=2)
    winnow("move", "-p", "p", postgres_url)
    out, _ = winnow("query", "-p", "p", "classmates", "--plan", "--strategy", "filter")
    assert ("checked by the filter: ?z" in out, "cost=" in out) == (True, True)
    assert winnow("query", "-p", "p", "classmates", "--compare").out.endswith("The strategies agree on 7 answers.\n")
