"""A database that goes away in the middle of the work gives a clear error, and loses nothing."""

import subprocess
import sys

import psycopg
import pytest

from workbench import Progress, Project, UnfinishedError
from workbench.store.databases import duckdb

MANY = "class,individual\n" + "".join(f"Student,s{n}\n" for n in range(12_000))


def contents(project):
    return [source.name for source in project.sources()], set(project.facts())


def cutting_off(url, wanted):
    """At that stage, the server ends the connections that work in Winnow's schemas."""

    def listen(stage, done, total):
        if stage == wanted:
            with psycopg.connect(url, autocommit=True) as other:
                others = "FROM pg_stat_activity WHERE usename = current_user AND state = 'idle in transaction'"
                other.execute(f"SELECT pg_terminate_backend(pid, 5000) {others}")

    return Progress(listen)


@pytest.mark.parametrize("stage", ["Importing", "Completing", "Saving"])
def test_a_server_that_is_lost_in_an_import(postgres_url, tmp_path, stage):
    (file := tmp_path / "many.csv").write_text(MANY)
    with Project.temporary(example="students", db=postgres_url) as project:
        before, settings = contents(project), (project.directory / "winnow.toml").read_text()
        with pytest.raises(UnfinishedError, match=r"(?s)postgresql://engineer@.*The connection was lost"):
            project.import_files(file, progress=cutting_off(postgres_url, stage))
        assert (contents(project), (project.directory / "winnow.toml").read_text()) == (before, settings)
        assert sum(project.import_files(file).facts.values()) == 12_000


def test_a_server_that_is_lost_in_a_query(postgres_url):
    with Project.temporary(example="students", db=postgres_url) as project:
        with pytest.raises(UnfinishedError, match="The connection was lost"):
            project.query("classmates", progress=cutting_off(postgres_url, "Running the query"))
        assert project.query("classmates").count() == 7


def test_duckdb_refuses_a_second_process_and_survives_the_death_of_the_first(tmp_path, monkeypatch):
    (file := tmp_path / "many.csv").write_text(MANY)
    with Project.create(tmp_path / "p", example="students", db="duckdb") as project:
        before = contents(project)
    script = """
import sys
from workbench import Progress, Project
stop = Progress(lambda stage, *_: stage == "Completing" and (print(flush=True), sys.stdin.read()))
Project.open(sys.argv[1]).import_files(sys.argv[2], progress=stop)
"""
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    monkeypatch.setattr(duckdb, "_SECONDS_TO_WAIT_FOR_THE_FILE", 0)
    with subprocess.Popen([sys.executable, "-c", script, tmp_path / "p", file], **pipes) as first:
        assert first.stdout.readline()
        with pytest.raises(UnfinishedError, match="another process has this project open"):
            Project.open(tmp_path / "p")
        first.kill()
    with Project.open(tmp_path / "p") as project:
        assert contents(project) == before


@pytest.mark.parametrize("db", ["sqlite", "duckdb"])
def test_a_damaged_file_is_named_and_can_be_made_again(tmp_path, db):
    Project.create(tmp_path / "p", example="students", db=db).close()
    (store := tmp_path / f"p/.winnow/store.{db}").write_bytes(b"something else" * 2_000)
    with pytest.raises(UnfinishedError, match=rf"(?s)store\.{db}.*Move the file away"):
        Project.open(tmp_path / "p")
    store.unlink()
    with Project.open(tmp_path / "p") as project:
        assert project.query("classmates").count() == 7
