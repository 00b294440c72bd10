"""What the SQL looks like, and the values on which SQL's equality is not that of the terms."""

import re
from itertools import combinations_with_replacement

import pytest

from tests.support.sources import SourceDatabase
from tests.support.texts import NS, answers, short
from workbench import Progress, Project
from workbench.answering.virtual import unfolding

SCHOOL = """
CREATE TABLE dept (id INTEGER PRIMARY KEY, name TEXT);
CREATE TABLE person (id INTEGER PRIMARY KEY, name TEXT, age INTEGER, born DATE, dept INTEGER REFERENCES dept (id));
CREATE TABLE note (id INTEGER, tag TEXT, mark TEXT);
INSERT INTO dept VALUES (1, 'physics');
INSERT INTO person VALUES (1, 'O''Hara', 30, '1994-01-01', 1), (2, 'Bo', 9, '2015-01-01', NULL);
INSERT INTO note VALUES (1, 'a', NULL), (1, NULL, 'b');
"""
ASSERTIONS = [
    (":p{id} a :Person ; :name {name} ; :age {age} ; :born {born} ; :in :d{dept}", "SELECT * FROM person"),
    (":d{id} a :Dept ; :name {name}", "SELECT * FROM dept"),
    (":p{id} :tag {tag} ; :mark {mark}", "SELECT * FROM note"),
]
AUTO = ["auto"]


@pytest.fixture
def school(mapped, db, tmp_path):
    return mapped(SourceDatabase(db, tmp_path, SCHOOL), "", ASSERTIONS)


def tables(result):
    return sorted(re.findall(r'"(\w+)" AS t', result.sql))


def test_joins_are_on_keys_and_needless_ones_go(school):
    result = school.query("q(?x, ?n, ?d) <- Person(?x), name(?x, ?n), age(?x, ?a), in(?x, ?d), Dept(?d)")
    assert [tuple(map(short, row)) for row in result] == [("p1", "O'Hara", "d1")]
    assert tables(result) == ["person"] and NS not in result.sql and "DISTINCT" not in result.sql
    assert tables(school.query("q(?n) <- in(?x, ?d), name(?d, ?n)")) == ["dept", "person"]

    impossible = school.query("q(?x) <- Person(?x), Dept(?x)")
    assert (impossible.count(), impossible.sql) == (0, "") and "source is not asked" in impossible.plan

    # With no key, the two values may come from two rows.
    assert answers(school, "q(?t, ?m) <- tag(?x, ?t), mark(?x, ?m)", AUTO) == {("a", "b")}


def test_a_constant_is_a_parameter_and_becomes_a_key(school):
    assert answers(school, """q(?x) <- name(?x, "O'Hara")""", AUTO) == {("p1",)}
    assert not school.query("""q(?x) <- name(?x, "' OR 1 = 1 -- ?1 $1 %s {}")""")
    assert '"id" = 2' in school.query("q(?n) <- name(p2, ?n)").sql
    for other in ("p02", "p2.0", "p+2", "p99999999999999999999999999999999999999999"):
        assert not school.query(f"q(?n) <- name(<{NS}{other}>, ?n)")
    assert re.search("(?i)scan|search", school.plan("q(?n) <- name(p2, ?n)").database_plan)


def test_simple_filters_and_limits_reach_the_source(school):
    result = school.query('SELECT ?x { ?x :age ?a ; :born ?b FILTER(10 < ?a && ?b <= "1994-01-01"^^xsd:date) }')
    assert [short(x) for (x,) in result] == ["p1"] and '"age" > 10' in result.sql
    for listed in ("VALUES ?x { :p2 :p7 :d9 }", "FILTER(?x IN (:p2, :p7, :d9))"):
        result = school.query(f"SELECT ?x {{ ?x :age ?a {listed} }}")
        assert [short(x) for (x,) in result] == ["p2"] and '"id" IN (2, 7)' in result.sql
    assert school.query("SELECT * { ?x :age ?a VALUES ?x { :p2 UNDEF } }").count() == 2
    assert school.query("SELECT * { ?s ?p ?o } LIMIT 3").count() == 3
    assert school.query("SELECT ?p { ?s ?p ?o } LIMIT 7").count() == 7
    assert answers(school, "SELECT ?x { :p2 :in* ?x }", AUTO) == {("p2",)}
    assert answers(school, "SELECT ?c { :d1 a ?c }", AUTO) == {("Dept",)}


def test_the_source_counts_and_fetches_only_the_optional_rows_that_can_join(school):
    def rows(query, **options):
        result = school.query(query, **options)
        return sorted((tuple(map(short, row)) for row in result), key=str), result.sql

    found, sql = rows("SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?a) AS ?m) { ?x a :Person ; :age ?a }")
    assert found == [("2", "2")] and "count(*)" in sql
    assert rows("SELECT (COUNT(*) AS ?n) { ?x :age 77 }")[0] == [("0",)]
    found, sql = rows("SELECT ?d (COUNT(?x) AS ?n) { ?x :in ?d ; :tag [] } GROUP BY ?d", ground=True)
    assert found == [("d1", "1")] and "GROUP BY" in sql
    fetched = []
    progress = Progress(lambda _, done, __: fetched.append(done))
    found, _ = rows('SELECT * { ?x :name "Bo" OPTIONAL { ?x :age ?a } OPTIONAL { ?x :in ?d } }', progress=progress)
    assert found == [("p2", "9", None)] and fetched[-1] == 2
    assert len(rows("SELECT * { ?x a :Person OPTIONAL { ?x :age ?a } } LIMIT 1", progress=progress)[0]) == 1
    assert fetched[-1] == 2
    assert len(rows("SELECT DISTINCT ?p { ?s ?p ?o } LIMIT 7", ground=True)[0]) == 7


VALUES = {
    "INTEGER": ["1", "10", "-1"],
    "DECIMAL(6, 2)": ["1", "10", "1.5"],
    "DOUBLE PRECISION": ["1", "1.5"],
    "REAL": ["1.5", "0.1"],
    "BOOLEAN": ["TRUE"],
    "DATE": ["'2024-02-29'"],
    "TIMESTAMP": ["'2024-02-29 00:00:00'", "'2024-02-29 09:30:00.5'"],
    "CHAR(3)": ["'1'", "'abc'"],
    "TEXT": ["'1'", "'01'", "'1  '", "'1.5'", "'1.5E0'", "'true'", "'2024-02-29'", "'2024-02-29T09:30:00.5'", "'ABC'"],
}


def test_columns_of_any_two_types_meet_where_their_texts_do(mapped, db, tmp_path):
    script = "".join(
        f"CREATE TABLE t{number} (k {type_}); INSERT INTO t{number} VALUES {', '.join(f'({v})' for v in values)};"
        for number, (type_, values) in enumerate(VALUES.items())
    )
    assertions = [(f":x/{{k}} a :C{number}", f"SELECT k FROM t{number}") for number in range(len(VALUES))]
    project = mapped(SourceDatabase(db, tmp_path, script), "", assertions)
    members = [set(project.query(f"q(?x) <- C{number}(?x)")) for number in range(len(VALUES))]
    assert [len(own) for own in members] == [len(values) for values in VALUES.values()]
    for one, other in combinations_with_replacement(range(len(VALUES)), 2):
        if other == len(VALUES) - 1 or other == one + 1:
            assert set(project.query(f"q(?x) <- C{one}(?x), C{other}(?x)")) == members[one] & members[other]
    for (iri,) in set().union(*members):
        classes = {short(name) for (name,) in project.query(f"SELECT ?c {{ <{iri}> a ?c }}")}
        assert classes == {f"C{number}" for number, own in enumerate(members) if (iri,) in own}, iri


def test_a_collation_that_ignores_case_makes_no_two_names_one(mapped, db, tmp_path):
    collation = "CREATE COLLATION nocase (provider = icu, locale = 'und-u-ks-level2', deterministic = false);"
    script = """CREATE TABLE t (a TEXT COLLATE nocase, b TEXT COLLATE nocase);
        INSERT INTO t VALUES ('ann', 'ANN'), ('Ann', 'bo');"""
    database = SourceDatabase(db, tmp_path, collation * db.startswith("postgresql") + script)
    try:
        project = mapped(database, "", [(":{a} a :A", "SELECT a FROM t"), (":{b} a :B", "SELECT b FROM t")])
        assert answers(project, "q(?x) <- A(?x)", AUTO) == {("ann",), ("Ann",)}
        assert not project.query("q(?x) <- A(?x), B(?x)") and not project.query("q() <- B(:ann)")
    finally:
        database.run("DROP TABLE t;" + "DROP COLLATION nocase" * db.startswith("postgresql"))


def test_a_template_meets_a_column_of_iris_only_as_it_is_encoded(db, tmp_path):
    names = ["a b", "Zoë's", "5%/yr", "\ue000😀", "plain", "x(y)"]
    urls = [NS + "a%20b", NS + "Zoë%27s", "5%25%2Fyr", NS + "%EE%80%80😀", "plain", NS + "x(y)"]
    rows = ", ".join(f"""('{name.replace("'", "''")}', '{url}')""" for name, url in zip(names, urls, strict=True))
    database = SourceDatabase(db, tmp_path, f"CREATE TABLE t (name TEXT, url TEXT); INSERT INTO t VALUES {rows}")
    (file := tmp_path / "m.ttl").write_text(
        f"""@prefix rr: <http://www.w3.org/ns/r2rml#> . @base <{NS}> .
        <a> rr:logicalTable [ rr:tableName "t" ] ; rr:subjectMap [ rr:template "{{name}}" ; rr:class <A> ] .
        <b> rr:logicalTable [ rr:tableName "t" ] ; rr:subjectMap [ rr:column "url" ; rr:class <B> ] .""",
        encoding="utf-8",
    )
    with Project.temporary(mapping=file, source_db=database.url) as project:
        result = project.query("q(?x) <- A(?x), B(?x)")
        assert {iri for (iri,) in result} == {NS + url.removeprefix(NS) for url in urls[:-1]}
        assert "scratch" not in result.reason
        assert project.query(f"q() <- B(<{NS}plain>)") and project.query(f"q() <- B(<{NS}x(y)>)")


def test_a_foreign_key_with_a_null_promises_no_row(mapped, db, tmp_path):
    script = """CREATE TABLE t (a INTEGER, b INTEGER, PRIMARY KEY (a, b));
        CREATE TABLE u (a INTEGER, b INTEGER, FOREIGN KEY (a, b) REFERENCES t (a, b)); INSERT INTO u VALUES (1, NULL)"""
    assertions = [(":{a} a :T", "SELECT a FROM t"), (":{a} a :U", "SELECT a FROM u")]
    project = mapped(SourceDatabase(db, tmp_path, script), "", assertions)
    assert project.query("q(?x) <- U(?x)") and not project.query("q(?x) <- U(?x), T(?x)")


@pytest.mark.parametrize("limit", ["_MAX_WORK", "_MAX_SCANS"])
def test_a_query_that_unfolds_to_too_much_runs_on_a_copy(limit, mapped, tmp_path, monkeypatch):
    monkeypatch.setattr(unfolding, limit, 1)
    project = mapped(SourceDatabase("sqlite", tmp_path, SCHOOL), "", ASSERTIONS)
    result = project.query("q(?n) <- in(?x, ?d), name(?d, ?n)")
    assert [str(name) for (name,) in result] == ["physics"] and "too many joins" in result.reason


def test_a_key_says_nothing_of_a_tables_heirs(mapped, postgres_url, tmp_path):
    script = """CREATE TABLE t (id INTEGER PRIMARY KEY, a TEXT, b TEXT); CREATE TABLE heir () INHERITS (t);
        INSERT INTO t VALUES (1, 'a', NULL); INSERT INTO heir VALUES (1, NULL, 'b')"""
    project = mapped(SourceDatabase(postgres_url, tmp_path, script), "", [(":{id} :a {a} ; :b {b}", "SELECT * FROM t")])
    assert answers(project, "q(?a, ?b) <- a(?x, ?a), b(?x, ?b)", AUTO) == {("a", "b")}


def test_a_long_chain_and_a_wide_union_fit_sqlite(mapped, tmp_path):
    script = "CREATE TABLE e (a INTEGER, b INTEGER); INSERT INTO e VALUES (1, 1), (2, 3)"
    wide = [(f":t{number}/{{a}} a :A", "SELECT a FROM e") for number in range(600)]
    project = mapped(SourceDatabase("sqlite", tmp_path, script), "", [(":{a} :r :{b}", "SELECT * FROM e"), *wide])
    assert project.query("q(?x) <- A(?x)").count() == 1200
    chain = ", ".join(f"r(?v{number}, ?v{number + 1})" for number in range(40))
    assert answers(project, f"q(?v0) <- {chain}", AUTO) == {("1",)}
