"""`winnow rewrite`."""

import sys
from argparse import Namespace

from workbench.cli.source import open_source
from workbench.cli.terminal import note, note_caveats, printable, working


def rewrite(arguments: Namespace) -> None:
    with open_source(arguments) as project, working() as progress:
        found = project.rewrite(
            arguments.query, arguments.strategy, raw=arguments.raw, timeout=arguments.timeout, progress=progress
        )
    print(found.size if arguments.count else printable(str(found)))
    sys.stdout.flush()
    for warning in found.warnings:
        note(f"Warning: {warning}")
    if not arguments.count:
        note(found.summary)
    note_caveats("The rewriting may be incomplete", found.caveats)
