"""The options of `winnow bench`."""

import argparse

from workbench.bench.experiments import DEFAULT_RUNS, DEFAULT_STRATEGIES, DEFAULT_TIMEOUT, EXPERIMENTS, PROJECT
from workbench.cli.query_options import seconds

_EXIT_STATUS = "Exit status: 0 done, 1 the data is inconsistent, 2 bad input, 3 answers differ or it could not finish."


def add_bench_options(parser: argparse.ArgumentParser, db_help: str) -> None:
    experiments = parser.add_subparsers(dest="experiment", metavar="EXPERIMENT", required=True)
    for name, experiment in EXPERIMENTS.items():
        description = f"{experiment.title}. Checks that the strategies and databases give the same answers."
        each = experiments.add_parser(
            name, help=experiment.summary, description=description, epilog=_EXIT_STATUS, allow_abbrev=False
        )
        if name == PROJECT:
            which = each.add_mutually_exclusive_group(required=True)
            which.add_argument(
                "-p", "--project", metavar="DIR", help="other databases than its own get a temporary copy"
            )
            which.add_argument("--example", metavar="NAME")
        else:
            _add_generator_options(each, name)
        _add_common_options(each, db_help)


def _add_generator_options(parser: argparse.ArgumentParser, varied: str) -> None:
    experiment = EXPERIMENTS[varied]
    for name, metavar in (("universities", "N"), ("incompleteness", "PERCENT"), ("subclasses", "M")):
        quick, full = (",".join(map(str, settings[name])) for settings in (experiment.quick, experiment.full))
        usual = f"default {quick}" + (f"; with --full, {full}" if full != quick else "")
        parser.add_argument(f"--{name}", metavar=metavar + ",..." * (name == varied), help=usual)
    parser.add_argument("--full", action="store_true", help="the paper's sizes: it can take hours")
    parser.add_argument("--seed", metavar="S", type=int, default=0)


def _add_common_options(parser: argparse.ArgumentParser, db_help: str) -> None:
    add, usual = parser.add_argument, " and ".join(DEFAULT_STRATEGIES)
    add("--db", metavar="URL", action="append", help=f"{db_help}; may be repeated")
    add(
        "--strategy",
        metavar="S",
        action="append",
        help=f"may be repeated (default {usual}; auto alone over virtual mappings)",
    )
    add("--query", metavar="NAME", action="append", help="only this one; may be repeated")
    add("--runs", metavar="N", type=int, default=DEFAULT_RUNS, help="the best counts (default %(default)s)")
    add("--timeout", metavar="SECONDS", type=seconds, default=DEFAULT_TIMEOUT, help="of each run (default %(default)g)")
    add("--no-matches", action="store_true", help="do not count the genuine and spurious matches")
    add("--format", choices=("table", "csv"), default="table", help="csv prints the times only")
    add("-o", "--out", metavar="DIR", help="write the tables as CSV and the chart as SVG and PNG")
