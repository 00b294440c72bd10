"""Winnow and Ontop take turns on one PostgreSQL server."""

import os
import secrets
import select
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import Any
from urllib.parse import quote, urlencode

import psycopg

from workbench.bench.measure import print_header, print_row
from workbench.bench.peers import relational
from workbench.bench.peers.workload import Agreement, Answers, Workload, agreement, sparql
from workbench.errors import InputError, UnfinishedError
from workbench.project.project import Project

TARGET = 3

_RUNNER = Path(__file__).resolve().parents[3] / "packaging" / "ontop"
_SECONDS_TO_START = 300
_WARM_UPS_PER_RUN = 5
_SECONDS_OF_WARM_UP = 5  # for one query: a slow one spends its time in the database, and not in the JVM


def must_be_installed() -> None:
    if not (shutil.which("java") and (_RUNNER / "jars" / "pom.xml").is_file()):
        raise InputError("Ontop is not installed.", hint="In a checkout of Winnow, run packaging/ontop/fetch.")


@dataclass(frozen=True)
class Times:
    """In seconds. All but `first` are the best of the runs."""

    ids: float
    decoded: float
    ontop: float
    first: float  # Ontop's, with its translation of the query
    timed_out: bool  # then Ontop's are lower bounds


@dataclass(frozen=True)
class Comparison:
    agreements: dict[str, Agreement]
    times: dict[str, Times]
    loading: float
    starting: float

    def print(self) -> None:
        titles = "Ontop, first run", "Ontop", "Winnow", "Ratio", "Winnow, ids only", "Ratio"
        print_header("Query", "Answers", "The same", *titles)
        for name, times in self.times.items():
            bound, agreed = "> " if times.timed_out else "", self.agreements[name]
            cells = [f"{bound}{seconds * 1000:,.1f} ms" for seconds in (times.first, times.ontop)]
            for seconds in (times.decoded, times.ids):
                cells += [f"{seconds * 1000:,.1f} ms", f"{bound}{times.ontop / seconds:,.2f}"]
            print_row([name, f"{agreed.count:,}", agreed, *cells])
        print()
        self._print_ratio("To the last IRI", {name: t.ontop / t.decoded for name, t in self.times.items()})
        self._print_ratio("With Winnow's ids only", {name: t.ontop / t.ids for name, t in self.times.items()})
        print(f"The target is {TARGET} to the last IRI, and slower on none.")
        print(f"Winnow loads and completes in {self.loading:.1f} s. Ontop starts in {self.starting:.1f} s.")

    def _print_ratio(self, title: str, ratios: dict[str, float]) -> None:
        bound = "over " if any(times.timed_out for times in self.times.values()) else ""
        slower = ", ".join(name for name, ratio in ratios.items() if ratio < 1) or "none"
        mean = geometric_mean(ratios.values())
        print(f"{title}: {bound}{mean:.2f} times as fast in geometric mean, and slower on {slower}.")


def compare(workload: Workload, db: str, runs: int, timeout: float) -> Comparison:
    if not db.startswith("postgresql://"):
        raise InputError("Ontop is compared on PostgreSQL.", hint="Give --db postgresql://USER@HOST/DATABASE.")
    with ExitStack() as stack:
        start = perf_counter()
        project = stack.enter_context(Project.temporary(workload.ontology, workload.data, db))
        loading = perf_counter() - start
        connection = stack.enter_context(psycopg.connect(db, autocommit=True))
        schema = stack.enter_context(_own_schema(connection))
        iris = relational.load(connection, workload.assertions())
        (mappings := workload.directory / "university.obda").write_text(relational.mappings(schema), encoding="utf-8")
        # The server gives up too, so that a query that has timed out does not slow the next.
        settings = _settings(project) | {"search_path": schema, "statement_timeout": str(int(timeout * 1000) + 500)}
        ontop = stack.enter_context(closing(_Ontop(workload.ontology, mappings, _jdbc(connection, settings), timeout)))
        starting = ontop.start()

        agreements, firsts = {}, {}
        for name, rule in workload.queries.items():
            theirs: Answers | None = None
            with suppress(TimeoutError):
                firsts[name] = ontop.run(rule, file := workload.directory / "answers.tsv")
                theirs = [tuple(iris[iri] for iri in row.split("\t")) for row in file.read_text("utf-8").splitlines()]
            agreements[name] = agreement(list(project.query(rule)), theirs)
        del iris, theirs
        times = {name: _race(project, ontop, rule, runs, firsts.get(name)) for name, rule in workload.queries.items()}
    return Comparison(agreements, times, loading, starting)


def _race(project: Project, ontop: "_Ontop", rule: str, runs: int, first: float | None) -> Times:
    ours, theirs = [], []
    if first is not None:
        deadline = perf_counter() + _SECONDS_OF_WARM_UP
        with suppress(TimeoutError):
            for _ in range(runs * _WARM_UPS_PER_RUN):
                if perf_counter() + first < deadline:
                    ontop.run(rule)
    for _ in range(runs):
        ours.append(_run_winnow(project, rule))
        if first is not None:
            with suppress(TimeoutError):
                theirs.append(ontop.run(rule))
    ids, decoded = map(min, zip(*ours, strict=True))
    if first is None:
        return Times(ids, decoded, ontop.timeout, ontop.timeout, timed_out=True)
    return Times(ids, decoded, min([first, *theirs]), first, timed_out=False)


def _run_winnow(project: Project, rule: str) -> tuple[float, float]:
    """The seconds up to the last id, and up to the last IRI."""
    start = perf_counter()
    result = project.query(rule)
    ids = perf_counter() - start
    _rows = list(result)  # kept, as Ontop's are, until the clock is read
    return ids, perf_counter() - start


@contextmanager
def _own_schema(connection: psycopg.Connection[Any]) -> Iterator[str]:
    schema = f"winnow_peer_{secrets.token_hex(6)}"
    connection.execute(f"CREATE SCHEMA {schema}; SET search_path = {schema}")
    try:
        yield schema
    finally:
        connection.execute(f"DROP SCHEMA {schema} CASCADE")


def _settings(project: Project) -> dict[str, str]:
    """Those that Winnow gives its own connections."""
    with project.reading() as reading:
        sql = "SELECT name, setting FROM pg_settings WHERE source = 'session' AND name !~ '^transaction_'"
        return {row.name: row.setting for row in reading.connection.exec_driver_sql(sql)}


def _jdbc(connection: psycopg.Connection[Any], settings: dict[str, str]) -> dict[str, str]:
    """The environment that takes Ontop to the same server by the same road."""
    info = connection.info
    host, parameters = info.host, {"options": " ".join(f"-c {name}={value}" for name, value in settings.items())}
    if host.startswith("/"):
        parameters["socketFactory"] = "org.newsclub.net.unix.AFUNIXSocketFactory$FactoryArg"
        parameters["socketFactoryArg"], host = f"{host}/.s.PGSQL.{info.port}", "localhost"
    address = f"{f'[{host}]' if ':' in host else host}:{info.port}"
    url = f"jdbc:postgresql://{address}/{quote(info.dbname)}?{urlencode(parameters, quote_via=quote)}"
    return {"JDBC_URL": url, "JDBC_USER": info.user, "JDBC_PASSWORD": info.password}


class _Ontop:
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

    def run(self, rule: str, answers: Path | None = None) -> float:
        if self._process is None:
            self.start()
        assert self._process
        print(sparql(rule), answers or "", sep="\t", file=self._process.stdin, flush=True)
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
