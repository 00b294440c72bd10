"""Mappings and rows that have tripped similar tools."""

import pytest

from tests.support.texts import NS, answers, singles
from workbench import InputError, Progress, Project, benchmark
from workbench.project.mappings import mapping_tools

AUTO = ["auto"]


def iris(project, query):
    return {iri.removeprefix(NS) for (iri,) in project.query(query)}


@pytest.mark.sampled
def test_a_template_encodes_its_values_and_each_iri_can_be_asked_for(mapped, mode, db):
    script = "CREATE TABLE p (name TEXT); INSERT INTO p VALUES ('Bar & Grill'), ('5%/yr'), ('Zoë''s')"
    project = mapped(script, (":p/{name} a :Place", "SELECT name FROM p"), mode=mode, db=db).project
    found = iris(project, "q(?x) <- Place(?x)")
    assert found == {"p/Bar%20%26%20Grill", "p/5%25%2Fyr", "p/Zoë%27s"}
    assert all(project.query(f"ASK {{ <{NS}{name}> a :Place }}") for name in found)


def test_a_template_and_a_column_spell_two_individuals(mapped, mode):
    project, source, info = mapped(
        f"CREATE TABLE w (key TEXT, url TEXT); INSERT INTO w VALUES ('Mercury_(planet)', '{NS}w/Mercury_(planet)')",
        (":w/{key} a :Page", "SELECT * FROM w"),
        ("<{url}> a :Page", "SELECT * FROM w"),
        mode=mode,
    )
    both = ["w/Mercury_%28planet%29", "w/Mercury_(planet)"]
    assert iris(project, "q(?x) <- Page(?x)") == set(both)
    mapping = mapping_tools.load(project, info.name).mapping
    previews = [mapping_tools.preview(project, source.url, mapping, each, Progress()) for each in mapping.assertions]
    assert [seen.rows[0].facts for seen in previews] == [[(f"{NS}Page", NS + name, None)] for name in both]
    (problem,) = project.check_mapping(info.name)
    assert problem.assertion == "m2" and all(name in problem.cause for name in both)


@pytest.mark.sampled
def test_templates_of_other_shapes_can_meet(mapped, mode, db):
    project = mapped(
        "CREATE TABLE van (id INTEGER); CREATE TABLE tyre (id INTEGER, pos TEXT);"
        "INSERT INTO van VALUES (4), (5); INSERT INTO tyre VALUES (4, 'front'), (5, 'rear')",
        (":van/{id} :tyre :van/{id}/front", "SELECT id FROM van"),
        (":van/{id}/{pos} a :Tyre", "SELECT id, pos FROM tyre"),
        mode=mode,
        db=db,
    ).project
    assert iris(project, "q(x) :- tyre(x, y), Tyre(y)") == {"van/4"}


@pytest.mark.sampled
def test_each_row_without_a_key_is_a_node_of_its_own(mapped, mode, db):
    script = "CREATE TABLE reading (lo INTEGER, hi INTEGER); INSERT INTO reading VALUES (3, NULL), (NULL, 8), (3, NULL)"
    project, source, _ = mapped(script, mode=None, db=db)
    project.bootstrap(source.url, materialise=mode == "materialised")
    queries = ("q(?x) <- reading(?x)", "q(?x, ?v) <- reading_lo(?x, ?v)", "q(?x, ?v) <- reading_hi(?x, ?v)")
    assert [project.query(query).count() for query in queries] == [3, 2, 1]


@pytest.mark.sampled
def test_a_null_from_a_view_gives_no_fact(mapped, mode, db):
    project = mapped(
        "CREATE TABLE staff (id INTEGER, boss INTEGER); INSERT INTO staff VALUES (1, 2), (2, 0);"
        "CREATE VIEW v AS SELECT id, NULLIF(boss, 0) AS boss FROM staff",
        (":e/{id} :reportsTo :e/{boss}", "SELECT * FROM v"),
        mode=mode,
        db=db,
    ).project
    assert answers(project, "q(x, y) :- reportsTo(x, y)", AUTO) == {("1", "2")}
    assert iris(project, "q(x) :- reportsTo(x, y)") == {"e/1"}


def test_a_null_key_and_an_ill_typed_value_are_reported_and_not_fatal(mapped, mode):
    project, source, info = mapped(
        "CREATE TABLE part (code TEXT PRIMARY KEY, qty INTEGER);"
        "INSERT INTO part VALUES ('k', 2), (NULL, 5), ('m', 'lots')",
        (":part/{code} a :Part ; :qty {qty}", "SELECT * FROM part"),
        mode=mode,
    )
    assert iris(project, "q(?x) <- Part(?x)") == {"part/k", "part/m"}
    assert answers(project, "q(?x, ?n) <- qty(?x, ?n)", AUTO) == {("k", "2")}
    ill_typed, null_key = problems = project.check_mapping(info.name)
    assert "'lots'" in ill_typed.cause and '1 row: "code" is NULL' in null_key.cause
    assert {problem.severity for problem in problems} == {"warning"}
    assert len(info.warnings) == (2 if mode == "materialised" else 1)  # a virtual one's rows are not read for it
    with Project.temporary(mapping=info.file, source_db=source.file, materialise=True) as temporary:
        assert singles(temporary, "q(?x) <- Part(?x)") == {"k", "m"}
        assert len(temporary.warnings) == 2


@pytest.mark.parametrize("column", ["TEXT", "", "DATE"])
def test_text_that_is_not_utf8_is_blamed_on_its_mapping(mapped, mode, column):
    long = f"CAST(x'ff{'61' * 300}' AS TEXT)"  # Python cuts its message short
    script = f"CREATE TABLE t (id INTEGER, v {column}); INSERT INTO t VALUES (1, {long}), (2, 3)"
    assertions = (":r{id} a :A", "SELECT 1 AS id"), (":r{id} :p {v}", "SELECT * FROM t")
    with pytest.raises(InputError, match=r'm\.obda, line 9: In the mapping "m2": A text .* not valid UTF-8'):
        mapped(script, *assertions, mode=mode).project.query("q(?v) <- p(?x, ?v)")


def test_a_nul_that_the_store_cannot_take_is_blamed_on_its_mapping(mapped, postgres_url):
    script = "CREATE TABLE t (id INTEGER, v TEXT); INSERT INTO t VALUES (1, 'a' || char(0))"
    assertions = (":r{id} a :A", "SELECT id FROM t"), (":r{id} :p {v}", "SELECT * FROM t")
    project, source, _ = mapped(script, *assertions, mode=None)
    project.move_to(postgres_url)
    with pytest.raises(InputError, match=r'm\.obda, line 9: In the mapping "m2": .* NUL character'):
        project.add_mapping(project.directory / "m.obda", source.url, materialise=True)
    assert project.mappings() == []


def test_a_benchmark_asks_only_for_strategies_that_can_run(mapped, mode):
    script = "CREATE TABLE t (id INTEGER); INSERT INTO t VALUES (1)"
    project = mapped(script, (":r{id} a :A", "SELECT id FROM t"), mode=mode).project
    project.save_query("all", "q(?x) <- A(?x)")
    timings = benchmark(project, runs=1).records.timings
    expected = ["auto"] if mode == "virtual" else ["auto", "filter"]
    assert [(each.strategy, each.answers) for each in timings] == [(strategy, 1) for strategy in expected]
