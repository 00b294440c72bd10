"""The measurements in docs/performance.md. This is for maintainers, and no part of the public interface."""

import argparse

from workbench.bench.layouts import compare_layouts
from workbench.bench.measure import generated
from workbench.bench.strategies import compare_strategies

parser = argparse.ArgumentParser(prog="python -m workbench.bench", description=__doc__)
parser.add_argument("experiment", choices=("layouts", "strategies"))
parser.add_argument("--universities", type=int, default=10)
parser.add_argument("--db", default="sqlite")
arguments = parser.parse_args()

with generated(arguments.universities, arguments.db) as project:
    if arguments.experiment == "layouts":
        compare_layouts(project)
    else:
        compare_strategies(project, arguments.universities)
