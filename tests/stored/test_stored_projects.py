"""Projects as each format stored them. Their data files are left out, so every fact must come from the store."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.texts import answers, singles
from workbench import Project


@pytest.mark.parametrize("stored", sorted(Path(__file__).parent.glob("format-*")), ids=lambda path: path.name)
@pytest.mark.parametrize("edit", ["", "\n"], ids=["as stored", "completed again"])
def test_a_stored_project_opens_whole(stored, edit, tmp_path):
    folder = shutil.copytree(stored, tmp_path / "p")
    (folder / ".winnow").mkdir()
    with closing(sqlite3.connect(folder / ".winnow/store.sqlite")) as store:
        store.executescript((folder / "store.sql").read_text(encoding="utf-8"))
    with (folder / "students.ofn").open("a") as ontology:
        ontology.write(edit)
    with Project.open(folder) as project:
        assert sum(project.status().sources.values()) == 14
        assert (len(answers(project, "classmates")), project.query("classmates").complete) == (8, True)
        assert singles(project, "q(?x) <- age(?x, 30)") == {"eva"}
        assert [project.query(query).count() for query in ("q() <- Student(:gone)", "q() <- age(:ann, 21)")] == [0, 1]
        project.edit_facts(add="Student(gone)")
        assert {fact.source for fact in project.facts("Student", containing="gone")} == {
            "data/extra.ttl",
            "facts/added.ttl",
        }
        assert answers(project, 'q() <- Student(?x), nickname(?x, "le nouveau"@fr), nickname(?x, "new")') == {()}
