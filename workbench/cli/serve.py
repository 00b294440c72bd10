"""`winnow serve`."""

import time
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress

from workbench.answering.result import Result
from workbench.cli.source import open_source
from workbench.cli.terminal import cancelled_by_signals, note, note_caveats
from workbench.endpoint.addresses import listen
from workbench.endpoint.options import Options, origin
from workbench.endpoint.server import Endpoint
from workbench.progress import Progress

_MAX_CAVEATS_REMEMBERED = 10_000


def serve(arguments: Namespace) -> None:
    options = Options(
        arguments.timeout,
        arguments.max_rows,
        arguments.strategy,
        arguments.semantics,
        arguments.ground,
        cors=frozenset(map(origin, arguments.cors)),
    )
    with (
        listen(arguments.host, arguments.port) as listener,  # first, since loading may take minutes
        open_source(arguments) as project,
        cancelled_by_signals(Progress()) as progress,
        Endpoint(project, listener, arguments.host, options, _noting_new_caveats()) as endpoint,
    ):
        for warning in endpoint.warnings:
            note(f"Warning: {warning}")
        if options.semantics == "certain" and not project.status(progress=progress).consistent:
            note("Warning: The data is inconsistent, so queries are refused. Mend it, or pass --semantics iar.")
        note("Answering SPARQL queries. Ctrl+C stops.")
        print(endpoint.url, flush=True)
        while not progress.cancelled:
            time.sleep(0.1)  # on Windows, no signal ends a wait for a lock
    note("Stopped.")


def _noting_new_caveats() -> Callable[[Result], None]:
    """Few clients show a response's headers, so whoever runs the endpoint is told too."""
    told: set[str] = set()

    def watch(result: Result) -> None:
        if len(told) > _MAX_CAVEATS_REMEMBERED:
            told.clear()
        new = [caveat for caveat in result.caveats if caveat not in told]
        told.update(new)
        with suppress(OSError):  # the terminal may be gone
            note_caveats("A result may be incomplete", new)

    return watch
