"""Winnow and Ontop take turns on one PostgreSQL server."""

import secrets
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import psycopg
from sqlalchemy import make_url

from workbench.bench.measure import print_header, print_row
from workbench.bench.peers import relational
from workbench.bench.peers.ontop_process import Ontop, as_options, jdbc, must_be_installed
from workbench.bench.peers.workload import Agreement, Answers, Workload, agreement, sparql
from workbench.errors import InputError
from workbench.project.project import Project

__all__ = ["compare", "must_be_installed"]

TARGET = 3

_WARM_UPS_PER_RUN = 5
_SECONDS_OF_WARM_UP = 5  # for one query: a slow one spends its time in the database, and not in the JVM


@dataclass(frozen=True)
class Times:
    """In seconds. All but the first runs are the best of the runs."""

    ids: float
    decoded: float
    virtual: float
    virtual_first: float
    ontop: float
    first: float  # Ontop's, with its translation of the query
    timed_out: bool  # then Ontop's are lower bounds


@dataclass(frozen=True)
class Comparison:
    agreements: dict[str, Agreement]  # of the store, and under `NAME, virtual` of virtual mode
    times: dict[str, Times]
    loading: float
    starting: float
    starting_virtual: float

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
        print(f"Winnow loads and completes in {self.loading:.1f} s. Ontop starts in {self.starting:.1f} s.\n")
        print_header("Query", "The same", "Ontop, first run", "Virtual, first run", "Ontop", "Virtual", "Ratio")
        rows = {name: (t.first, t.virtual_first, t.ontop, t.virtual) for name, t in self.times.items()}
        for name, own in (*rows.items(), ("All", tuple(map(sum, zip(*rows.values(), strict=True))))):
            cells = [f"{each * 1000:,.1f} ms" for each in own]
            print_row([name, self.agreements.get(f"{name}, virtual", ""), *cells, f"{own[2] / own[3]:,.2f}"])
        print(f"\nThe target for virtual mode is a ratio of 1 over all. It starts in {self.starting_virtual:.1f} s.")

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
        ontop = stack.enter_context(closing(Ontop(workload.ontology, mappings, jdbc(connection, settings), timeout)))
        starting = ontop.start()

        start, source = perf_counter(), make_url(db).update_query_dict({"options": as_options(settings)})
        address = source.render_as_string(hide_password=False)
        virtual = stack.enter_context(Project.temporary(workload.ontology, mapping=mappings, source_db=address))
        virtual.status()  # it checks consistency, which Ontop does not
        starting_virtual = perf_counter() - start

        agreements, firsts, own_firsts = {}, {}, {}
        for name, rule in workload.queries.items():
            theirs: Answers | None = None
            with suppress(TimeoutError):
                firsts[name] = ontop.run(sparql(rule), file := workload.directory / "answers.tsv")
                theirs = [tuple(iris[iri] for iri in row.split("\t")) for row in file.read_text("utf-8").splitlines()]
            agreements[name] = agreement(list(project.query(rule)), theirs)
            own_firsts[name] = _run_winnow(virtual, rule)[1]
            ours = [tuple(iris[str(iri)] for iri in row) for row in virtual.query(rule)]
            agreements[f"{name}, virtual"] = agreement(ours, theirs)
        del iris, theirs, ours
        times = {
            name: _race((project, virtual), ontop, rule, runs, firsts.get(name), own_firsts[name])
            for name, rule in workload.queries.items()
        }
    return Comparison(agreements, times, loading, starting, starting_virtual)


def _race(
    projects: tuple[Project, Project], ontop: Ontop, rule: str, runs: int, first: float | None, own_first: float
) -> Times:
    """The second project is the virtual one."""
    ours, virtual, theirs = [], [own_first], []
    if first is not None:
        deadline = perf_counter() + _SECONDS_OF_WARM_UP
        with suppress(TimeoutError):
            for _ in range(runs * _WARM_UPS_PER_RUN):
                if perf_counter() + first < deadline:
                    ontop.run(sparql(rule))
    for _ in range(runs):
        ours.append(_run_winnow(projects[0], rule))
        virtual.append(_run_winnow(projects[1], rule)[1])
        if first is not None:
            with suppress(TimeoutError):
                theirs.append(ontop.run(sparql(rule)))
    ids, decoded = map(min, zip(*ours, strict=True))
    if first is None:
        return Times(ids, decoded, min(virtual), own_first, ontop.timeout, ontop.timeout, timed_out=True)
    return Times(ids, decoded, min(virtual), own_first, min([first, *theirs]), first, timed_out=False)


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
