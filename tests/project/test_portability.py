"""What Windows and macOS do differently, as far as Linux can show it."""

import subprocess
import sys
import time
from pathlib import Path, PureWindowsPath
from unicodedata import normalize

import pytest

from tests.support.texts import ontology_text, singles
from tests.support.windows import refuse_open_files
from workbench import InputError, Project, TableOptions, UnfinishedError
from workbench.formats.catalog import local_path
from workbench.project.file_names import portable
from workbench.project.files import write_together
from workbench.project.finding import relative_name
from workbench.project.saved_queries import rename_query
from workbench.project.settings import read_settings
from workbench.store.databases import locate

STUDENTS = "q(?x) <- Student(?x)"


@pytest.fixture
def folder(tmp_path):
    Project.create(tmp_path / "Outils d'été", example="students").close()
    return tmp_path / "Outils d'été"


@pytest.fixture
def refused(monkeypatch):
    return refuse_open_files(monkeypatch)


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file() and ".winnow" not in file.parts}


def test_no_file_is_replaced_or_deleted_while_winnow_has_it_open(refused, tmp_path):
    (table := tmp_path / "more.csv").write_text("class,individual\nStudent,fay\nStudent\n")
    with Project.temporary(example="students") as project:
        project.import_files(table, options=TableOptions(skip_bad_rows=True))
        project.edit(["Tutor SubClassOf Person"])
        project.edit_facts(["Student(zoe)"])
        for name in ("a.csv", "a.xlsx", "a.csv"):
            project.export_result(project.query(STUDENTS), tmp_path / name)
        project.export(tmp_path / "facts.nt.gz", "inferred")
        project.move_to(f"sqlite:///{tmp_path}/moved.db")
        project.move_to("sqlite")
        assert {"fay", "zoe"} <= singles(project, STUDENTS)
    assert (refused, project.directory.exists()) == ([], False)


def test_a_file_that_is_held_for_a_moment_is_waited_for(refused, folder, monkeypatch):
    with Project.open(folder) as project, project.ontology_file.open("rb") as scanner:
        monkeypatch.setattr(time, "sleep", lambda _: len(refused) == 2 and scanner.close())
        project.edit(["Tutor SubClassOf Person"])
    assert (refused, b"Tutor" in project.ontology_file.read_bytes()) == (["students.ofn"] * 2, True)


def test_a_file_that_stays_open_elsewhere_is_named_and_kept(refused, folder):
    (file := folder / "answers.csv").write_text("old")
    before = contents(folder)
    with Project.open(folder) as project, file.open("rb"), pytest.raises(InputError, match="close it there") as raised:
        project.export_result(project.query(STUDENTS), file)
    assert (raised.value.file, contents(folder)) == (str(file), before)


@pytest.mark.parametrize("held", "abc")
def test_files_that_belong_together_change_together_or_not_at_all(refused, tmp_path, held):
    for name in "abc":
        (tmp_path / name).write_text(name)
    before = contents(tmp_path)
    with (tmp_path / held).open("rb"), pytest.raises(InputError):
        write_together({tmp_path / "a": b"1", tmp_path / "b": b"2", tmp_path / "c": None, tmp_path / "d": b"4"})
    assert contents(tmp_path) == before


def test_a_move_stands_even_if_the_old_store_cannot_be_deleted(refused, folder, tmp_path):
    with Project.open(folder) as project, (folder / ".winnow/store.sqlite").open("rb"):
        with pytest.raises(UnfinishedError, match="old store is left"):
            project.move_to(f"sqlite:///{tmp_path}/moved.db")
        assert (len(singles(project, STUDENTS)), read_settings(folder).db) == (5, project.db)


def test_a_read_only_file_is_not_replaced(folder):
    (folder / "students.ofn").chmod(0o444)
    with Project.open(folder) as project, pytest.raises(InputError, match=r"students\.ofn: The file is read-only"):
        project.edit(["Tutor SubClassOf Person"])


@pytest.mark.parametrize(
    ("name", "expected"),
    [("aux.csv", "aux_.csv"), ("COM1", "COM1_"), ("a:b?.", "a-b-"), ("..", "_"), ("console.été", "console.été")],
)
def test_names_that_winnow_makes_up_are_allowed_on_windows(name, expected):
    assert portable(name) == expected


def test_a_query_s_name_must_do_on_every_system(folder):
    with Project.open(folder) as project:
        for name, cause in (("Nul", "device"), ("con.x", "device"), ("Classmates", "letter case")):
            with pytest.raises(InputError, match=cause):
                project.save_query(name, STUDENTS)
        with pytest.raises(InputError, match="already"):
            rename_query(folder, "enrolled", "CLASSMATES")
        rename_query(folder, "classmates", "Classmates")
        assert {"Classmates", "enrolled"} <= project.saved_queries().keys()


def test_imports_whose_names_differ_only_in_case_get_folders_of_their_own(tmp_path):
    for name, text in {"top": "Import(<file:part.ofn>) Import(<file:PART.ofn>)", "part": "", "PART": ""}.items():
        (tmp_path / f"{name}.ofn").write_text(f"Ontology(<http://ex.org/{name}> {text})")
    with Project.create(tmp_path / "p", tmp_path / "top.ofn") as project:
        assert len({str(each.file).casefold() for each in project.imports() if each.file}) == 2


def test_a_project_from_macos_is_understood(folder):
    (folder / normalize("NFD", "élèves.csv")).write_text("class,individual\nStudent,fay\n")
    (folder / normalize("NFD", "queries/élèves.cq")).write_text(STUDENTS)
    (folder / "queries/._classmates.cq").write_bytes(b"\0\5\x16\7")
    with (folder / "winnow.toml").open("a", encoding="utf-8") as settings:
        settings.write('\n[[sources]]\npath = "élèves.csv"\n')
    with Project.open(folder) as project:
        assert ("fay" in singles(project, "élèves"), "._classmates" in project.saved_queries()) == (True, False)


def test_a_project_from_windows_is_understood_and_its_settings_keep_their_line_ends(folder, tmp_path):
    (folder / "more").mkdir()
    (folder / "more/a.csv").write_text("class,individual\nStudent,fay\n")
    with Project.open(folder) as project:
        project.edit_facts(["Student(zoe)"], ["Student(ann)"])
        expected = singles(project, STUDENTS) | {"fay"}
    with (folder / "winnow.toml").open("a", encoding="utf-8") as settings:
        settings.write("\n[[sources]]\npath = 'more\\a.csv'\n")
    for file, content in contents(folder).items():
        (copy := tmp_path / "clone" / file.relative_to(folder)).parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(b"\xef\xbb\xbf" + content.replace(b"\n", b"\r\n"))
    with Project.open(clone := tmp_path / "clone") as project:
        project.import_files(clone / "more/a.csv")
        assert (singles(project, STUDENTS), project.query("classmates").caveats) == (expected, [])
    text = (clone / "winnow.toml").read_bytes()
    assert (text.count(b"a.csv"), text.count(b"\n")) == (1, text.count(b"\r\n"))


def test_a_database_whose_name_is_no_text_is_refused():
    with pytest.raises(InputError, match="not valid text"):
        locate("sqlite:///lat\udce9n/x.db")


def test_a_drive_is_never_taken_for_a_folder(folder):
    for written in ("sqlite:///C:/Data/x.db", r"sqlite:///C:\Data\x.db"):
        assert str(locate(written)) == "sqlite:///C:/Data/x.db"
        with pytest.raises(InputError, match="Windows drive"):
            Project.open(folder, written)


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        *((f"file:{start}C:/a%20b/x.owl", Path("C:/a b/x.owl")) for start in ("/", "//", "///", "//localhost/")),
        (r"file:C:\x.owl", Path("C:/x.owl")),
        *((share, None) for share in ("file://server/share/x.owl", "file:////server/x.owl", r"file:\\server\x.owl")),
    ],
)
def test_a_file_address_may_have_a_drive_and_never_leads_to_a_share(address, expected):
    assert local_path(address) == expected


@pytest.mark.parametrize("file", ["D:/x.owl", "//server/share/x.owl"])
def test_a_file_on_another_drive_has_no_relative_name(file):
    assert relative_name(PureWindowsPath(file), PureWindowsPath("C:/p")) == file


def test_the_deepest_input_fits_in_half_of_the_stack_that_windows_gives_a_thread(tmp_path):
    script = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
from workbench import Project

def work():
    with Project.temporary(sys.argv[1]) as project:
        project.edit(["B SubClassOf A"])
        for syntax in ("ttl", "owl", "owx", "omn"):
            project.export(file := f"{sys.argv[1]}.{syntax}")
            Project.temporary(file).close()
        optionals = "{ ?x :p ?a OPTIONAL " * 45 + "{ ?x :p ?b }" + "}" * 45
        for query in (f"SELECT * {optionals}", "ASK { ?x :p ?a FILTER(?a" + " + ?a" * 95 + " > 1) }"):
            print(project.query(query).count())

threading.stack_size(1_000_000)
ThreadPoolExecutor().submit(work).result()
"""
    deep = f'SubClassOf(:A {"ObjectSomeValuesFrom(:r " * 98}:C{")" * 98}) DataPropertyAssertion(:p :a "1"^^xsd:integer)'
    (file := tmp_path / "deep.ofn").write_text(ontology_text(deep))
    done = subprocess.run([sys.executable, "-c", script, file], capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout, done.stderr) == (0, "1\n1\n", "")
