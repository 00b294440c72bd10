import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import text

from tests.support.postgres import schemas
from tests.support.texts import singles
from workbench import InputError, Progress, Project, UnfinishedError
from workbench.bench.targets.layouts import LAYOUTS
from workbench.store import dictionary, migrations
from workbench.store.databases.duckdb import DuckDB
from workbench.store.layout import Layout
from workbench.store.meta import read_meta


def meta_of(project):
    with project.reading() as reading:
        return read_meta(reading.connection)


def test_every_layout_gives_the_same_model(db):
    with Project.temporary(example="payroll", db=db) as project:
        found = []
        for layout in LAYOUTS.values():
            project._backing.engine(Progress()).load([], Progress(), afresh=layout)
            found.append((project.status().size, set(project.matches("affiliated"))))
    assert found[0] == found[1] == found[2]


def test_many_predicates_do_not_make_many_tables():
    sizes = {(id_, 1): 10 * id_ for id_ in range(50_000)}
    assert Layout().own_tables(sizes) == {(id_, 1) for id_ in range(49_700, 50_000)}


def test_a_term_keeps_its_id_when_the_cache_has_forgotten_it(make_project, db, monkeypatch, tmp_path):
    monkeypatch.setattr(dictionary, "_MAX_CACHED", 1)
    monkeypatch.setattr(dictionary, "_MAX_PRELOADED", 1)
    project = make_project("", ':a :r :b . :a :v "b" .', db)
    (tmp_path / "B.csv").write_text("individual\nb\n")
    project.import_files([tmp_path / "B.csv"])
    assert singles(project, 'q(?x) <- r(?x, ?y), B(?y), v(?x, "b")') == {"a"}


def test_a_migration_runs_once_and_whole_or_not_at_all(tmp_path, db, monkeypatch):
    Project.create(tmp_path / "p", example="students", db=db).close()

    def add_table(connection):
        connection.execute(text("CREATE TABLE added (x INTEGER)"))

    def fail(connection):
        connection.execute(text("SELECT nothing FROM nowhere"))

    released = list(migrations.MIGRATIONS)
    monkeypatch.setattr(migrations, "MIGRATIONS", [*released, add_table, fail])
    with pytest.raises(UnfinishedError):
        Project.open(tmp_path / "p")
    monkeypatch.setattr(migrations, "MIGRATIONS", [*released, add_table])
    for _ in range(2):  # either opening would fail if the table were there already
        with Project.open(tmp_path / "p") as project:
            assert meta_of(project)["schema_version"] == str(len(released) + 2)
            assert project.query("classmates").count() == 7
    monkeypatch.setattr(migrations, "MIGRATIONS", released)
    with pytest.raises(InputError, match="Upgrade Winnow"):
        Project.open(tmp_path / "p")


def test_someone_elses_database_is_left_alone(tmp_path):
    with closing(sqlite3.connect(file := tmp_path / "theirs.db")) as theirs:
        theirs.execute("CREATE TABLE orders (id INTEGER)")
    before = file.read_bytes()
    with pytest.raises(InputError, match="not Winnow's"):
        Project.temporary(db=f"sqlite:///{file}")
    assert file.read_bytes() == before

    Project.create(tmp_path / "p", example="students", db=f"sqlite:///{tmp_path / 'ours.db'}").close()
    with pytest.raises(InputError, match="another project"):
        Project.temporary(db=f"sqlite:///{tmp_path / 'ours.db'}")
    with Project.open(tmp_path / "p") as project:
        assert project.query("classmates").count() == 7


def test_each_project_has_its_own_schema_and_a_temporary_one_leaves_none(postgres_url, tmp_path):
    before = schemas(postgres_url)
    with Project.temporary(example="students", db=postgres_url) as one, Project.temporary(db=postgres_url) as other:
        assert len(schemas(postgres_url) - before) == 2
        assert (one.status().size.individuals, other.status().size.individuals) == (7, 0)
    (tmp_path / "bad.ttl").write_text("<a:a> <a:b> .")
    with pytest.raises(InputError):
        Project.temporary(data=[tmp_path / "bad.ttl"], db=postgres_url)
    assert schemas(postgres_url) == before


def test_an_unreachable_server_is_named_without_its_password(tmp_path):
    with pytest.raises(UnfinishedError) as raised:
        Project.create(tmp_path / "p", db=f"postgresql://ann:s3cret@/work?host={tmp_path}")
    assert "postgresql://ann@" in str(raised.value)
    assert "s3cret" not in str(raised.value)
    assert not (tmp_path / "p").exists()


@pytest.mark.parametrize("db", ["oracle", "mysql://ann:s3cret@localhost/x", "sqlite://", "ann:s3cret@localhost"])
def test_an_unsupported_database_is_refused(db):
    with pytest.raises(InputError, match="Write sqlite") as raised:
        Project.temporary(db=db)
    assert "s3cret" not in str(raised.value)


def test_a_damaged_store_says_how_to_recover(tmp_path):
    Project.create(tmp_path / "p", example="students").close()
    (store := tmp_path / "p/.winnow/store.sqlite").write_bytes(b"not a database" * 100)
    with pytest.raises(UnfinishedError, match="Move the file away"):
        Project.open(tmp_path / "p")
    store.unlink()
    with Project.open(tmp_path / "p") as project:
        assert project.query("classmates").count() == 7


def test_duckdb_groups_individuals_alike_in_any_number_of_passes(make_project, monkeypatch):
    monkeypatch.setattr(DuckDB, "ids_per_concatenation", 5)
    project = make_project("ObjectPropertyDomain(:r :A)", " ".join(f":x{n} :r :y ." for n in range(12)), "duckdb")
    assert singles(project, "q(?x) <- A(?x)") == {f"x{n}" for n in range(12)}
