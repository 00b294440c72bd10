"""All that a project does, over a source that changes."""

import gc
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.mappings import obda_text
from tests.support.sources import SourceDatabase
from tests.support.texts import answers, short
from workbench import CancelledError, InconsistentError, InputError, UnfinishedError
from workbench.answering.virtual import looking

# The wines of the slides.
AXIOMS = """SubClassOf(:RedWine :Wine) SubClassOf(:WhiteWine :Wine) DisjointClasses(:RedWine :WhiteWine)
    SubClassOf(:Wine some(:producedBy)) DisjointClasses(:Wine :Beer :Winery) FunctionalObjectProperty(:producedBy)
    ObjectPropertyDomain(:producedBy :Wine) ObjectPropertyRange(:producedBy :Winery)"""
SCRIPT = """CREATE TABLE r1 (x TEXT, y TEXT, z TEXT); CREATE TABLE r2 (x TEXT, y TEXT);
    INSERT INTO r1 VALUES ('grechetto', 'p1', 'white'), ('falanghina', 'p1', 'white');"""
SPOILING = "INSERT INTO r1 VALUES ('grechetto', 'p1', 'red'); INSERT INTO r2 VALUES ('guinness', 'p2')"
ASSERTIONS = [
    (":{x} a :WhiteWine", "SELECT x FROM r1 WHERE z = 'white'"),
    (":{x} a :RedWine", "SELECT x FROM r1 WHERE z = 'red'"),
    (":{x} a :Beer ; :producedBy :{y}", "SELECT * FROM r2"),
    (":{x} :producedBy :{y}", "SELECT * FROM r1"),
]
WINES, WHITES = "q(?x) <- Wine(?x)", "q(?x) <- WhiteWine(?x)"


@pytest.fixture
def wines(mapped, tmp_path):
    def make(db="sqlite", more="", **options):
        database = SourceDatabase(db, tmp_path, SCRIPT)
        return mapped(database, AXIOMS + more, ASSERTIONS, **options), database

    return make


def names(project, query, **options):
    return {value for (value,) in answers(project, query, ["auto"], **options)}


def test_each_query_sees_the_source_as_it_is_and_a_new_conflict_at_once(wines, db):
    project, database = wines(db)
    assert names(project, WINES) == {"grechetto", "falanghina"}
    database.run("INSERT INTO r1 VALUES ('barolo', NULL, 'red')")
    assert "barolo" in names(project, "q(?x) <- producedBy(?x, ?y), Winery(?y)")
    database.run(SPOILING)
    with pytest.raises(InconsistentError, match=r"\.obda, line \d+"):
        project.query(WINES)
    assert project.conflicts().count() == 2 and not project.check().consistent
    assert names(project, WHITES, semantics="iar") == {"falanghina"}
    brave = project.query(WINES, semantics="brave")
    marks = {short(row[0]): brave.mark(index) for index, row in enumerate(brave)}
    assert marks == {"barolo": "sure", "falanghina": "sure", "grechetto": "sure", "guinness": "possible"}
    database.run("DELETE FROM r2; DELETE FROM r1 WHERE z = 'red'")
    assert project.check().consistent


def test_a_slow_check_of_a_source_that_never_rests_is_put_off_with_a_caveat(wines, postgres_url, monkeypatch):
    (project, database), now = wines(postgres_url), [0]
    monkeypatch.setattr(looking, "monotonic", lambda: now.append(now[-1] + 1) or now[-1])  # so a check takes a second
    caveats = []
    for number in range(4):
        database.run(f"INSERT INTO r1 VALUES ('w{number}', 'p1', 'red')")
        result = project.query(WINES)
        assert result.count() == 3 + number
        caveats.append(" ".join(result.caveats))
    assert not caveats[0] and "since its consistency was checked" in caveats[-1]
    database.run(SPOILING)
    now.append(now[-1] + 60)
    assert not project.check().consistent


def test_a_change_of_the_schema_is_noticed(mapped, db, tmp_path):
    database = SourceDatabase(db, tmp_path, "CREATE TABLE t (id INTEGER PRIMARY KEY, a TEXT, b TEXT)")
    project = mapped(database, "", [(":{id} :a {a} ; :b {b}", "SELECT * FROM t")])
    query = "q(?a, ?b) <- a(?x, ?a), b(?x, ?b)"
    assert not project.query(query)
    database.run(
        "DROP TABLE t; CREATE TABLE t (id TEXT, a TEXT, b TEXT);INSERT INTO t VALUES ('k', 'a', NULL), ('k', NULL, 'b')"
    )
    assert answers(project, query, ["auto"]) == {("a", "b")}
    database.run("DROP TABLE t")
    with pytest.raises(InputError, match=r'line 5: In the mapping "m1"'):
        project.query(query)
    assert not project.status().fully_checked


def test_an_answer_is_told_from_a_missing_one_without_copying_all_facts(wines, monkeypatch):
    project, _ = wines()
    monkeypatch.setattr("workbench.answering.explaining.why_not.for_why_not", None)
    assert project.why_not(WINES, next(iter(project.query(WINES)))).is_answer


def test_explanations_cite_the_mapping(wines):
    project, _ = wines()
    found = project.why(WINES, "grechetto", limit=5)
    origins = sorted(fact.origin.rpartition(", ")[2] for each in found.justifications for fact in each.facts)
    assert origins == ["line 17", "line 5"] and found.all_listed
    assert project.explain("Winery(p1)").holds and not project.explain("Beer(p1)").holds
    missing = project.why_not("q(?x) <- RedWine(?x)", "grechetto")
    assert missing.failing == ["RedWine(grechetto)"] and not missing.suggestions  # it is white
    assert project.why_not("q(?x) <- RedWine(?x), Wine(?x)").empty == [["RedWine(?x)"]]


def test_facts_can_be_listed_exported_added_and_deleted(wines, tmp_path):
    project, _ = wines(facts=":stout a :Beer .")
    assert {fact.text for fact in project.facts("Winery")} == {"Winery(p1)"}
    project.export(tmp_path / "told.nt", "told")
    assert len((tmp_path / "told.nt").read_text(encoding="utf-8").splitlines()) == 5
    project.edit_facts(add=["WhiteWine(soave)"], delete=["WhiteWine(grechetto)"])
    assert names(project, WHITES) == {"falanghina", "soave"}
    assert "has been deleted" in project.query(WHITES).reason
    project.edit_facts(add=["RedWine(falanghina)"])
    assert project.conflicts().count() == 1


def test_a_blank_node_that_a_repair_could_merge_is_a_caveat(mapped, tmp_path):
    assertions = [(":a :producedBy :{x}", "SELECT * FROM r1"), ("_:{x} a :Beer", "SELECT * FROM r1")]
    project = mapped(SourceDatabase("sqlite", tmp_path, SCRIPT), "FunctionalObjectProperty(:producedBy)", assertions)
    assert "blank nodes are not merged" in project.query("q(?x) <- producedBy(?x, ?y)", semantics="ar").caveats[0]


def test_scratch_copies_do_not_pile_up(wines, tmp_path, monkeypatch):
    (project, database), folder = wines(), tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    kept = project.facts("Wine")
    for number in range(3):
        database.run(f"INSERT INTO r1 VALUES ('w{number}', 'p1', 'red')")
        assert project.facts("RedWine").kept == number + 1
    gc.collect()
    assert len(list(folder.iterdir())) == 2 and len(list(kept)) == 2


def test_a_check_names_what_only_the_mapping_has(mapped, tmp_path):
    assertions = [(":{x} a :Wien , :{z}", "SELECT * FROM r1")]
    report = mapped(SourceDatabase("sqlite", tmp_path, SCRIPT), AXIOMS, assertions).check()
    assert report.warnings == ["The data uses classes that the ontology lacks: Wien."]
    assert "Checked in their sources" in str(report)


def test_the_filter_needs_materialising(wines):
    project, _ = wines()
    for refused in (lambda: project.query(WINES, "filter"), lambda: project.matches(WINES)):
        with pytest.raises(UnfinishedError, match="Materialise"):
            refused()
    comparison = project.compare(WINES)
    assert comparison.agree and set(comparison.refusals) == {"filter", "split"}


def test_two_databases_can_be_united_and_joined(wines, tmp_path):
    project, _ = wines()
    script = "CREATE TABLE w (x TEXT, y TEXT); INSERT INTO w VALUES ('grechetto', 'umbria'), ('soave', 'veneto')"
    (file := tmp_path / "more.obda").write_text(obda_text((":{x} a :Wine ; :from :{y}", "SELECT * FROM w")))
    project.add_mapping(file, SourceDatabase("duckdb", tmp_path, script).url)
    assert names(project, WINES) == {"grechetto", "falanghina", "soave"}
    assert names(project, "q(?y) <- WhiteWine(?x), from(?x, ?y)") == {"umbria"}


def test_a_source_that_is_gone_gives_no_answers_until_it_is_back(wines, tmp_path):
    project, database = wines()
    assert project.query(WINES)
    database.file.rename(tmp_path / "away")
    for failing in (lambda: project.query(WINES), project.check, project.conflicts):
        with pytest.raises(UnfinishedError, match="cannot be read"):
            failing()
    (tmp_path / "away").rename(database.file)
    assert project.query(WINES).count() == 2


def test_a_slow_query_times_out_and_others_run_beside_each_other(mapped, db, tmp_path):
    rows = ", ".join(f"({number})" for number in range(400))
    database = SourceDatabase(db, tmp_path, f"CREATE TABLE t (n INTEGER PRIMARY KEY); INSERT INTO t VALUES {rows}")
    slow = "SELECT sum(a.n % (1 + b.n + c.n + d.n + e.n)) AS n FROM t a, t b, t c, t d, t e"
    # SQLite reads each query once to learn its types, so there the slow part is in the user's query.
    assertions = [(":{n} a :A", "SELECT * FROM t")] + [(":{n} a :Slow", slow)] * (db != "sqlite")
    project = mapped(database, "", assertions)
    with pytest.raises(CancelledError):
        project.query(
            "q(?x) <- Slow(?x)" if db != "sqlite" else "q(?x, ?y, ?z, ?u) <- A(?x), A(?y), A(?z), A(?u)", timeout=0.2
        )
    with pytest.raises(UnfinishedError, match="rows"):  # without reading them all first
        project.query("q(?x, ?y, ?z, ?u) <- A(?x), A(?y), A(?z), A(?u)", max_rows=5)
    with ThreadPoolExecutor(6) as pool:
        counts = pool.map(lambda n: project.query(f"SELECT ?x {{ ?x a :A }} LIMIT {n}").count(), range(1, 13))
        assert list(counts) == list(range(1, 13))
