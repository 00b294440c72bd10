"""`winnow` and `winnow open`."""

from argparse import Namespace

from workbench.cli.arguments import make_parser
from workbench.cli.terminal import note
from workbench.errors import UnfinishedError
from workbench.gui.request import NoDisplayError, Request


def open_window(arguments: Namespace) -> None:
    request = Request(**{key: value for key, value in vars(arguments).items() if key != "command"})
    try:
        _run(request)
    except NoDisplayError as error:
        if request.run is None or request.screenshot is not None:
            raise UnfinishedError(f"{error} The other commands need no window: see `winnow --help`.") from None
        from workbench.cli.query import query

        note(f"{error} Answering in the terminal instead.\n")
        source = f"--project={request.project}" if request.project else f"--example={request.example}"
        query(
            make_parser().parse_args(
                ["query", source, *([f"--db={request.db}"] if request.db else []), "--", request.run]
            )
        )


def _run(request: Request) -> None:
    try:
        from workbench.gui.app import run
    except ImportError as error:
        raise NoDisplayError(f"The window needs a system library that is missing ({error}).") from None
    run(request)
