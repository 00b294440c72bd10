"""`winnow testbase`."""

import json
import sys
from argparse import Namespace

from workbench.cli.source import open_source
from workbench.cli.terminal import note, note_caveats, printable, working
from workbench.errors import CancelledError, InputError
from workbench.measuring.built_in import DEFAULT, built_in
from workbench.measuring.command import CommandSystem
from workbench.measuring.running import measure
from workbench.measuring.sparql_endpoint import EndpointSystem
from workbench.measuring.systems import System
from workbench.project.testbase_files import described


def testbase(arguments: Namespace) -> None:
    systems = _systems(arguments)
    with open_source(arguments, lazily=True) as project, working() as progress:
        chosen = {"kind": arguments.base, "depth": arguments.depth, "max_aboxes": arguments.max_aboxes}
        base = project.testbase(arguments.query, **chosen, progress=progress)
        if arguments.out is not None:
            base.export(arguments.out, progress=progress)
        found = measure(base, systems, separately=arguments.separately, progress=progress) if systems else None
    if arguments.format == "json":
        print(
            json.dumps(
                described(base) | ({"systems": found.described()} if found else {}), ensure_ascii=False, indent=2
            )
        )
    else:
        print(printable(str(found or base)))
    sys.stdout.flush()
    if arguments.out is not None:
        note(f"Wrote the base to {arguments.out}.")
    note_caveats("A system that passes may still miss answers", base.caveats, "`--format json` lists them all.")


def _systems(arguments: Namespace) -> list[System]:
    systems = list(map(built_in, dict.fromkeys([*DEFAULT * arguments.measure, *arguments.system])))
    if arguments.outside is not None:
        systems.append(CommandSystem(arguments.outside))
    if arguments.endpoint is not None:
        systems.append(endpoint := EndpointSystem(arguments.endpoint, arguments.update))
        endpoint.confirmed = arguments.yes or _is_confirmed(endpoint)
    elif arguments.update is not None:
        raise InputError("--update goes with --endpoint.")
    return systems


def _is_confirmed(endpoint: EndpointSystem) -> bool:
    if not sys.stdin or not sys.stdin.isatty():
        raise InputError(endpoint.warning, hint="Pass --yes to confirm that.")
    print(printable(f"{endpoint.warning}\nGo on? [y/N] "), end="", file=sys.stderr, flush=True)
    if sys.stdin.readline().strip().lower() not in ("y", "yes"):
        raise CancelledError("Nothing was sent.")
    return True
