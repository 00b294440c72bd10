"""The strategy `summary` on UOBM: against Konclude on the data as it is, and against itself on renamed copies."""

import json
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from workbench.bench.measure import print_header, print_row
from workbench.bench.peers.konclude import Run, answers_of, command, must_be_embedded, read_results, run_process
from workbench.bench.peers.uobm_files import Files, original
from workbench.bench.peers.uobm_queries import QUERIES, as_class
from workbench.bench.peers.workload import Agreement, Answers, agreement
from workbench.logic.plurals import counted

TARGET = 3  # times Konclude's total, at most


class Figures(NamedTuple):
    seconds: float
    new: int  # answers that the Horn model lacks
    caveats: list[str]
    sizes: list[int] | None  # candidates, the summary's individuals and assertions, and rounds; None with no tableau


@dataclass(frozen=True)
class Side:
    run: Run
    loading: float
    figures: Mapping[str, Figures]
    answers: Mapping[str, Answers]

    def print(self, agreements: Mapping[str, Agreement], check: str) -> None:
        print_header("Query", "Answers", "New", "Candidates", "Summary", "Assertions", "Rounds", "Time", check)
        for name, each in self.figures.items():
            sizes = [f"{number:,}" for number in each.sizes] if each.sizes else [""] * 4
            counts = f"{len(self.answers[name]):,}", f"{each.new:,}"
            print_row([name, *counts, *sizes, f"{each.seconds:.2f} s", agreements[name]])
        print()
        for name, each in self.figures.items():
            if each.caveats:
                print(f"{name} may be incomplete: {' '.join(each.caveats)}\n")

    def times(self) -> Iterator[float]:
        yield from (self.loading, sum(each.seconds for each in self.figures.values()), self.run.seconds)


@dataclass(frozen=True)
class Comparison:
    files: Files
    konclude: Run
    one: Side
    with_konclude: dict[str, Agreement]
    missed: dict[str, int]  # by Konclude's query answering, though its consistency check confirms them
    many: Side | None
    with_one: dict[str, Agreement]  # once each answer has its original name again

    @property
    def agreements(self) -> dict[tuple[str, str], Agreement]:
        checks = {"konclude": self.with_konclude, "copies": self.with_one}
        return {(check, name): each for check, own in checks.items() for name, each in own.items()}

    def print(self) -> None:
        copies, theirs = len(self.files.copies), self.konclude
        print(f"{counted(self.files.facts, 'fact')}, and {counted(self.files.nominals, 'nominal')} replaced.\n")
        self.one.print(self.with_konclude, "As Konclude")
        for name, count in self.missed.items():
            print(f"Konclude missed {counted(count, 'answer')} to {name}, which its consistency check confirms.\n")
        if self.many:
            print(f"On {copies} copies:\n")
            self.many.print(self.with_one, "As on one")
        above, below = ("> ", "< ") if theirs.timed_out else ("", "")
        print_header("System", "Loading", "Queries", "Total", "Peak memory")
        print_row(["Konclude", "", "", f"{above}{theirs.seconds:.1f} s", f"{above}{theirs.megabytes:,.0f} MB"])
        for title, side in (("Winnow", self.one), (f"Winnow on {copies} copies", self.many)):
            if side:
                print_row([title, *(f"{each:.1f} s" for each in side.times()), f"{side.run.megabytes:,.0f} MB"])
        ratio = self.one.run.seconds / theirs.seconds
        print(f"\nWinnow takes {below}{ratio:.1f} times Konclude's total. The target is at most {TARGET}.")
        if self.many:
            loading, queries, total = (b / a for a, b in zip(self.one.times(), self.many.times(), strict=True))
            print(
                f"On {copies} copies it takes {total:.1f} times as long: {loading:.1f} for loading, and "
                f"{queries:.1f} for the queries. The target is at most {copies}."
            )


def compare(files: Files, db: str, runs: int, timeout: float) -> Comparison:
    must_be_embedded([db])
    queries, log = files.directory / "konclude.rq", files.directory / "log"
    queries.write_text("".join(f"{query}\n\n" for query in QUERIES.values()), encoding="utf-8")
    theirs: list[tuple[Run, Path]] = []
    ours: dict[int, list[tuple[Run, Path]]] = {1: [], len(files.copies): []}
    for number in range(runs):
        if not any(run.timed_out for run, _ in theirs):
            file = files.directory / f"konclude{number}.xml"
            theirs.append((run_process(command(files.for_konclude, queries, file), log, timeout), file))
        for copies, done in ours.items():
            (folder := files.directory / f"run{number}-of-{copies}").mkdir()
            winnow: list[str | Path] = [sys.executable, "-m", f"{__package__}.uobm_side", db, folder, files.ontology]
            done.append((run_process([*winnow, *files.copies[:copies]], log, None), folder))

    best, file = min(theirs)
    one, *many = (_side(*min(done)) for done in ours.values())
    with_konclude = {name: agreement(one.answers[name], rows) for name, rows in answers_of(best, file, QUERIES).items()}
    missed = {}
    for name, each in with_konclude.items():
        if each.only_ours and are_entailed(files, name, each.only_ours, timeout):
            missed[name], with_konclude[name] = len(each.only_ours), replace(each, only_ours=[])
    with_one = {
        name: agreement({tuple(map(original, row)) for row in rows}, one.answers[name])
        for side in many
        for name, rows in side.answers.items()
    }
    return Comparison(files, best, one, with_konclude, missed, many[0] if many else None, with_one)


def are_entailed(files: Files, name: str, rows: Answers, timeout: float) -> bool:
    """Whether Konclude refutes that one of them is no answer. Now and then its query answering loses some."""
    file, log = files.directory / "refutation.ofn", files.directory / "log"
    one = f"ObjectOneOf({' '.join(f'<{iri}>' for (iri,) in rows)})"
    denial = f"ClassAssertion(ObjectIntersectionOf({one} ObjectComplementOf({as_class(name)})) <urn:winnow:one>)"
    file.write_text(f"{files.for_konclude.read_text('utf-8').rstrip()[:-1]}{denial})", encoding="utf-8")
    run_process(["Konclude", "consistency", "-w", "AUTO", "-i", file], log, timeout)
    return "is inconsistent" in log.read_text("utf-8", "replace")


def _side(run: Run, folder: Path) -> Side:
    loading, figures = json.loads((folder / "figures.json").read_text("utf-8"))
    answers = {name: read_results(folder / f"{name}.xml")[0] for name in figures}
    return Side(run, loading, {name: Figures(*each) for name, each in figures.items()}, answers)
