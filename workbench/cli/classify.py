"""`winnow classify`."""

import sys
from argparse import Namespace

from workbench.cli.reports import print_report
from workbench.cli.source import open_source
from workbench.cli.terminal import note, note_caveats, working


def classify(arguments: Namespace) -> None:
    with open_source(arguments, lazily=True) as project, working() as progress:
        hierarchy = project.hierarchy(timeout=arguments.timeout, progress=progress)
    print_report(hierarchy, arguments.format)
    sys.stdout.flush()
    note(f"{hierarchy.summary}.")
    note_caveats("The hierarchy may be incomplete", hierarchy.caveats, "`--format json` lists them all.")
