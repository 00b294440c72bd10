import os
import subprocess
import sys

import pytest

import workbench
from tests.support.postgres import schemas


def doctor(*arguments, **environment):
    command = [sys.executable, "-m", "workbench", "doctor", *arguments]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)


def test_it_tries_the_parsers_the_window_and_a_server_and_leaves_nothing_there(postgres_url):
    before = schemas(postgres_url)
    done = doctor("--db", postgres_url)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    for line in ("ontologies in OBO", "answers on SQLite", "answers on the server", "Qt plugin platforms/qxcb"):
        assert f"\nok      {line}" in done.stdout
    assert f"Winnow     {workbench.__version__}" in done.stdout and "pyside6-essentials 6." in done.stdout.lower()
    assert schemas(postgres_url) == before


@pytest.mark.parametrize(
    ("library", "failed", "passed"),
    [("xlsxwriter", "results and workbooks", "charts"), ("PySide6", "the window", "answers on SQLite")],
)
def test_a_broken_library_is_named_and_the_rest_is_still_tried(tmp_path, library, failed, passed):
    (tmp_path / f"{library}.py").write_text("raise ImportError('libfoo.so is missing')")
    done = doctor(PYTHONPATH=os.pathsep.join([str(tmp_path), *sys.path]))
    assert done.returncode == 3, done.stderr
    assert f"FAILED  {failed}: ImportError: libfoo.so is missing" in done.stdout
    assert f"ok      {passed}" in done.stdout
    assert failed in done.stdout.splitlines()[-1]


@pytest.mark.skipif(sys.platform != "linux", reason="it hides the fonts through fontconfig")
def test_the_letters_of_an_icon_font_do_not_pass_for_a_font(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    code = "from workbench.gui import app, doctor; app.try_window(); print(*doctor.window_trials(), sep='\\n')"
    environment = os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, env=environment)
    assert "FAILED  fonts: No font has" in done.stdout


def test_a_server_that_is_down_fails_one_trial_and_its_password_is_not_shown(tmp_path):
    diagnosis = workbench.diagnose(f"postgresql://ann:secret@/work?host={tmp_path}")
    assert [trial.name for trial in diagnosis.trials if not trial.passed] == ["answers on the server"]
    assert not diagnosis.passed and "secret" not in str(diagnosis)


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_load_no_library(option):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "workbench", option], capture_output=True, text=True
    )
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}
    assert done.returncode == 0 and "argparse" in loaded
    assert not loaded & {
        "PySide6",
        "pyqtgraph",
        "rdflib",
        "pyoxigraph",
        "pyhornedowl",
        "sqlalchemy",
        "numpy",
        "networkx",
    }
