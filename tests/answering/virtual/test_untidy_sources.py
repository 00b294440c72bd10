"""Values and schemas at the edges of what a database allows. Both modes must give the right rows."""

import pytest

from tests.support.sources import SourceDatabase
from tests.support.texts import NS, short
from workbench import InconsistentError, InputError, Project

both_modes = pytest.mark.parametrize("materialise", [False, True])


@pytest.fixture(params=["duckdb", "postgresql"])
def typed_db(request):
    return request.getfixturevalue("postgres_url") if request.param == "postgresql" else request.param


def rows(project, query):
    return sorted(
        " ".join(getattr(term, "lexical", None) or short(term) for term in row) for row in project.query(query)
    )


@both_modes
def test_far_dates_are_literals_and_infinite_ones_are_not(mapped, typed_db, tmp_path, materialise):
    bc = "(BC)" if typed_db == "duckdb" else "BC"
    script = f"""CREATE TABLE t (id INTEGER, d DATE, z TIMESTAMPTZ, h TIME, s TEXT); INSERT INTO t VALUES
        (1, 'infinity', '-infinity', '24:00:00', '-0043-03-15'), (2, '0044-03-15 {bc}', NULL, NULL, '0000-02-29'),
        (3, '12000-01-01', '12000-01-01 01:00:00+01', NULL, '-infinity'), (4, '0001-02-29 {bc}', NULL, NULL, NULL)"""
    target = ":r{id} :at {d}, {z}, {h} ; :on :k{d}, :k{z} ; :says :k{s}"
    database = SourceDatabase(typed_db, tmp_path, script)
    project = mapped(database, "", [(target, "SELECT * FROM t")], materialise=materialise)
    assert rows(project, "q(?x, ?v) <- at(?x, ?v)") == [
        "r1 24:00:00", "r2 -0043-03-15", "r3 12000-01-01", "r3 12000-01-01T00:00:00Z", "r4 0000-02-29",
    ]  # fmt: skip
    assert rows(project, "q(?x, ?y) <- on(?x, ?v), says(?y, ?v)") == ["r1 r3", "r2 r1", "r4 r2"]
    for text, found in (("infinity", ["r1"]), ("-0043-03-15", ["r2"]), ("9999-12-31", []), ("-9000-01-01", [])):
        assert rows(project, f"q(?x) <- on(?x, <{NS}k{text}>)") == found
    problems = map(str, project.check_mapping(project.mappings()[0].name))
    assert sum("is infinite or NaN, and so gives no literal, in 1 row" in each for each in problems) == 2


@both_modes
def test_the_odd_columns_of_postgresql(mapped, postgres_url, tmp_path, materialise):
    script = """CREATE DOMAIN amount AS NUMERIC; CREATE DOMAIN price AS amount;
        CREATE TABLE t (id INTEGER, p price, a TEXT COLLATE "C", b TEXT COLLATE "POSIX", "user" TEXT);
        INSERT INTO t VALUES (1, 'NaN', 'x', 'y', 'x'), (2, 1.50, 'y', 'z', 'x')"""
    assertions = [(":r{id} :p {p} ; :a {a} ; :b {b} ; :k :k{a}", "TABLE t"), (":r{id} :q {p}", "SELECT * FROM t")]
    assertions += [(":r{id} a :Mine", "SELECT id FROM t WHERE user = 'x'")]
    database = SourceDatabase(postgres_url, tmp_path, script)
    project = mapped(database, "DataPropertyRange(:p xsd:decimal)", assertions, materialise=materialise)
    assert rows(project, "q(?x, ?v) <- p(?x, ?v), q(?x, ?v)") == ["r2 1.5"]
    assert rows(project, "q(?x, ?y) <- a(?x, ?v), b(?y, ?v)") == ["r2 r1"]
    assert rows(project, "q(?x) <- Mine(?x)") == rows(project, f"q(?x) <- k(?x, <{NS}kx%00>)") == []


def test_duckdb_rounds_no_decimal_to_unite_two_columns(mapped, tmp_path):
    script = """CREATE TABLE t (a DECIMAL(38, 0), b DECIMAL(9, 5), c DECIMAL(38, 38));
        INSERT INTO t VALUES (20, 1.5, 0), (0, 20, -0.25)"""
    project = mapped(SourceDatabase("duckdb", tmp_path, script), "", [(":r :p {a}, {b}, {c}", "SELECT * FROM t")])
    assert rows(project, "q(?v) <- p(r, ?v)") == ["-0.25", "0", "1.5", "20"]
    assert rows(project, "SELECT ?v { :r :p ?v FILTER(?v > 1.25) }") == ["1.5", "20"]


def test_a_condition_of_sqlite_means_what_sqlite_says(mapped, tmp_path):
    script = "CREATE TABLE t (a INTEGER, p INTEGER, s TEXT); INSERT INTO t VALUES (2, 1, 'a' || char(0))"
    assertions = [(":r{a} :s :k{s}", "SELECT * FROM t WHERE p = a NOT IN (1, 2)")]
    project = mapped(SourceDatabase("sqlite", tmp_path, script), "", assertions)
    assert rows(project, f"q(?x) <- s(?x, <{NS}ka%00>)") == ["r2"]


@pytest.mark.parametrize(
    ("kind", "column", "values", "value"),
    [
        ("sqlite", "", "(1), ('x')", "{v}^^xsd:integer"),
        ("duckdb", "DOUBLE", "('NaN')", "{v}^^xsd:decimal"),
        ("duckdb", "DATE", "('infinity')", '"{v}"^^xsd:date'),
    ],
)
def test_a_value_outside_the_range_is_a_conflict_whatever_its_column(mapped, tmp_path, kind, column, values, value):
    database = SourceDatabase(kind, tmp_path, f"CREATE TABLE t (v {column}); INSERT INTO t VALUES {values}")
    axiom = f"DataPropertyRange(:p {value.partition('^^')[2]})"
    with pytest.raises(InconsistentError):
        rows(mapped(database, axiom, [(f":r :p {value}", "SELECT * FROM t")]), "q(?v) <- p(r, ?v)")


def test_a_plain_join_that_the_database_refuses_is_not_added(mapped, db, tmp_path):
    database = SourceDatabase(db, tmp_path, "CREATE TABLE t (a INTEGER, p BOOLEAN)")
    with pytest.raises(InputError, match=r'line 5: In the mapping "m1": \w+ says'):
        mapped(database, "", [(":r{a} a :A", "SELECT a FROM t WHERE !p")])


def test_bootstrapping_takes_what_may_be_read_once_and_invents_no_row(postgres_url, tmp_path):
    script = """CREATE TABLE dept (id INTEGER PRIMARY KEY); CREATE TABLE staff (id INTEGER PRIMARY KEY, dept INTEGER);
        INSERT INTO dept VALUES (1); INSERT INTO staff VALUES (1, 1), (2, 9);
        ALTER TABLE staff ADD FOREIGN KEY (dept) REFERENCES dept NOT VALID;
        CREATE TABLE log (id INTEGER PRIMARY KEY) PARTITION BY RANGE (id); CREATE TABLE old PARTITION OF log DEFAULT;
        CREATE TABLE pay (id INTEGER); REVOKE ALL ON pay FROM CURRENT_USER;
        CREATE MATERIALIZED VIEW later AS SELECT 1 AS id WITH NO DATA"""
    database = SourceDatabase(postgres_url, tmp_path, script)
    with Project.temporary() as project:
        with pytest.raises(InputError, match="permission denied for table pay"):
            project.bootstrap(database.url, tables=["pay"])
        with pytest.raises(InputError, match=r'In the mapping "later".* has not been populated'):
            project.bootstrap(database.url, tables=["later"])
        assert project.bootstrap(database.url).assertions == 4
        assert project.query("q(?d) <- dept(?d)").count() == 1


def test_text_in_a_blob_column_of_sqlite_is_a_string_and_no_conflict(tmp_path):
    script = """CREATE TABLE t (v BLOB); CREATE TABLE k (id INTEGER PRIMARY KEY, v BLOB);
        INSERT INTO t VALUES ('text'), (x'ff'); INSERT INTO k SELECT rowid, v FROM t"""
    with Project.temporary() as project:
        project.bootstrap(SourceDatabase("sqlite", tmp_path, script).url)
        assert rows(project, "q(?v) <- t_v(?x, ?v), k_v(?y, ?v)") == ["FF", "text"]


def test_a_file_of_the_other_kind_is_called_that(mapped, tmp_path):
    database = SourceDatabase("sqlite", tmp_path, "CREATE TABLE t (a INTEGER)")
    database.url = f"duckdb:{database.file}"
    with pytest.raises(InputError, match="is a SQLite file"):
        mapped(database, "", [(":r{a} a :A", "SELECT a FROM t")])
