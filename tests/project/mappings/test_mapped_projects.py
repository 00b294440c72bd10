"""Adding, refreshing, moving and removing mappings, and what must never happen to a source."""

import shutil

import pytest
from sqlalchemy import make_url

from tests.support.mappings import obda_text
from tests.support.sources import SourceDatabase
from tests.support.texts import answers, singles
from workbench import CancelledError, InputError, Progress, Project, UnfinishedError

SCRIPT = "CREATE TABLE t (id TEXT); INSERT INTO t VALUES ('a'), ('b')"
THINGS = (":{id} a :A", "SELECT id FROM t")
QUERY = "q(?x) <- <http://ex.org/A>(?x)"


def found(project):
    return {value for (value,) in answers(project, QUERY, ["auto"])}


def cloned(project, folder):
    return shutil.copytree(project.directory, folder / "clone", ignore=shutil.ignore_patterns(".winnow"))


def test_materialised_facts_change_only_with_a_refresh(mapped, db):
    project, source, info = mapped(SCRIPT, THINGS, axioms="SubClassOf(:A :B)", db=db)
    assert (info.name, info.assertions, info.facts, info.changed, info.warnings) == ("m.obda", 1, 2, False, [])
    assert (project.sources(), project.status().sources) == ([], {"m.obda": 2})
    source.run("INSERT INTO t VALUES ('c')")
    assert singles(project, "q(?x) <- B(?x)") == {"a", "b"}
    assert project.mappings()[0].changed == bool(project.query(QUERY).warnings) == (source.kind != "postgresql")
    (fresh,) = project.refresh()
    assert (fresh.facts, fresh.changed, fresh.refreshed > info.refreshed) == (3, False, True)
    assert singles(project, "q(?x) <- B(?x)") == {"a", "b", "c"}


def test_a_conflict_cites_the_lines_of_the_mapping(mapped):
    project = mapped(SCRIPT, THINGS, (":a a :B", "SELECT 1"), axioms="DisjointClasses(:A :B)").project
    (conflict,) = project.conflicts()
    assert sorted(map(str, conflict.facts)) == ["A(a)  (m.obda, line 5)", "B(a)  (m.obda, line 9)"]
    project.edit_facts(delete="B(a)")
    project.refresh()
    assert found(project) == {"a", "b"}


def test_a_refresh_is_whole_or_not_at_all(mapped):
    project, source, _ = mapped(SCRIPT, THINGS)
    (other := project.directory / "n.obda").write_text(obda_text(("<{u}> a :A", "SELECT 'urn:' || id AS u FROM t")))
    project.add_mapping(other, source.url, materialise=True)
    before = found(project), (settings := project.directory / "winnow.toml").read_text()
    source.run("INSERT INTO t VALUES ('c d')")
    with pytest.raises(InputError, match=r"n\.obda, line 5.*not a valid IRI"):
        project.refresh()
    source.run("UPDATE t SET id = 'c' WHERE id = 'c d'")
    progress = Progress(lambda stage, *_: stage == "Checking consistency" and progress.cancel())
    with pytest.raises(CancelledError):
        project.add_mapping(other, source.url, progress=progress)
    assert (found(project), settings.read_text()) == before


def test_the_mappings_of_one_source_are_refreshed_from_one_snapshot(mapped, postgres_url):
    project, source, _ = mapped(SCRIPT, THINGS, db=postgres_url)
    (other := project.directory / "n.obda").write_text(obda_text((":{id} a :B", "SELECT id FROM t")))
    project.add_mapping(other, source.url, materialise=True)
    progress = Progress(lambda stage, *_: "rows of n.obda" in stage and source.run("INSERT INTO t VALUES ('c')"))
    assert [info.facts for info in project.refresh(progress=progress)] == [2, 2]
    assert [info.facts for info in project.refresh()] == [3, 3]


def test_the_mode_changes_and_comments_stay(mapped):
    project, source, info = mapped(SCRIPT, THINGS)
    settings = project.directory / "winnow.toml"
    settings.write_text(settings.read_text().replace('"materialised"', '"materialised"  # nightly'))
    assert project.add_mapping(info.file, source.url).facts is None
    assert (project.status().sources, 'mode = "virtual"  # nightly' in settings.read_text()) == ({}, True)
    with pytest.raises(InputError, match="virtual"):
        project.refresh("m.obda")
    for mode, sources in (("materialised", {"m.obda": 2}), ("virtual", {})):
        settings.write_text(settings.read_text().rpartition("mode")[0] + f'mode = "{mode}"\n')
        assert project.status().sources == sources
    project.remove_sources(info.file)
    assert (project.mappings(), "mappings" in settings.read_text(), info.file.exists()) == ([], False, True)


def test_a_virtual_mapping_is_handed_on_anew_only_when_it_changes(mapped):
    project, _, info = mapped(SCRIPT, THINGS, mode="virtual")

    def state():
        backing = project._backing
        return backing.mappings.current(Progress(), {}).virtual, backing.engine(Progress()).digest

    (first,), _ = state()
    project.edit("A SubClassOf B")
    ((same,), digest), generation = state(), project.status().generation
    info.file.write_text(obda_text(THINGS, (":{id} a :C", "SELECT id FROM t")))
    ((changed,), new_digest), new_generation = state(), project.status().generation
    assert (same is first, changed is first, new_digest, new_generation == generation) == (True, False, digest, False)


@pytest.mark.parametrize(("kind", "mode"), [("sqlite", "materialised"), ("duckdb", "virtual")])
def test_a_folder_with_its_source_can_be_moved_copied_and_cloned(mapped, mode, kind, tmp_path, monkeypatch):
    project, _, _ = mapped("", THINGS, mode=None)
    source = SourceDatabase(kind, project.directory, SCRIPT)
    project.add_mapping(project.directory / "m.obda", source.file, materialise=mode == "materialised")
    assert f'db = "{kind}:{source.file.name}"' in (project.directory / "winnow.toml").read_text()
    monkeypatch.setenv("WINNOW_CONFIG_DIR", str(tmp_path / "another user"))
    with project.copy(tmp_path / "copy") as copy, Project.open(cloned(project, tmp_path)) as clone:
        project.close()
        with Project.open(project.directory.rename(tmp_path / "moved")) as moved:
            assert found(copy) == found(clone) == found(moved) == {"a", "b"}
            assert moved.query(QUERY).warnings == []


def test_someone_elses_source_is_read_only_once_it_is_named(mapped, mode, tmp_path, monkeypatch):
    project, source, _ = mapped(SCRIPT, THINGS, mode=mode)
    monkeypatch.setenv("WINNOW_CONFIG_DIR", str(tmp_path / "another user"))
    with Project.open(folder := cloned(project, tmp_path)) as clone:
        assert "--source-db" in clone.query("q(?x) <- A(?x)").caveats[0] and not found(clone)
        assert "--source-db" in clone.mappings()[0].warnings[0]
        with pytest.raises(InputError, match="--source-db"):
            clone.check_mapping("m.obda")
    with pytest.raises(InputError, match="No mapping of the project reads"):
        Project.open(folder, source_db="sqlite:other.db")
    Project.open(folder, source_db=source.file, lazily=True).close()
    with Project.open(folder) as clone:
        assert (found(clone), clone.query(QUERY).complete) == ({"a", "b"}, True)


def test_a_duckdb_file_that_was_never_named_reads_no_other_file(mapped, tmp_path, monkeypatch):
    (table := tmp_path / "private.csv").write_text("id\na\n")
    project, _, _ = mapped("", (":{id} a :A", f"SELECT id FROM read_csv('{table}', header = true)"), mode=None)
    source = SourceDatabase("duckdb", project.directory, SCRIPT)
    assert project.add_mapping(project.directory / "m.obda", source.file, materialise=True).facts == 1
    with Project.open(cloned(project, tmp_path)) as clone:
        assert "is not loaded" in clone.query(QUERY).caveats[0] and not found(clone)


@pytest.mark.parametrize("lost", ["source", "file"])
def test_what_a_clone_cannot_materialise_is_a_caveat_until_it_is_back(mapped, lost, tmp_path):
    project, source, _ = mapped(SCRIPT, THINGS)
    folder = cloned(project, tmp_path)
    gone = source.file if lost == "source" else folder / "m.obda"
    aside = gone.rename(tmp_path / "aside")
    with Project.open(folder) as clone:
        assert "The mapping m.obda is not loaded" in clone.query(QUERY).caveats[0]
        assert (clone.mappings()[0].facts, len(clone.mappings()[0].warnings)) == (None, 1)
        with pytest.raises(UnfinishedError if lost == "source" else InputError):
            clone.refresh()
        aside.rename(gone)
        assert (found(clone), clone.query(QUERY).complete) == ({"a", "b"}, True)


def test_a_virtual_mapping_whose_file_is_broken_is_a_caveat(mapped):
    project, _, info = mapped(SCRIPT, THINGS, mode="virtual")
    info.file.write_text("[MappingDeclaration] @collection [[\nmappingId m\n")
    assert "m.obda, line" in project.query(QUERY).caveats[0]
    project.remove_sources("m.obda")
    assert project.query(QUERY).complete


def test_a_renamed_class_keeps_what_a_mapping_says_of_it(mapped, mode):
    inclusion = ":A rdfs:subClassOf :B", "SELECT 1"
    project = mapped(
        SCRIPT, THINGS, inclusion, axioms="Declaration(Class(:A)) Declaration(Class(:B))", mode=mode
    ).project
    assert ["m.obda uses it" in project.rename(old, new)[0] for old, new in ("AC", "BD")] == [True, True]
    assert answers(project, "q(?x) <- C(?x), D(?x)", ["auto"]) == {("a",), ("b",)}


def test_a_password_is_never_saved_or_shown(mapped, postgres_url, tmp_path):
    project, source, _ = mapped(SCRIPT, THINGS, mode=None, db=postgres_url)
    url = make_url(source.url).set(password="hunter2").render_as_string(hide_password=False)
    info = project.add_mapping(project.directory / "m.obda", url, materialise=True)
    with pytest.raises(UnfinishedError) as failure:
        project.add_mapping(info.file, url.replace("/work", "/nothing"))
    project.close()
    assert info.facts == 2 and "hunter2" not in f"{info} {failure.value}"
    assert not [file for file in tmp_path.parent.rglob("*.t[ox]*") if b"hunter2" in file.read_bytes()]
    assert b"hunter2" not in (project.directory / ".winnow/store.sqlite").read_bytes()


def test_nothing_is_written_over_a_mapping_or_a_source(mapped, tmp_path):
    project, source, info = mapped(SCRIPT, THINGS)
    project.export_mapping("m.obda", r2rml := tmp_path / "m.ttl")
    project.add_mapping(r2rml, disguised := shutil.copy(source.file, tmp_path / "source.csv"))
    for attempt in (
        lambda: project.export(r2rml),
        lambda: project.export_mapping(r2rml, info.file),
        lambda: project.export_result(project.query(QUERY), disguised),
    ):
        with pytest.raises(InputError, match="own files"):
            attempt()
    with pytest.raises(InputError, match="only read"):
        project.move_to(source.url)
    with pytest.raises(InputError, match="own store"):
        project.add_mapping(info.file, project.directory / ".winnow/store.sqlite")
    with pytest.raises(InputError, match="reads this file already"):
        project.import_files(r2rml)
    with pytest.raises(InputError, match="reads this file already"):
        project.add_mapping(project.ontology_file, source.url)


def test_bootstrapping_overwrites_nothing_and_leaves_nothing_if_it_fails(mapped):
    project, source, _ = mapped(f"{SCRIPT}; CREATE TABLE other (id INTEGER PRIMARY KEY)", mode=None)
    with pytest.raises(InputError, match='Did you mean "other"'):
        project.bootstrap(source.url, tables=["othr"])
    with pytest.raises(InputError, match="there already"):
        project.bootstrap(source.url, project.directory / "m.obda")
    project.ontology_file.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        project.bootstrap(source.url, materialise=True)
    assert (project.mappings(), project.axioms(), list(project.directory.glob("mappings/*"))) == ([], [], [])
    project.ontology_file.chmod(0o644)
    info = project.bootstrap(source.url, tables=["t"], materialise=True)
    assert (info.name, info.assertions, info.warnings) == (f"mappings/{source.file.stem}.obda", 1, [])
    assert "t_id Domain t" in project.axioms()
