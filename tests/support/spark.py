"""A real Spark cluster on loopback, and a way to lose it that spares the tests a restart."""

import json
import os
import socket
import subprocess
import sys
import threading
from collections import Counter
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import make_url

SCRIPT = Path(__file__).resolve().parents[2] / "packaging/spark-cluster"


class Cluster(NamedTuple):
    url: str
    folder: Path

    def tasks_by_worker(self):
        """From the driver's event log. A worker has a folder for each executor that it has started."""
        workers = {path.name: path.parts[-3] for path in self.folder.glob("worker-*/app-*/*")}
        (log,) = (self.folder / "events").glob("app-*")
        with log.open(encoding="utf-8") as lines:
            ended = [json.loads(line) for line in lines if '"SparkListenerTaskEnd"' in line[:40] and line[-1] == "\n"]
        done = (task["Task Info"] for task in ended if task["Task End Reason"]["Reason"] == "Success")
        return Counter(workers[task["Executor ID"]] for task in done)


@contextmanager
def running(folder):
    def run(verb):
        environment = {**os.environ, "PYTHON": sys.executable}
        done = subprocess.run([SCRIPT, verb, folder], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    try:
        yield Cluster(run("start"), folder)
    finally:
        run("stop")


class Relay:
    """Passes bytes between its own `url` and the cluster, unless it is cut."""

    def __init__(self, url):
        self._listener, self._port = socket.create_server(("127.0.0.1", 0)), make_url(url).port
        self.url = make_url(url).set(port=self._listener.getsockname()[1]).render_as_string()
        self._open, self._is_cut = [], False
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        self._is_cut = True
        while self._open:
            with self._open.pop() as end, suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def mend(self):
        self._is_cut = False

    def close(self):
        self.cut()
        with self._listener, suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        with suppress(OSError):
            while near := self._listener.accept()[0]:
                if self._is_cut:
                    near.close()
                    continue
                self._open += [near, far := socket.create_connection(("127.0.0.1", self._port))]
                for ends in ((near, far), (far, near)):
                    ends[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._pass, args=ends, daemon=True).start()

    def _pass(self, source, target):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                target.sendall(data)
