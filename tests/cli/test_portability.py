"""Locales and pipes."""

import errno
import io
import os
import subprocess
import sys
from contextlib import redirect_stdout

import pytest

from tests.support.texts import ontology_text
from workbench import Project

QUERY = ("query", "--example", "students", "classmates")


def test_no_file_is_read_or_written_in_the_locale_s_encoding(tmp_path):
    script = r"""
from workbench import Project
from workbench.cli.main import main

for command in (
    "new p --ontology o.ofn",
    "import -p p data.csv --skip-bad-rows",
    *(f"export -p p copy.{suffix}" for suffix in ("ttl", "owl", "owx", "omn")),
    *(f"query -p p q.cq --output out.{suffix}" for suffix in ("csv", "json", "xml", "xlsx")),
    "query -p p q.cq --format csv",
):
    assert main(command.split()) == 0
with Project.open("p") as project:
    project.edit(["\u0141 SubClassOf \xc9l\xe8ve"])
    project.edit_facts(["\u0141(\u017c)"])
    project.save_query("mine", "q(?x) <- \xc9l\xe8ve(?x)")
    assert project.query("mine").count() == 2
"""
    texts = {
        "o.ofn": ontology_text(""),
        "data.csv": "class,individual\nÉlève,Zoë\nÉlève\n",
        "q.cq": "q(?x) <- Élève(?x)",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-X", "warn_default_encoding", "-W", "error::EncodingWarning", "-c", script]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert (done.returncode, "Zoë\r\n".encode() in done.stdout) == (0, True), done.stderr
    assert "Zoë" in (tmp_path / "out.csv").read_text(encoding="utf-8")


def test_accents_in_names_and_arguments_hold_in_the_posix_locale(tmp_path):
    (folder := tmp_path / "Outils d'été").mkdir()
    (folder / "élèves.ofn").write_text(ontology_text("ClassAssertion(:Élève :Zoë)"), encoding="utf-8")
    command = [sys.executable, "-m", "workbench", "query", "--ontology", "élèves.ofn", "q(?x) <- Élève(?x)"]
    environment = os.environ | {"LC_ALL": "POSIX", "TMPDIR": str(folder)}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True)
    assert (done.returncode, "Zoë".encode() in done.stdout) == (0, True), done.stderr


@pytest.mark.parametrize("buffering", [1, 1 << 16])
def test_a_closed_pipe_is_no_failure_and_does_not_hide_a_conflict(winnow, tmp_path, buffering):
    (tmp_path / "o.ofn").write_text(ontology_text("ClassAssertion(owl:Nothing :a)"))
    for arguments, status in ((QUERY, 0), (("check", "--ontology", "o.ofn"), 1)):
        reader, writer = os.pipe()
        os.close(reader)
        with os.fdopen(writer, "w", buffering, encoding="utf-8") as pipe, redirect_stdout(pipe):
            assert winnow(*arguments, status=status).err == ""


def invalid(*_, **__):
    raise OSError(errno.EINVAL, "Invalid argument")


def test_windows_word_for_a_closed_pipe_is_told_from_other_invalid_arguments(winnow, tmp_path, monkeypatch):
    class ClosedPipe(io.StringIO):
        write = invalid

        def fileno(self):
            return file.fileno()

    with (tmp_path / "pipe").open("wb") as file, redirect_stdout(ClosedPipe()):
        assert winnow(*QUERY).err == ""
    monkeypatch.setattr(Project, "query", invalid)
    assert "Could not finish" in winnow(*QUERY, status=3).err
