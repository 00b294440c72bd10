"""`winnow check`."""

from argparse import Namespace

from workbench.cli.main import DONE, INCONSISTENT
from workbench.cli.reports import print_report
from workbench.cli.source import open_source
from workbench.cli.terminal import working


def check(arguments: Namespace) -> int:
    with open_source(arguments) as project, working() as progress:
        report = project.check(page=arguments.page, strategy=arguments.strategy, progress=progress)
    print_report(report, arguments.format)
    return DONE if report.consistent else INCONSISTENT
