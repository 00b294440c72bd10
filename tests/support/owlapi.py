"""The OWL API, as a second opinion on files. `packaging/owlapi/fetch` gets it."""

import os
import subprocess
from pathlib import Path

import pytest

_FOLDER = Path(__file__).resolve().parents[2] / "packaging" / "owlapi"

needs_owlapi = pytest.mark.skipif(
    not (_FOLDER / "jars").is_dir() and not os.environ.get("CI"), reason="run packaging/owlapi/fetch to get the OWL API"
)


def convert(pairs):
    """Each file to the next, in one JVM. It gives "ok" or an error for each pair."""
    command = ["java", "-XX:TieredStopAtLevel=1", "-Dfile.encoding=UTF-8", "-cp", _FOLDER / "jars" / "*"]
    lines = "".join(f"{source}\t{target}\n" for source, target in pairs)
    done = subprocess.run([*command, _FOLDER / "Convert.java"], input=lines, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()
