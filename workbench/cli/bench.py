"""`winnow bench`."""

import sys
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from workbench.bench.experiments import PARAMETERS, PROJECT, read_numbers
from workbench.bench.results import Benchmark
from workbench.bench.running import benchmark
from workbench.bench.setups import address
from workbench.bench.tables import verdict
from workbench.cli.main import DONE, UNFINISHED
from workbench.cli.terminal import note, printable, working
from workbench.errors import WinnowError
from workbench.progress import Progress
from workbench.project.files import file_errors
from workbench.project.project import Project
from workbench.project.settings import FILE_NAME, read_settings
from workbench.project.trust import is_trusted


def bench(arguments: Namespace) -> int:
    out = None if arguments.out is None else Path(arguments.out)
    latest: list[Benchmark] = []

    def watch(found: Benchmark) -> None:
        if out and not latest:  # a wrong place is refused before the work
            found.check_place(out, found.files())
            with file_errors(out):
                out.mkdir(parents=True, exist_ok=True)
        elif out and found.records.timings:
            found.export(out)  # a run of hours leaves what it has, even if it is killed
        latest[:] = [found]

    try:
        with working() as progress, ExitStack() as stack:
            is_own = arguments.experiment == PROJECT
            found = benchmark(
                stack.enter_context(_project(arguments, progress)) if is_own else arguments.experiment,
                db=arguments.db,
                strategies=arguments.strategy,
                queries=arguments.query,
                runs=arguments.runs,
                timeout=arguments.timeout,
                matches=not arguments.no_matches,
                progress=progress,
                watch=watch,
                **({} if is_own else _generator_settings(arguments)),
            )
    except WinnowError:
        if latest and latest[0].records.timings:
            _report(latest[0], arguments.format, out)
        raise
    _report(found, arguments.format, out)
    is_loaded = not any(each.problem for each in found.records.data_sets)
    is_timed = not all(each.problem for each in found.records.timings)
    return DONE if found.agree and is_loaded and is_timed else UNFINISHED


def _generator_settings(arguments: Namespace) -> dict[str, Any]:
    texts = {name: text for name in PARAMETERS if (text := getattr(arguments, name)) is not None}
    numbers = {name: read_numbers(text, f"--{name}") for name, text in texts.items()}
    return {**numbers, "full": arguments.full, "seed": arguments.seed}


def _project(arguments: Namespace, progress: Progress) -> Project:
    if arguments.example is not None:
        return Project.temporary(example=arguments.example, progress=progress)
    path = Path(arguments.project)
    own = address(read_settings(path.parent if path.name == FILE_NAME else path).db)
    # As with the other commands, --db vouches for the project's server and gives its password, or does without it.
    named = {address(db): db for db in arguments.db or ()}
    instead = named.get("sqlite") if ":" in own and not is_trusted(own) else None
    project = Project.open(path, named.get(own, instead), progress=progress)
    for warning in project.warnings:
        note(f"Warning: {warning}")
    return project


def _report(found: Benchmark, format_: str, out: Path | None) -> None:
    # The files come first: the reader of the tables may leave early.
    written = found.write(out, found.files() | _picture(found)) if out else []
    sys.stdout.write(found.csv("times") if format_ == "csv" else printable(found.tables()) + "\n\n")
    sys.stdout.flush()
    for line in [*found.notes, verdict(found.records)]:
        note(line)
    if written:
        note(f"Wrote {', '.join(file.name for file in written)} in {out}.")


def _picture(found: Benchmark) -> dict[str, bytes]:
    try:
        from workbench.gui.benchmarks.pictures import png_file
    except ImportError as error:
        note(f"Warning: the chart is written as SVG only. PNG needs a system library that is missing ({error}).")
        return {}
    return png_file(found)
