"""Installed outside the checkout, Winnow finds its examples."""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_runs_an_example(tmp_path, source):
    if source == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT, cwd=tmp_path)
        (requirement,) = tmp_path.glob("winnow_workbench-*.whl")
    elif (ROOT / ".git").exists():
        requirement = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is no git checkout")
    venv.create(home := tmp_path / "env")
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    python, winnow = Path(paths["scripts"], "python"), Path(paths["scripts"], "winnow")
    # Borrow this environment's libraries. Its own .pth files, which lead to the checkout, are not read.
    Path(paths["purelib"], "libraries.pth").write_text(sysconfig.get_path("purelib"))
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--ignore-installed",
        requirement,
        cwd=tmp_path,
    )
    assert str(home) in run(python, "-c", "import workbench; print(workbench.__file__)", cwd=tmp_path)
    assert run(winnow, "query", "--example", "students", "classmates", "--count", cwd=tmp_path) == "7\n"
