"""Runs one command, and turns its failure into a message and an exit status."""

import io
import sys
from collections.abc import Sequence
from importlib import import_module

from workbench.cli.arguments import make_parser
from workbench.cli.terminal import note, reader_has_left
from workbench.errors import InconsistentError, InputError, WinnowError

DONE, INCONSISTENT, BAD_INPUT, UNFINISHED, DIFFERENT = 0, 1, 2, 3, 4

# Each command's module and function, imported only when it runs.
_COMMANDS = {
    None: ("window", "open_window"),
    "open": ("window", "open_window"),
    "new": ("projects", "new"),
    "import": ("importing", "import_"),
    "facts": ("data", "facts"),
    "sources": ("data", "sources"),
    "mapping": ("mappings", "mapping"),
    "move": ("data", "move"),
    "edit": ("edit", "edit"),
    "imports": ("imports", "imports"),
    "export": ("export", "export"),
    "generate": ("projects", "generate_"),
    "bench": ("bench", "bench"),
    "query": ("query", "query"),
    "check": ("check", "check"),
    "classify": ("classify", "classify"),
    "explain": ("explain", "explain"),
    "rewrite": ("rewrite", "rewrite"),
    "serve": ("serve", "serve"),
    "test": ("regressions", "test"),
    "testbase": ("testbase", "testbase"),
    "doctor": ("doctor", "doctor"),
}


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # The W3C result formats are UTF-8 and fix their own line ends, whatever the locale says.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
    arguments = make_parser().parse_args(argv)
    module, function = _COMMANDS[arguments.command]
    status: int | None = None
    try:
        status = getattr(import_module(f"workbench.cli.{module}"), function)(arguments)
        sys.stdout.flush()
    except WinnowError as error:
        note(str(error))
        return (
            INCONSISTENT
            if isinstance(error, InconsistentError)
            else BAD_INPUT
            if isinstance(error, InputError)
            else UNFINISHED
        )
    except KeyboardInterrupt:
        note("Cancelled.")
        return UNFINISHED
    except (OSError, MemoryError) as error:
        if not reader_has_left(error):
            note(f"Could not finish: {str(error) or 'out of memory'}.")
            return UNFINISHED
    return status or DONE
