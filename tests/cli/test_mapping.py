import json
from pathlib import Path

import pytest

from tests.support.mappings import MODES, obda_text
from tests.support.sources import SourceDatabase
from tests.support.texts import ontology_text

QUERY = ("q(?x) <- B(?x)", "--count")


@pytest.fixture
def source(tmp_path):
    (tmp_path / "o.ofn").write_text(ontology_text("SubClassOf(:A :B)"))
    (tmp_path / "m.obda").write_text(obda_text((":{id} a :A", "SELECT id FROM t")))
    (tmp_path / "n.obda").write_text(obda_text((":n{id} a :B", "SELECT id FROM t")))
    (tmp_path / "bad.obda").write_text(obda_text((":{di} a :C", "SELECT id FROM t")))
    return SourceDatabase("sqlite", tmp_path, "CREATE TABLE t (id TEXT PRIMARY KEY); INSERT INTO t VALUES ('a'), ('b')")


@pytest.mark.parametrize("mode", MODES)
def test_any_source_takes_mappings(winnow, source, mode):
    mapped = ("--ontology", "o.ofn", "--mapping", "m.obda", *["--materialise"] * (mode == "materialised"))
    assert winnow("query", *mapped, "--mapping", "n.obda", "--source-db", source.file.name, *QUERY).out == "4\n"
    assert "one --source-db for each" in winnow("check", *mapped, status=2).err
    assert "cannot be read" in winnow("check", *mapped, "--source-db", "sqlite:gone.db", status=3).err
    assert "own files" in winnow("export", *mapped, "--source-db", source.url, "m.obda", status=2).err


def test_dependencies_are_listed_and_shown_with_the_rewriting(winnow, source):
    Path("both.obda").write_text(obda_text((":{id} a :A , :B", "SELECT id FROM t")))
    mapped = ("--ontology", "o.ofn", "--mapping", "both.obda", "--source-db", source.url)
    assert "redundant\n  A SubClassOf B\n" in winnow("mapping", "dependencies", *mapped).out
    assert winnow("rewrite", *mapped, QUERY[0]).out.endswith("# ABox dependency: A ⊑ B\n")
    assert "no virtual mapping" in winnow("mapping", "dependencies", "--ontology", "o.ofn", status=2).err


def test_a_mapping_from_adding_to_removing(winnow, source):
    winnow("new", "p", "--ontology", "o.ofn")
    refused = winnow("mapping", "add", "-p", "p", "bad.obda", "--source-db", source.url, status=2)
    assert 'bad.obda, line 5: In the mapping "m1": The source has no column di' in refused.err
    assert "2 facts" in winnow("mapping", "add", "-p", "p", "m.obda", "--source-db", source.url, "--materialise").out
    source.run("INSERT INTO t VALUES ('c')")
    assert "changed since" in winnow("mapping", "list", "-p", "p").out
    assert "3  /" in winnow("sources", "-p", "p", "--refresh").out
    assert "3 facts" in winnow("mapping", "refresh", "-p", "p").out
    assert 'id = "a"\n      A(a)\n' in winnow("mapping", "preview", "-p", "p", "m.obda", "--id", "m1").out
    assert "0 errors and 0 warnings" in winnow("mapping", "check", "-p", "p").err
    winnow("mapping", "remove", "-p", "p", "m.obda")
    assert winnow("query", "-p", "p", *QUERY).out == "0\n"


def test_a_mapping_beside_a_project_counts_for_one_run(winnow, source):
    winnow("new", "p", "--ontology", "o.ofn")
    before, mapped = Path("p/winnow.toml").read_text(), ("-p", "p", "--mapping", "m.obda", "--source-db", source.url)
    assert winnow("query", *mapped, *QUERY).out == "2\n"
    assert "winnow mapping add" in winnow("query", *mapped, "--materialise", *QUERY, status=2).err
    assert Path("p/winnow.toml").read_text() == before


def test_files_are_checked_and_converted_with_no_project(winnow, source):
    check = ("mapping", "check", "--ontology", "o.ofn", "--source-db", source.url, "--format", "json")
    problems = json.loads(winnow(*check, "bad.obda", status=2).out)
    assert [(each["severity"], each["line"]) for each in problems] == [("error", 5), ("warning", 5)]
    winnow("mapping", "convert", "m.obda", "m.ttl")
    assert "there already" in winnow("mapping", "convert", "n.obda", "m.ttl", status=2).err
    assert winnow(*check, "m.ttl").out == "[]\n"


def test_bootstrapping_gives_something_to_ask(winnow, source):
    winnow("new", "p")
    assert (
        "Added 6 axioms" in winnow("mapping", "bootstrap", "-p", "p", "--source-db", source.file, "--materialise").out
    )
    assert winnow("query", "-p", "p", 'q(?x) <- t(?x), t_id(?x, "a")', "--count").out == "1\n"
