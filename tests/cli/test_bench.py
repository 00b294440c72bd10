import csv
import os
import signal
import subprocess
import sys
import tempfile
from itertools import islice

from sqlalchemy import true

from workbench.answering import sql
from workbench.bench.lubm_data import Generator
from workbench.bench.timing import Stopwatch


def test_each_data_set_is_generated_once_for_all_databases(winnow, tmp_path, monkeypatch, qapp):
    made, university = [], Generator.university
    monkeypatch.setattr(Generator, "university", lambda *args: made.append(1) or islice(university(*args), 2_000))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    options = "--universities 1 --subclasses 9,5 --query q2 --query req4 --db sqlite --db sqlite:///other.db -o out"
    output = winnow("bench", "subclasses", *options.split())
    assert output.err.startswith("The answers agree: 4 comparisons")
    for title in ("1 university, 5% incomplete", "Figure 5", "Figure 6", "Growth from 5 subclasses to 9 subclasses"):
        assert title in output.out
    assert (len(made), [each.name for each in tmp_path.iterdir()]) == (2, ["out"])
    ends = ["-growth.csv", "-matches.csv", "-sizes.csv", "-times.csv", ".png", ".svg"]
    assert sorted(file.name for file in (tmp_path / "out").iterdir()) == [f"subclasses{end}" for end in ends]
    rows = csv.DictReader((tmp_path / "out/subclasses-sizes.csv").read_text().splitlines())
    assert [row["subclasses"] for row in rows] == ["5", "5", "9", "9"]


def test_pictures_need_no_display(tmp_path):
    environment = {k: v for k, v in os.environ.items() if k not in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY")}
    command = [sys.executable, "-m", "workbench", "bench", "project", "--example", "students", "--out", tmp_path]
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "project.png").read_bytes().startswith(b"\x89PNG")


def test_a_disagreement_exits_with_3(winnow, monkeypatch):
    arguments = "bench", "project", "--example", "students", "--query", "classmates", "--format", "csv"
    assert [row["answers"] for row in csv.DictReader(winnow(*arguments).out.splitlines())] == ["7", "7"]
    monkeypatch.setattr(sql, "verdict", lambda *_: true())  # a filter that lets everything pass
    output = winnow(*arguments, status=3)
    assert "classmates: the answers differ: 7 from auto on sqlite; 13 from filter on sqlite." in output.err
    assert [row["agree"] for row in csv.DictReader(output.out.splitlines())] == ["false", "false"]


def test_after_ctrl_c_what_was_measured_is_printed_and_written(winnow, tmp_path, monkeypatch, qapp):
    time = Stopwatch.time

    def interrupted(self, query, question):
        if query == "enrolled":
            assert "classmates" in (tmp_path / "out/project-times.csv").read_text()  # in case it is killed
            signal.raise_signal(signal.SIGINT)
        return time(self, query, question)

    monkeypatch.setattr(Stopwatch, "time", interrupted)
    output = winnow("bench", "project", "--example", "students", "-o", "out", status=3)
    assert "classmates" in output.out and "enrolled" not in output.out and output.err.endswith("Cancelled.\n")


def test_a_database_that_is_down_is_recorded_without_its_password(winnow, tmp_path):
    down = f"postgresql://me:secret@/work?host={tmp_path}"
    output = winnow("bench", "project", "--example", "students", "--db", down, "--db", "sqlite", status=3)
    assert "Data could not be loaded into postgresql" in output.err and "classmates" in output.out
    assert "secret" not in output.out + output.err


def test_bad_input_is_refused_before_the_work(winnow, tmp_path):
    (tmp_path / "file").touch()
    winnow("new", "empty")
    for arguments, message in {
        "universities --universities 1,two": '--universities: "1,two" is not a number',
        "universities --out file": "file: This is not a folder.",
        "project -p empty": "no saved queries",
        "project -p nowhere": "no such folder",
    }.items():
        assert message in winnow("bench", *arguments.split(), status=2).err
