"""Ontop, kept running."""

import os
import select
import shutil
import subprocess
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

import psycopg

from workbench.errors import InputError, UnfinishedError

_RUNNER = Path(__file__).resolve().parents[3] / "packaging" / "ontop"
_SECONDS_TO_START = 300


def must_be_installed() -> None:
    if not (shutil.which("java") and (_RUNNER / "jars" / "pom.xml").is_file()):
        raise InputError("Ontop is not installed.", hint="In a checkout of Winnow, run packaging/ontop/fetch.")


def as_options(settings: dict[str, str]) -> str:
    return " ".join(f"-c {name}={value}" for name, value in settings.items())


def jdbc(connection: psycopg.Connection[Any], settings: dict[str, str]) -> dict[str, str]:
    """The environment that takes Ontop to the same server by the same road."""
    info = connection.info
    host, parameters = info.host, {"options": as_options(settings)}
    if host.startswith("/"):
        parameters["socketFactory"] = "org.newsclub.net.unix.AFUNIXSocketFactory$FactoryArg"
        parameters["socketFactoryArg"], host = f"{host}/.s.PGSQL.{info.port}", "localhost"
    address = f"{f'[{host}]' if ':' in host else host}:{info.port}"
    url = f"jdbc:postgresql://{address}/{quote(info.dbname)}?{urlencode(parameters, quote_via=quote)}"
    return {"JDBC_URL": url, "JDBC_USER": info.user, "JDBC_PASSWORD": info.password}


class Ontop:
    """packaging/ontop/Answer.java, which keeps its own time. After a time-out it is started again."""

    def __init__(self, ontology: Path, mappings: Path, environment: dict[str, str], timeout: float) -> None:
        self.timeout = timeout
        self._command = ["java", "-cp", f"{_RUNNER}/jars/*", f"{_RUNNER}/Answer.java", str(ontology), str(mappings)]
        self._environment = os.environ | environment
        self._process: subprocess.Popen[str] | None = None

    def start(self) -> float:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(self._command, stdin=pipe, stdout=pipe, env=self._environment, text=True)
        return self._seconds(_SECONDS_TO_START)

    def run(self, query: str, answers: Path | None = None) -> float:
        """`query` is SPARQL on one line."""
        if self._process is None:
            self.start()
        assert self._process
        print(query, answers or "", sep="\t", file=self._process.stdin, flush=True)
        return self._seconds(self.timeout)

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.communicate()
            self._process = None

    def _seconds(self, timeout: float) -> float:
        assert self._process and self._process.stdout
        if not select.select([self._process.stdout], [], [], timeout)[0]:
            self.close()
            raise TimeoutError
        if not (line := self._process.stdout.readline()):
            raise UnfinishedError("Ontop has failed: see its message above.")
        return float(line)
