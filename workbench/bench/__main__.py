"""The measurements in docs/performance.md. This is for maintainers, and no part of the public interface."""

import argparse
from functools import partial

from workbench.bench.measure import generated
from workbench.bench.targets.changes import compare_changes
from workbench.bench.targets.conflicts import compare_conflicts
from workbench.bench.targets.horn import compare_horn
from workbench.bench.targets.joins import compare_joins
from workbench.bench.targets.layouts import compare_layouts
from workbench.bench.targets.loading import compare_loading

parser = argparse.ArgumentParser(prog="python -m workbench.bench", description=__doc__)
parser.add_argument("experiments", nargs="+", choices=("joins", "loading", "changes", "horn", "layouts", "conflicts"))
parser.add_argument("--universities", type=int, default=10)
parser.add_argument("--db", default="sqlite")
arguments = parser.parse_args()
experiments = {
    "joins": compare_joins,
    "loading": partial(compare_loading, db=arguments.db),
    "changes": compare_changes,
    "horn": compare_horn,
    "layouts": compare_layouts,
    "conflicts": partial(compare_conflicts, db=arguments.db),
}

with generated(arguments.universities, arguments.db) as project:
    for name in arguments.experiments:
        experiments[name](project)  # type: ignore[operator]
        print()
