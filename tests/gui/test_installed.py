"""What an installed copy is asked to do: open a double-clicked file, and check itself."""

import subprocess
import sys

import pytest
from PySide6.QtWidgets import QPlainTextEdit

from tests.support.texts import ontology_text
from workbench.project.settings import read_settings


def test_a_double_click_on_a_project_s_file_or_its_ontology_opens_the_project(launch, folder):
    for name in ("winnow.toml", read_settings(folder).ontology):
        user = launch().open(files=(str(folder / name),))
        assert user.context.project.directory == folder


def test_a_double_click_on_a_lone_ontology_opens_a_copy(user, tmp_path):
    (file := tmp_path / "Café.ofn").write_text(ontology_text("SubClassOf(:Café :Shop)"), encoding="utf-8")
    project = user.open(files=(str(file),)).context.project
    assert project.ontology_file != file and any("Shop" in axiom for axiom in project.axioms())


@pytest.mark.parametrize("name", ["gone.ttl", "gone"])
def test_a_file_that_is_gone_is_named(tmp_path, name):
    command = [sys.executable, "-m", "workbench", "open", tmp_path / name, "--screenshot", tmp_path / "w.png"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and name in done.stderr and "Traceback" not in done.stderr


def test_the_help_menu_checks_the_installation(user):
    user.menu("Check the installation")
    report = user.dialog().findChild(QPlainTextEdit).toPlainText()
    assert "ok      diagrams" in report and "ok      answers on SQLite" in report and "ok      the SPARQL" in report
    assert report.endswith("checks passed.")


def test_the_window_starts_without_the_libraries_that_it_needs_only_later():
    code = "import sys; from workbench.gui import app; app.try_window(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "PySide6" in loaded and not {"networkx", "psycopg", "chardet", "xlsxwriter", "rich"}.intersection(loaded)
    assert "waitress" not in loaded and "werkzeug" not in loaded
