import signal
import socket
import subprocess
import sys

import pytest

from tests.support.endpoints import THINGS, ask
from tests.support.texts import ontology_text, turtle_text


@pytest.mark.skipif(sys.platform == "win32", reason="it sends signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_it_serves_until_a_signal_and_leaves_nothing(tmp_path, monkeypatch, stop):
    (tmp_path / "o.ofn").write_text(ontology_text("SubClassOf(:C ObjectUnionOf(:D some(:p))) DisjointClasses(:A :B)"))
    (tmp_path / "d.ttl").write_text(turtle_text(f":a :p :b . :c a :A, :B . {THINGS}"))
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    options = ["--ontology", tmp_path / "o.ofn", "--data", tmp_path / "d.ttl", "--port", "0", "--max-rows", "5"]
    command = [sys.executable, "-m", "workbench", "serve", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().strip()
            for _ in range(2):
                assert ask(url, "SELECT * { ?x :p ?y }", semantics="iar").rows == [("a", "b")]
            assert "limit of 5 rows" in ask(url, "SELECT * { ?x a :T }", semantics="iar").text
            server.send_signal(stop)
            notes = server.communicate(timeout=60)[1]
        finally:
            server.kill()
    assert server.returncode == 0 and notes.endswith("Stopped.\n") and not any(temporary.iterdir())
    assert "data is inconsistent" in notes and notes.count("SubClassOf(:C") == 1


def test_a_taken_port_is_reported_before_anything_is_loaded(winnow):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        error = winnow("serve", "--ontology", "absent.owl", "--port", taken.getsockname()[1], status=3).err
    assert "another program is using it" in error
