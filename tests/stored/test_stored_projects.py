"""Projects as each format stored them. Their data files are left out, so every fact must come from the store."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.random_sparql import VALUES
from tests.support.texts import answers, singles, turtle_text
from workbench import Progress, Project
from workbench.store import schema
from workbench.store.meta import write_meta


def restored(stored, tmp_path):
    folder = shutil.copytree(stored, tmp_path / "p")
    (folder / ".winnow").mkdir()
    with closing(sqlite3.connect(folder / ".winnow/store.sqlite")) as store:
        store.executescript((folder / "store.sql").read_text(encoding="utf-8"))
    return folder


@pytest.mark.parametrize("stored", sorted(Path(__file__).parent.glob("format-*")), ids=lambda path: path.name)
@pytest.mark.parametrize("edit", ["", "\n"], ids=["as stored", "completed again"])
def test_a_stored_project_opens_whole(stored, edit, tmp_path):
    folder = restored(stored, tmp_path)
    with (folder / "students.ofn").open("a") as ontology:
        ontology.write(edit)
    with Project.open(folder) as project:
        assert sum(project.status().sources.values()) == 14
        assert (len(answers(project, "classmates")), project.query("classmates").complete) == (8, True)
        assert singles(project, "q(?x) <- age(?x, 30)") == {"eva"}
        assert singles(project, "q(?x) <- age(?x, ?age), ?age > 2.95e1") == {"eva"}
        assert [project.query(query).count() for query in ("q() <- Student(:gone)", "q() <- age(:ann, 21)")] == [0, 1]
        project.edit_facts(add="Student(gone)")
        assert {fact.source for fact in project.facts("Student", containing="gone")} == {
            "data/extra.ttl",
            "facts/added.ttl",
        }
        assert answers(project, 'q() <- Student(?x), nickname(?x, "le nouveau"@fr), nickname(?x, "new")') == {()}


def test_a_stored_mapping_keeps_its_facts_its_axioms_and_its_findings(tmp_path):
    with Project.open(restored(Path(__file__).with_name("mapped-format-1"), tmp_path)) as project:
        assert (singles(project, "q(?x) <- Vehicle(?x)"), singles(project, "q(?x) <- Bus(?x)")) == ({"a"}, set())
        assert str(project.explain("Vehicle(a)")).count("cars.obda, line") == 2
        (info,) = project.mappings()
        assert (info.facts, info.changed, '"id" is NULL' in info.warnings[-1]) == (1, False, True)


def test_a_store_without_ordinals_gets_those_of_a_new_one(db, tmp_path):
    def dictionary(project):
        with project.reading() as reading:
            return reading.database, sorted(reading.connection.execute(schema.term.select()))

    (data := tmp_path / "values.ttl").write_text(turtle_text(f"[] :value {', '.join(VALUES)} ."), encoding="utf-8")
    with Project.temporary(data=data, db=db) as project:
        database, before = dictionary(project)
        with database.writing(Progress()) as connection:
            for column in ("family", "sort_key", "as_float", "as_double"):
                connection.exec_driver_sql(f"ALTER TABLE term DROP COLUMN {column}")
            write_meta(connection, schema_version="1")
        with Project.open(project.directory) as reopened:
            assert dictionary(reopened)[1] == before
