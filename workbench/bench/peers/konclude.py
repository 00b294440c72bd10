"""Winnow and Konclude, each in a fresh process, from files to files of answers."""

import os
import shutil
import subprocess
import sys
import threading
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter
from xml.etree import ElementTree

from workbench.bench.measure import print_header, print_row
from workbench.bench.peers.workload import Agreement, Answers, Workload, agreement, sparql
from workbench.errors import InputError, UnfinishedError

TARGETS = {"sqlite": 6, "duckdb": 15}
MEMORY_TARGET = 10

_RESULTS = "{http://www.w3.org/2005/sparql-results#}"


def must_be_installed() -> None:
    if not shutil.which("Konclude"):
        raise InputError("Konclude is not on the PATH.", hint="On Debian, run: apt-get install konclude")


def must_be_embedded(dbs: Sequence[str]) -> None:
    if unknown := set(dbs) - TARGETS.keys():
        raise InputError(f"Only {' and '.join(TARGETS)} run in the process that is measured, not {min(unknown)}.")


@dataclass(frozen=True, order=True)
class Run:
    timed_out: bool  # then the others are lower bounds
    seconds: float
    megabytes: float  # the peak of resident memory


@dataclass(frozen=True)
class Comparison:
    agreements: dict[tuple[str, str], Agreement]  # by database and query
    konclude: Run
    winnow: dict[str, Run]

    def print(self) -> None:
        print_header("Query", "Answers", *(f"The same on {db}" for db in self.winnow))
        for name in dict.fromkeys(name for _, name in self.agreements):
            agreed = [self.agreements[db, name] for db in self.winnow]
            print_row([name, f"{agreed[0].count:,}", *agreed])
        print()
        theirs, bound = self.konclude, "> " if self.konclude.timed_out else ""
        print_header("System", "Time", "Ratio", "Target", "Peak memory", "Ratio", "Target")
        print_row(["Konclude", f"{bound}{theirs.seconds:.1f} s", "", "", f"{bound}{theirs.megabytes:,.0f} MB", "", ""])
        for db, ours in self.winnow.items():
            time = f"{ours.seconds:.1f} s", f"{bound}{theirs.seconds / ours.seconds:.1f}", TARGETS.get(db, "")
            memory = f"{ours.megabytes:,.0f} MB", f"{bound}{theirs.megabytes / ours.megabytes:.1f}", MEMORY_TARGET
            print_row([f"Winnow on {db}", *time, *memory])


def compare(workload: Workload, dbs: Sequence[str], runs: int, timeout: float) -> Comparison:
    must_be_embedded(dbs)
    directory = workload.directory
    output, log = directory / "konclude.xml", directory / "log"
    konclude = command(*_write_for_konclude(workload), output)
    files = {(db, name): directory / f"{db}-{name}.cq" for db in dbs for name in workload.queries}
    for (_, name), file in files.items():
        file.write_text(workload.queries[name], encoding="utf-8")

    ours: dict[str, list[Run]] = {db: [] for db in dbs}
    theirs: list[Run] = []
    for _ in range(runs):
        for db in dbs:
            arguments = [workload.ontology, *workload.data, *(files[db, name] for name in workload.queries)]
            ours[db].append(run_process([sys.executable, "-m", f"{__package__}.from_files", db, *arguments], log, None))
        if not any(run.timed_out for run in theirs):
            theirs.append(run_process(konclude, log, timeout))
            if not theirs[-1].timed_out:
                output.replace(output.with_suffix(".srx"))

    # Only now: a child's peak memory starts from its parent's.
    best = min(theirs)
    answers = answers_of(best, output.with_suffix(".srx"), workload.queries)
    agreements = {
        (db, name): agreement(read_results(file.with_suffix(".xml"))[0], answers[name])
        for (db, name), file in files.items()
    }
    return Comparison(agreements, best, {db: min(each) for db, each in ours.items()})


def command(ontology: Path, queries: Path, output: Path) -> list[str | Path]:
    return ["Konclude", "sparqlfile", "-w", "AUTO", "-i", ontology, "-s", queries, "-o", output]


def answers_of(run: Run, output: Path, queries: Collection[str]) -> dict[str, Answers | None]:
    """Konclude's, by query. They are not known if it was stopped."""
    results = [None] * len(queries) if run.timed_out else read_results(output)
    if len(results) != len(queries):
        raise UnfinishedError(f"Konclude has answered {len(results)} of {len(queries)} queries.")
    return dict(zip(queries, results, strict=True))


def _write_for_konclude(workload: Workload) -> tuple[Path, Path]:
    """The facts join the ontology in functional syntax, which Konclude reads natively."""
    ontology, queries = workload.directory / "konclude.ofn", workload.directory / "konclude.rq"
    with ontology.open("w", encoding="utf-8") as file:
        file.write(workload.ontology.read_text("utf-8").rstrip().removesuffix(")"))
        for assertion in workload.assertions():
            file.write(f"{'Class' if len(assertion) == 2 else 'ObjectProperty'}Assertion(:{' :'.join(assertion)})\n")
        file.write(")\n")
    queries.write_text("".join(f"{sparql(rule)}\n\n" for rule in workload.queries.values()), encoding="utf-8")
    return ontology, queries


def run_process(command: Sequence[str | Path], log: Path, timeout: float | None) -> Run:
    if sys.platform == "win32":
        raise UnfinishedError("Peak memory is measured on Linux and macOS only.")
    start = perf_counter()
    with log.open("wb") as file, subprocess.Popen(command, stdout=file, stderr=file) as process:
        timer = threading.Timer(timeout or threading.TIMEOUT_MAX, process.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = perf_counter() - start
        finally:
            timer.cancel()
            process.kill()
    timed_out = bool(status) and timeout is not None and seconds >= timeout
    if status and not timed_out:
        code, said = os.waitstatus_to_exitcode(status), log.read_text("utf-8", "replace")[-2000:]
        raise UnfinishedError(f"{command[0]} has failed with status {code}:\n{said}")
    return Run(timed_out, seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def read_results(file: Path) -> list[Answers]:
    """Konclude writes one document after another into its file."""
    results: list[Answers] = []
    for document in file.read_bytes().split(b"<?xml")[1:]:
        root = ElementTree.fromstring(b"<?xml" + document)
        variables = [variable.get("name") for variable in root.iter(f"{_RESULTS}variable")]
        rows = ({binding.get("name"): binding[0].text for binding in row} for row in root.iter(f"{_RESULTS}result"))
        results.append([tuple(row[variable] for variable in sorted(variables, key=str)) for row in rows])
    return results
