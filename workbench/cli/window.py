"""`winnow` and `winnow open`."""

import gc
from argparse import Namespace
from pathlib import Path

from workbench.bench.experiments import PARAMETERS, PROJECT
from workbench.cli.arguments import make_parser
from workbench.cli.terminal import note
from workbench.errors import InputError, UnfinishedError
from workbench.gui.request import NoDisplayError, Request


def open_window(arguments: Namespace) -> int | None:
    options = {key: value for key, value in vars(arguments).items() if key != "command"}
    if (why := options.get("why")) and options["run"] is None:
        raise InputError("--why explains a row of the query that --run names.")
    options["why"] = tuple(why or ())
    paths = tuple(options.pop("paths", ()))
    is_project = len(paths) == 1 and (Path(paths[0]).is_dir() or not Path(paths[0]).suffix)
    request = Request(project=paths[0], **options) if is_project else Request(files=paths, **options)
    needs_none = request.workspace == "benchmarks" and (request.run is None or request.run in PARAMETERS)
    if not (paths or request.example) and (request.db or ((request.run or request.workspace) and not needs_none)):
        raise InputError("There is nothing to open.", hint="Name a project, files, or an --example.")
    try:
        _run(request)
    except NoDisplayError as error:
        gc.enable()
        if request.run is None or request.screenshot is not None or request.files:
            raise UnfinishedError(f"{error} The other commands need no window: see `winnow --help`.") from None
        from workbench.cli.bench import bench
        from workbench.cli.query import query

        note(f"{error} Answering in the terminal instead.\n")
        source = f"--project={request.project}" if request.project else f"--example={request.example}"
        db = [f"--db={request.db}"] if request.db else []
        if request.experiment:
            return bench(make_parser().parse_args(["bench", request.run, *[source] * (request.run == PROJECT), *db]))
        query(make_parser().parse_args(["query", source, *db, "--", request.run]))
    return None


def _run(request: Request) -> None:
    gc.disable()  # the window collects for itself, and loading it makes no garbage
    try:
        from workbench.gui.app import run
    except ImportError as error:
        raise NoDisplayError(f"The window needs a system library that is missing ({error}).") from None
    run(request)
