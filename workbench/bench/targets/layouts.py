"""Completion and the eleven queries under each table layout."""

import sys
from time import perf_counter

from workbench.bench.measure import fastest, print_header, print_row
from workbench.progress import Progress
from workbench.project.project import Project
from workbench.store.layout import Layout

LAYOUTS = {
    "large predicates apart (used)": Layout(),
    "a table for every predicate": Layout(min_rows=0, max_tables=sys.maxsize),
    "two shared tables": Layout(max_tables=0),
}


def compare_layouts(project: Project) -> None:
    print_header("Layout", "Completion", "11 queries", "Worst query against the first layout")
    backing = project._backing
    baseline: dict[str, tuple[int, float]] = {}
    for title, layout in LAYOUTS.items():
        start = perf_counter()
        backing.engine(Progress()).load([], Progress(), afresh=layout)
        completion = perf_counter() - start
        results = {name: fastest(project, name, "auto")[0] for name in project.saved_queries()}
        baseline = baseline or {name: (result.count(), result.seconds) for name, result in results.items()}
        if any(result.count() != baseline[name][0] for name, result in results.items()):
            raise AssertionError(f"{title} gives other answers")
        ratio, worst = max((result.seconds / baseline[name][1], name) for name, result in results.items())
        total = sum(result.seconds for result in results.values())
        print_row([title, f"{completion:.1f} s", f"{total:.2f} s", f"{ratio:.1f}× ({worst})" if ratio != 1 else ""])
