from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.texts import NS
from workbench import InputError, Progress
from workbench.logic.mappings import LogicalTable
from workbench.project.mappings import mapping_tools as tools

SCRIPT = "CREATE TABLE t (id INTEGER PRIMARY KEY, url TEXT); INSERT INTO t VALUES (1, 'urn:a'), (2, NULL), (3, 'a b')"
LINKS = (":{id} :link <{url}>", "SELECT * FROM t")


def test_a_source_can_be_looked_at(mapped, db):
    project, source, _ = mapped(SCRIPT, LINKS, mode=None, db=db)
    with pytest.raises(InputError, match="not used it with Winnow"):
        tools.schema(project, source.url, Progress())
    assert tools.connect(project, source.url, Progress()).startswith("Connected")
    table = next(t for t in tools.schema(project, source.url, Progress()) if t.sql == '"t"')
    assert tools.sample(project, source.url, table, Progress(), 2) == (["id", "url"], [("1", "urn:a"), ("2", None)])
    mapping = tools.load(project, "m.obda").mapping
    rows = tools.preview(project, source.url, mapping, mapping.assertions[0], Progress()).rows
    assert [(row.facts, len(row.problems)) for row in rows] == [
        ([(f"{NS}link", f"{NS}1", "urn:a")], 0),
        ([], 0),
        ([], 1),
    ]


def test_a_save_keeps_the_original_and_never_loses_another_programs_change(mapped):
    project, source, info = mapped(SCRIPT, LINKS, mode="virtual")
    original, loaded = info.file.read_bytes(), tools.load(project, info.name)
    (assertion,) = loaded.mapping.assertions
    changed = replace(loaded.mapping, assertions=(replace(assertion, source=LogicalTable("SELECT id FROM t")),))
    (problem,) = tools.validate(project, info.name, source.url, changed, Progress())
    assert "no column url" in problem.cause
    saved = tools.save(project, loaded, changed, Progress())
    assert tools.save(project, saved, changed, Progress()).mapping == changed
    assert (project.directory / ".winnow/original-m.obda").read_bytes() == original
    info.file.write_bytes(original)
    with pytest.raises(InputError, match="changed this file meanwhile"):
        tools.save(project, saved, changed, Progress())
    assert info.file.read_bytes() == original


def test_a_new_mapping_is_left_only_if_it_could_be_added(mapped):
    project, source, _ = mapped(SCRIPT, mode=None)
    with pytest.raises(InputError):
        tools.new_mapping(project, Path("new.ttl"), "nothing.db", Progress())
    info = tools.new_mapping(project, Path("new.ttl"), source.url, Progress())
    assert (info.assertions, tools.load(project, info.name).mapping.prefixes[""]) == (0, NS)
