"""Several processes on one project."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support.texts import singles
from workbench import CancelledError, InputError, Progress, Project, UnfinishedError
from workbench.answering.engine import Engine
from workbench.formats.tables import TableOptions
from workbench.logic.axioms import Declaration
from workbench.logic.edits import Edit
from workbench.logic.expressions import Class
from workbench.project import fact_files, locks
from workbench.project.folder import new_folder
from workbench.project.settings import list_as, read_settings
from workbench.project.trust import is_trusted

STUDENTS = "q(?x) <- Student(?x)"

WORKER = """
import sys
from pathlib import Path
from workbench import Project
from workbench.project import trust

folder, me = Path(sys.argv[1]), sys.argv[2]
print(flush=True)
sys.stdin.read()
with Project.open(folder) as project:
    for name in (f"{me}{n}" for n in range(3)):
        project.edit([f"Class{name} SubClassOf Person"])
        project.edit_facts([f"Student(fact{name})"])
        (file := folder / f"{name}.csv").write_text(f"class,individual\\nStudent,row{name}\\n")
        project.import_files(file)
        trust.trust(name)
"""


@pytest.fixture
def folder(tmp_path):
    Project.create(tmp_path / "p", example="students").close()
    return tmp_path / "p"


def test_processes_that_work_at_once_lose_nothing(tmp_path, db):
    Project.create(folder := tmp_path / "p", example="students", db=db).close()
    shutil.rmtree(folder / ".winnow", ignore_errors=True)  # as in a fresh clone
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    workers = [subprocess.Popen([sys.executable, "-c", WORKER, folder, me], **pipes) for me in "abc"]
    for worker in workers:
        worker.stdout.readline()
    for worker in workers:
        worker.stdin.close()
    assert [worker.wait() for worker in workers] == [0, 0, 0]
    names = [f"{me}{n}" for me in "abc" for n in range(3)]
    assert {f"{name}.csv" for name in names} <= read_settings(folder).sources.keys()
    assert all(map(is_trusted, names))
    with Project.open(folder) as project:
        assert {f"Class{name} SubClassOf Person" for name in names} <= set(project.axioms())
        assert {kind + name for name in names for kind in ("fact", "row")} <= singles(project, STUDENTS)


def test_a_lock_ends_with_its_process(tmp_path, monkeypatch):
    script = """
import pathlib, sys
from workbench.project.locks import changing
with changing(pathlib.Path(sys.argv[1]), "ontology"):
    print(flush=True)
    sys.stdin.read()
"""
    monkeypatch.setattr(locks, "SECONDS_TO_WAIT", 0)
    with subprocess.Popen(
        [sys.executable, "-c", script, tmp_path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        other.stdout.readline()
        with (
            pytest.raises(UnfinishedError, match="Another process is changing the ontology"),
            locks.changing(tmp_path, "ontology"),
        ):
            pass
        (progress := Progress()).cancel()
        with pytest.raises(CancelledError), locks.changing(tmp_path, "ontology", progress):
            pass
        other.kill()
    with locks.changing(tmp_path, "ontology"):
        assert not locks.FileLock(tmp_path / "ontology.lock").take()


def test_a_failed_import_takes_back_only_its_own_entry(folder):
    before = list(read_settings(folder).sources)
    undo = list_as(folder, {"mine.csv": TableOptions(), before[0]: None})
    list_as(folder, {"theirs.csv": TableOptions()})
    undo()
    assert set(read_settings(folder).sources) == {*before, "theirs.csv"}


def test_facts_that_change_while_they_are_read_are_not_taken_for_the_earlier_ones(folder, monkeypatch):
    def read_after_an_edit(directory):
        monkeypatch.setattr(fact_files, "read_fact_edits", read)
        other.edit_facts(["Student(zoe)"])
        return read(directory)

    read = fact_files.read_fact_edits
    with Project.open(folder) as other:
        other.edit(["Dean SubClassOf Person"])
        other.status()
        monkeypatch.setattr(fact_files, "read_fact_edits", read_after_an_edit)
        with Project.open(folder) as project:
            (folder / "facts/added.ttl").unlink()
            assert "zoe" not in singles(project, STUDENTS)


def test_a_query_goes_on_when_another_process_completes_the_store_just_before(folder, monkeypatch):
    def overtaken(*arguments):
        monkeypatch.setattr(Engine, "reading", reading)
        other.edit_facts(["Student(zoe)"])
        other.status()
        return reading(*arguments)

    reading = Engine.reading
    with Project.open(folder) as project, Project.open(folder) as other:
        monkeypatch.setattr(Engine, "reading", overtaken)
        assert project.query(STUDENTS).count() == 6


def test_a_rebuilt_model_is_used_before_another_process_may_rebuild_it(folder, monkeypatch):
    def watched(*arguments):
        is_free.append((lock := locks.FileLock(folder / ".winnow/model.lock")).take())
        lock.release()
        return reading(*arguments)

    reading, is_free = Engine.reading, []
    with Project.open(folder) as project:
        project.edit(["Dean SubClassOf Person"])
        monkeypatch.setattr(Engine, "reading", watched)
        project.status()
        project.status()
    assert is_free == [True, False, True]  # the first look finds the model out of date


def test_a_model_that_is_merely_rebuilt_outdates_no_result(folder):
    (table := folder / "more.csv").write_text("class,individual\nStudent,fay\n")
    with Project.open(folder) as project, Project.open(folder) as other:
        other.document.apply(Edit((Declaration(Class("http://ex.org/Unsaved")),)))
        seen = [project.status().generation]
        for act, *arguments in ((other.status,), (other.import_files, table), (other.remove_sources, table)):
            act(*arguments)
            seen.append(project.status().generation)
    assert list(map(seen.index, seen)) == [0, 0, 2, 3]


def test_another_user_s_lock_is_heeded(tmp_path, monkeypatch):
    def open_for_reading_only(file, flags, *mode):
        if flags != os.O_RDONLY:
            raise PermissionError
        return open_(file, flags, *mode)

    open_ = os.open
    with locks.changing(tmp_path, "ontology"), monkeypatch.context() as patch:
        patch.setattr(os, "open", open_for_reading_only)
        assert not locks.FileLock(tmp_path / "ontology.lock").take()


def test_a_store_that_another_process_has_moved_is_not_answered_from(folder, tmp_path):
    with Project.open(folder) as project, Project.open(folder) as other:
        other.move_to(f"sqlite:///{tmp_path}/moved.db")
        assert len(singles(other, STUDENTS)) == 5
        for act in (lambda: project.query(STUDENTS), lambda: project.remove_sources(read_settings(folder).sources)):
            with pytest.raises(UnfinishedError, match=r"now in sqlite:///.*moved\.db.*Open the project again"):
                act()


def test_a_second_creator_leaves_the_first_one_s_folder_alone(tmp_path):
    with new_folder(tmp_path / "p"):
        with pytest.raises(InputError, match="in the way"):
            Project.create(tmp_path / "p", example="students")
        assert (tmp_path / "p/.winnow").is_dir()
