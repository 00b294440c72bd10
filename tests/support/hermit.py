"""HermiT, as a second opinion on consistency. `packaging/owlapi/fetch` gets it."""

import os
import subprocess
from pathlib import Path

import pytest

from workbench.formats.owl.functional_writer import render
from workbench.logic.names import Names

_FOLDER = Path(__file__).resolve().parents[2] / "packaging" / "owlapi"

needs_hermit = pytest.mark.skipif(
    not any(_FOLDER.glob("jars/*hermit*")) and not os.environ.get("CI"), reason="run packaging/owlapi/fetch for HermiT"
)


def functional_syntax(axioms):
    names = Names()
    return f"Ontology({' '.join(render(axiom, names) for axiom in axioms)})"


def are_consistent(knowledge_bases, seconds=2):
    """A verdict for each list of axioms, from one JVM. It is None where HermiT needs more than `seconds`."""
    command = ["java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", _FOLDER / "jars" / "*"]
    command += [_FOLDER / "Consistent.java", str(seconds * 1000)]
    lines = [functional_syntax(axioms) for axioms in knowledge_bases]
    done = subprocess.run(command, input="\n".join(lines), capture_output=True, encoding="utf-8")
    verdicts = done.stdout.splitlines()
    assert done.returncode == 0 and len(verdicts) == len(lines), done.stderr
    for verdict, line in zip(verdicts, lines, strict=True):
        assert verdict in ("true", "false") or "TimeOut" in verdict, f"{verdict}\n{line}"
    return [{"true": True, "false": False}.get(verdict) for verdict in verdicts]
