import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.texts import ontology_text, singles
from workbench import CancelledError, InputError, Progress, Project, UnfinishedError
from workbench.project import settings

STUDENTS = "q(?x) <- Student(?x)"
EVERYONE = {"ann", "ben", "cho", "dev", "eva"}


@pytest.fixture
def folder(tmp_path, db):
    Project.create(tmp_path / "p", example="students", db=db).close()
    return tmp_path / "p"


def state(folder):
    """The project's files, and what its store says."""
    files = {file: file.read_bytes() for file in folder.rglob("*") if file.is_file() and ".winnow" not in file.parts}
    with Project.open(folder) as project:
        status = project.status()
        return files, status.size, status.sources, set(project.matches("classmates"))


def write(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def test_the_documented_script(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "university.owl", ontology_text("SubClassOf(:Student some(:takesCourse))"))
    write(tmp_path / "classes.csv", "class,individual\nStudent,ann\n")
    write(tmp_path / "properties.csv", "property,subject,object\ntakesCourse,bob,logic\n")
    with Project.create("demo", ontology="university.owl", db="sqlite") as project:
        project.import_files(["classes.csv", "properties.csv"])
        result = project.query("q(?x) <- Student(?x), takesCourse(?x, ?c)", strategy="auto")
        assert [[str(term) for term in row] for row in result] == [["http://ex.org/ann"]]
        assert (result.variables, result.count(), result.caveats) == (("x",), 1, [])
    assert (tmp_path / "demo/university.owl").read_bytes() == (tmp_path / "university.owl").read_bytes()


def test_importing_a_file_again_replaces_its_facts(folder, tmp_path):
    with Project.open(folder) as project:
        for name in ("fay", "gus"):
            summary = project.import_files(
                write(tmp_path / "more.csv", f"class,individual\nStudent,{name}\nStudent,ann\n")
            )
            assert list(summary.facts.values()) == [2]
            assert singles(project, STUDENTS) == EVERYONE | {name}
        with pytest.raises(InputError, match="fay"):
            project.query("q(?c) <- takesCourse(fay, ?c)")


def test_a_folder_is_imported_with_a_word_on_what_is_passed_over(tmp_path):
    (data := tmp_path / "data/deep").mkdir(parents=True)
    write(data / "A.csv", "individual\na\n")
    write(data.parent / "notes.txt", "not a table")
    with Project.temporary(data=[data.parent, data / "A.csv"]) as project:
        assert list(project.status().sources.values()) == [1]
        assert "passed over notes.txt" in project.warnings[0]


def test_an_edit_of_the_ontology_is_seen_at_once(folder):
    with Project.open(folder) as project:
        original = project.ontology_file.read_text()
        write(project.ontology_file, original.rstrip()[:-1] + "SubClassOf(:Person :Agent) ClassAssertion(:Agent :hal))")
        assert singles(project, "q(?x) <- Agent(?x)") == EVERYONE | {"hal"}
        write(project.ontology_file, original[:-20])
        with pytest.raises(InputError, match=r"students\.ofn, line"):
            project.query(STUDENTS)
        write(project.ontology_file, original)
        assert singles(project, "q(?x) <- owl:Thing(?x)") == EVERYONE | {"logic", "databases"}


def test_a_bad_file_undoes_the_whole_import(folder, tmp_path):
    before = state(folder)
    good = write(tmp_path / "good.csv", "class,individual\nStudent,fay\n")
    bad = write(tmp_path / "bad.csv", "class,individual\nStudent,gus\nStudent,hal,extra\n")
    with Project.open(folder) as project, pytest.raises(InputError, match=r"bad\.csv, line 3.*Nothing was imported"):
        project.import_files([good, bad])
    assert state(folder) == before


@pytest.mark.parametrize("stage", ["Importing", "Updating the model", "Saving"])
def test_a_cancelled_import_changes_nothing(folder, tmp_path, stage):
    before = state(folder)
    progress = Progress(lambda now, done, total: now == stage and progress.cancel())
    with Project.open(folder) as project, pytest.raises(CancelledError):
        project.import_files(write(tmp_path / "more.csv", "class,individual\nStudent,fay\n"), progress=progress)
    assert state(folder) == before


@pytest.mark.parametrize("stage", ["Importing", "Finding witnesses", "Saving"])
def test_a_killed_import_changes_nothing(folder, tmp_path, stage):
    before = state(folder)
    many = write(tmp_path / "many.csv", "class,individual\n" + "".join(f"Student,s{n}\n" for n in range(60_000)))
    script = f"""
import sys, time
from workbench import Progress, Project
def listen(stage, done, total):
    if stage == {stage!r} and (not total or done > total * 0.7):
        print("half-way", flush=True)
        time.sleep(60)
Project.open(sys.argv[1]).import_files(sys.argv[2:], progress=Progress(listen))
"""
    with subprocess.Popen([sys.executable, "-c", script, folder, many], stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "half-way\n"
        process.kill()
    assert state(folder) == before


def test_an_import_that_cannot_be_listed_is_not_stored(folder, tmp_path, monkeypatch):
    def disk_full(*_):
        raise UnfinishedError("No space left on device.")

    before = state(folder)
    monkeypatch.setattr(settings, "write_settings", disk_full)
    with Project.open(folder) as project, pytest.raises(UnfinishedError):
        project.import_files(write(tmp_path / "more.csv", "class,individual\nStudent,fay\n"))
    assert state(folder) == before


def test_a_failed_creation_leaves_nothing_and_replaces_nothing(tmp_path):
    with pytest.raises(InputError, match=r"broken\.ofn, line 3"):
        Project.create(tmp_path / "a/b", write(tmp_path / "broken.ofn", ontology_text("SubClassOf(:A)")))
    assert not (tmp_path / "a").exists()
    (tmp_path / "mine").mkdir()
    mine = write(tmp_path / "mine/students.ofn", "my work")
    with pytest.raises(InputError, match="in the way"):
        Project.create(tmp_path / "mine", example="students")
    assert (list(mine.parent.iterdir()), mine.read_text()) == ([mine], "my work")
    Project.create(tmp_path / "once").close()
    with pytest.raises(InputError, match="a project here already"):
        Project.create(tmp_path / "once")
    Project.open(tmp_path / "once").close()


def test_a_project_can_be_moved_or_cloned_without_its_store(tmp_path):
    with Project.create(tmp_path / "p", example="students") as project:
        project.import_files(outside := write(tmp_path / "more.csv", "class,individual\nStudent,fay\n"))
    outside.unlink()
    moved = shutil.move(tmp_path / "p", tmp_path / "Outils d'été")
    with Project.open(moved) as project:
        assert (project.query(STUDENTS).count(), project.query(STUDENTS).complete) == (6, True)
    assert (moved / ".winnow/.gitignore").read_text() == "*\n"
    shutil.rmtree(moved / ".winnow")
    with Project.open(moved) as project:
        assert singles(project, STUDENTS) == EVERYONE
        assert project.query(STUDENTS).caveats == [f"The source {outside} is not loaded: there is no such file."]


def test_settings_keep_comments_and_hold_no_password(tmp_path, postgres_url):
    with Project.create(tmp_path / "p", db=postgres_url.replace("engineer@", "engineer:s3cret@")) as project:
        settings = tmp_path / "p/winnow.toml"
        write(settings, "# ours\n" + settings.read_text())
        project.import_files(write(tmp_path / "p/A.csv", "individual\na\n"))
        assert "s3cret" not in settings.read_text() + project.db
    assert settings.read_text().startswith("# ours\nformat = 1\n")
    assert 'path = "A.csv"' in settings.read_text()


def test_someone_elses_server_is_contacted_only_once_named(tmp_path, postgres_url, monkeypatch):
    Project.create(tmp_path / "p", example="students", db=postgres_url).close()
    monkeypatch.setenv("WINNOW_CONFIG_DIR", str(tmp_path / "another-user"))
    with pytest.raises(InputError, match="name it once with --db"):
        Project.open(tmp_path / "p")
    for db in ("sqlite", postgres_url, None):
        with Project.open(tmp_path / "p", db) as project:
            assert singles(project, STUDENTS) == EVERYONE


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 99", "line 1: The project has format 99"),
        ("unique_names = true", 'unique_names = "yes"', 'line 5: "unique_names" must be true or false'),
        ("unique_names = true", "unique_names = ", "line 5"),
        ('id = "', 'id = "x; DROP ', 'line 7: "id" must be'),
        ("students.ofn", "gone.ofn", "gone.ofn: There is no such file"),
    ],
)
def test_bad_settings_are_named(tmp_path, old, new, message):
    Project.create(tmp_path, example="students").close()
    write(tmp_path / "winnow.toml", (tmp_path / "winnow.toml").read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        Project.open(tmp_path)


def test_a_query_is_a_file_a_saved_name_or_text(tmp_path):
    with Project.temporary(example="students") as project:
        assert project.save_query("all of them", STUDENTS).name == "all of them.cq"
        file = write(tmp_path / "q.rq", "SELECT * { ?x a :Student }")
        assert [project.query(query).count() for query in ("all of them", file, str(file), STUDENTS + " " * 9000)] == [
            5
        ] * 4
        with pytest.raises(InputError, match='Did you mean "classmates"'):
            project.query("classmate")
        with pytest.raises(InputError, match="cannot name a query"):
            project.save_query("../outside", STUDENTS)


def test_two_openings_and_several_threads_see_one_project(folder, tmp_path):
    with Project.open(folder) as one, Project.open(folder) as other, ThreadPoolExecutor(4) as threads:
        assert other.query(STUDENTS).count() == 5
        imported = threads.submit(one.import_files, write(tmp_path / "more.csv", "class,individual\nStudent,fay\n"))
        counts = set(threads.map(lambda _: len(list(other.query("classmates", "filter"))), range(20)))
        imported.result()
        assert counts <= {7, 8}
        assert other.query(STUDENTS).count() == 6
