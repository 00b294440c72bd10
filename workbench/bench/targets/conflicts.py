"""The tolerant semantics against the same queries on clean data, and the time to a first explanation."""

from collections.abc import Callable
from functools import partial
from random import Random
from timeit import timeit

from workbench.bench.measure import best_seconds, print_header, print_row
from workbench.logic.names import local_name
from workbench.project.project import Project

_DISJOINT = (("Student", "Professor"), ("Course", "Publication"), ("Organization", "Person"))
_SHARE = 0.01
_TOLERANT = ("iar", "ar", "brave")


def compare_conflicts(project: Project, db: str) -> None:
    project.edit([f"{one} DisjointWith {other}" for one, other in _DISJOINT])
    with Project.temporary(project.ontology_file, [source.file for source in project.sources()], db) as spoilt:
        individuals = _spoil(spoilt)
        queries = project.saved_queries()
        finding = timeit(spoilt.conflicts, number=1)
        preparing = timeit(partial(spoilt.query, "q() <- Student(?x)", semantics="iar"), number=1)
        print(f"{individuals:,} individuals are in {spoilt.conflicts().count():,} conflicts.")
        print(f"Once after each change: finding them {finding:.2f} s, and setting them aside {preparing:.2f} s.\n")
        print_header("Query", "Sure", "Likely", "Possible", "Clean", *_TOLERANT, "Why", "Why, in doubt", "Why not")
        totals = [0.0] * (1 + len(_TOLERANT))
        for name, file in queries.items():
            result = spoilt.query(file, semantics="brave")
            # Each is asked once, as a user would.
            rows = [*result.rows(0, 1), *result.rows(-1)]
            asked: list[Callable[[], object]] = [partial(spoilt.why, file, row, semantics="brave") for row in rows]
            asked += [partial(project.why_not, file, (*rows[0][:-1], "nobody"))] if rows else []
            explaining = [f"{timeit(ask, number=1) * 1000:,.0f} ms" for ask in asked] or [""] * 3
            runs = [partial(spoilt.query, file, semantics=semantics) for semantics in _TOLERANT]
            times = best_seconds([partial(project.query, file), *runs], 3)
            totals = [total + seconds for total, seconds in zip(totals, times, strict=True)]
            counts = (f"{count:,}" for count in result.marks.values())
            print_row([name, *counts, *(f"{seconds * 1000:,.0f} ms" for seconds in times), *explaining])
        ratios = (f"{total * 1000:,.0f} ms = {total / totals[0]:.2f}" for total in totals)
        print_row(["All", "", "", "", *ratios, "", "", ""])


def _spoil(project: Project) -> int:
    """Puts one individual in a hundred, of whatever kind, into a class that excludes one of its own."""
    excluded: dict[str, str] = {}
    for one, other in (way for pair in _DISJOINT for way in (pair, pair[::-1])):
        for (term,) in project.query(f"q(?x) <- {one}(?x)"):
            excluded.setdefault(local_name(str(term)), other)
    chosen = Random(0).sample(sorted(excluded), round(_SHARE * project.status().size.individuals))
    (file := project.directory / "mistakes.csv").write_text(
        "class,individual\n" + "".join(f"{excluded[name]},{name}\n" for name in chosen), encoding="utf-8"
    )
    project.import_files(file)
    return len(chosen)
