import csv
import tempfile
from xml.etree import ElementTree

import pytest

from tests.support.postgres import schemas
from workbench import (
    IRI,
    Benchmark,
    BlankNode,
    CancelledError,
    InconsistentError,
    InputError,
    Literal,
    Progress,
    Project,
    UnfinishedError,
    benchmark,
)
from workbench.bench.digest import digest
from workbench.bench.records import DataSet, Records, Sizes, Timing
from workbench.bench.setups import Setup

ENDLESS = "SELECT (COUNT(*) AS ?n) {" + " ".join(f"?x{i} a ?c{i} ." for i in range(12)) + "}"


@pytest.fixture
def project(tmp_path):
    with Project.create(tmp_path / "p", example="students") as project:
        yield project


@pytest.fixture
def scratch(postgres_url, tmp_path, monkeypatch):
    """Fails the test if a temporary file or a schema is left."""
    (folder := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    before = schemas(postgres_url)
    yield
    assert (list(folder.iterdir()), schemas(postgres_url)) == ([], before)


def cells(found, *columns, table="times"):
    return [tuple(row[column] for column in columns) for row in found.rows(table)]


def test_an_experiment_gives_the_figures_of_the_generated_data():
    found = benchmark("incompleteness", universities=1, incompleteness=5, runs=1)
    assert (found.agree, found.notes) == (True, [])
    assert cells(found, "universities", "incompleteness", "subclasses", "agree") == [(1, 5, 20, True)] * 22
    assert {answers for query, answers in cells(found, "query", "answers") if query == "q1"} == {23_816}
    assert cells(found, *Sizes._fields, table="sizes") == [(37_951, 67_834, 64_689, 109_298, 22_987, 23_014)]
    for load, completion in cells(found, "load_seconds", "completion_seconds", table="sizes"):
        assert 0.01 < load / completion < 100  # neither has swallowed the other
    matches = cells(found, "query", "genuine", "spurious", table="matches")
    assert (len(matches), matches[0], matches[1]) == (11, ("q1", 24_114, 1), ("q2", 0, 1_198))


def test_a_project_is_left_as_it_was_and_its_copy_agrees(project, postgres_url, scratch, tmp_path):
    (data := tmp_path / "outside.ttl").write_text(f"[] a <{next(iter(project.facts('Student'))).predicate}> .")
    project.import_files(data)
    project.edit_facts(add="Student(zoe)")
    project.save_query("everyone", "q(?x) <- Student(?x)")
    project.save_query("ages", "SELECT ?x (?a + 1 AS ?next) { ?x a :Student OPTIONAL { ?x :age ?a } }")

    def state():
        files = (file for file in project.directory.rglob("*") if file.is_file() and not file.name.endswith("-shm"))
        return {file: file.read_bytes() for file in files}

    project.status()  # the model catches up with the edit
    before = state()
    found = benchmark(project, db=["sqlite", postgres_url], strategies="auto", runs=1)
    assert state() == before
    assert (found.notes, set(cells(found, "db", "agree"))) == ([], {("sqlite", True), ("postgresql", True)})
    assert [load is None for (load,) in cells(found, "load_seconds", table="sizes")] == [True, False]


def test_a_digest_ignores_order_and_nothing_else():
    a, b, c, d = map(IRI, "abcd")
    assert digest([(a, b), (c, d)]) == digest([("c", "d"), ("a", "b")])
    terms = [a, BlankNode("a"), Literal("a"), Literal("a", "t"), Literal("a", "t", "en"), None, IRI("null")]
    results = [[], [()], [(a, b), (c, d)], [(a, d), (c, b)], [(b, a), (d, c)], [(a,)] * 2, *([(t,)] for t in terms)]
    assert len(set(map(digest, results))) == len(results)


def test_a_query_that_fails_is_one_cell(project):
    project.save_query("a-broken", "q(?x) <- Studnt(?x)")
    project.save_query("b-endless", ENDLESS)
    project.save_query("dice", "SELECT (RAND() AS ?r) {}")
    found = benchmark(project, strategies="auto", timeout=1, matches=False)
    assert cells(found, "query", "outcome", "answers")[:4] == [
        ("a-broken", "refused", None),
        ("b-endless", "timed out", None),
        ("classmates", "done", 7),
        ("dice", "done", 1),
    ]
    assert "a-broken.cq, line 1" in found.notes[0] and "Timed out after 1 s" in found.notes[1]
    assert str(found).endswith("two databases. 2 of 5 timings did not finish.")
    assert cells(benchmark(project, queries=["dice", "enrolled"]), "agree") == [(None,), (None,), (True,), (True,)]


@pytest.mark.parametrize("stage", ["Importing", "Completing", "Timing enrolled"])
def test_cancelling_leaves_nothing(project, postgres_url, scratch, stage):
    progress = Progress(lambda now, *_: progress.cancel() if now.endswith(stage) else None)
    with pytest.raises(CancelledError):
        benchmark(project, db=postgres_url, progress=progress)


def test_other_facts_are_never_taken_for_a_disagreement(project, tmp_path):
    dbs = ["sqlite", f"sqlite:///{tmp_path.as_posix()}/other.db"]
    with pytest.raises(UnfinishedError, match="changed during the benchmark"):
        benchmark(project, db=dbs, watch=lambda _: project.edit_facts(add="Student(zoe)"))
    (file := project.directory / ".hidden" / "Student.csv").parent.mkdir()
    file.write_text("id\nyan\n")
    project.import_files(file)
    found = benchmark(project, db=dbs)
    assert found.agree and "did not get the same facts from .hidden/Student.csv" in found.notes[0]
    file.write_text("id\nxu\n")
    with pytest.raises(InputError, match="has changed since it was imported"):
        benchmark(project, db=dbs)
    file.unlink()
    with pytest.raises(InputError, match="is gone"):
        benchmark(project, db=dbs)
    assert benchmark(project).notes == []


def test_inconsistent_data_is_refused(project):
    project.edit(add="Student SubClassOf owl:Nothing")
    with pytest.raises(InconsistentError):
        benchmark(project)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"universities": [2, 0]}, "at least one university"),
        ({"universities": 1.5}, "must be whole"),
        ({"universities": "12"}, "Give a number"),
        ({"universities": []}, "Give a number"),
        ({"incompleteness": [1, 2]}, "takes one number"),
        ({"incompleteness": 101}, "percentage"),
        ({"strategies": ["auto", "magic"]}, 'no strategy "magic"'),
        ({"strategies": []}, "at least one strategy"),
        ({"queries": "q7"}, 'no query "q7"'),
        ({"db": ["sqlite", "nonesuch"]}, "not a database"),
        ({"runs": 0}, "at least one run"),
        ({"timeout": 0}, "positive"),
    ],
)
def test_bad_settings_are_refused_before_any_work(options, message):
    with pytest.raises(InputError, match=message):
        benchmark("universities", **options, progress=Progress(lambda *_: pytest.fail("it started")))


def made_up(query="q"):
    """From 10 to 40 universities: 4 times the facts, twice the answers, and 8 times the time, unless it timed out."""
    setup = Setup("universities", "L", (10, 20, 40), {}, ("sqlite",), ("auto", "filter"), (query,), 0, 1, None, False)
    data_sets = [DataSet(n, "sqlite", Sizes(n, 0, 2 * n, 0, 0, 0), n, 1) for n in setup.values]
    figures = {10: (1.0, 50), 20: (9.0, 70), 40: (8.0, 100)}
    timings = [Timing(n, "sqlite", s, query, *figures[n], "d") for n in setup.values for s in setup.strategies]
    timings[-1] = Timing(40, "sqlite", "filter", query, outcome="timed out", problem="Timed out.")
    return Benchmark(Records(setup, tuple(data_sets), tuple(timings)), ())


def test_growth_is_per_fact_and_per_answer_and_never_of_a_part():
    ratios = "time_ratio", "worst_time_ratio", "per_fact_ratio", "per_answer_ratio"
    assert cells(made_up(), "strategy", "what", *ratios, table="growth") == [
        (None, "loading", 4, 4, 1, None),
        (None, "completion", 1, 1, 0.25, None),
        ("auto", "q", 8, 9, 2, 4),
        ("auto", "all queries", 8, 9, 2, 4),
        ("filter", "q", None, None, None, None),
        ("filter", "all queries", None, None, None, None),
    ]


def test_the_files_hold_the_figures_and_names_as_plain_text(tmp_path):
    times, *_, picture = made_up(name := "=1+<b>&\x01").export(tmp_path / "new")
    rows = list(csv.DictReader(times.read_text().splitlines()))
    assert [(row["query"], row["seconds"], row["agree"]) for row in rows[-3:]] == [
        (f"'{name}", "9", "true"),
        (f"'{name}", "8", ""),
        (f"'{name}", "", ""),
    ]
    root = ElementTree.parse(picture).getroot()
    assert {"=1+<b>&\ufffd", "×", "10 s"} <= {text.text for text in root.findall("{*}text")}
    auto, filter_ = (line.get("points").split() for line in root.findall("{*}polyline")[-2:])
    (x0, y0), (x1, y1), (x2, y2) = (map(float, point.split(",")) for point in auto)
    assert ((x2 - x0) / (x1 - x0), (y0 - y1) / (y0 - y2)) == pytest.approx((3, 8 / 7), rel=0.01)
    assert filter_ == auto[:2]


def test_an_export_never_replaces_a_source(project):
    (file := project.directory / "project-times.csv").write_text(text := "class,individual\nStudent,zoe\n")
    project.import_files(file)
    with pytest.raises(InputError, match="project's own files"):
        benchmark(project, runs=1).export(project.directory)
    assert file.read_text() == text
