"""An outside system as a command, which is run once for each query."""

import os
import shlex
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile
from time import monotonic

from workbench.errors import InputError, UnfinishedError
from workbench.formats.queries.writer import sparql_text
from workbench.logic.fact_edits import Statement
from workbench.logic.queries import Query
from workbench.measuring.replies import parsed_rows
from workbench.measuring.systems import Answering, Schema, System, as_files
from workbench.progress import Progress
from workbench.reasoning.testing.units import Row

SECONDS = 600
_HINT = "Write {ontology}, {data} and {query} where it takes the files, or {all} for the first two as one."


class CommandSystem(System):
    """It gets Turtle files and a SPARQL file, and prints the result in one of SPARQL's formats. No shell reads it."""

    def __init__(self, command: str | Sequence[str], name: str | None = None) -> None:
        try:
            self._words = _words(command) if isinstance(command, str) else [os.fspath(word) for word in command]
        except ValueError as error:
            raise InputError(f"The command cannot be read: {str(error).lower()}.") from None
        text = " ".join(self._words)
        if "{query}" not in text or not ("{data}" in text or "{all}" in text):
            raise InputError("The command is not given the query and the data.", hint=_HINT)
        self.name = name or Path(self._words[0]).stem

    @contextmanager
    def loaded(self, schema: Schema, facts: Sequence[Statement], progress: Progress) -> Iterator[Answering]:
        with as_files(schema, facts) as (ontology, data):
            files = {
                "ontology": ontology,
                "data": data,
                "all": data.with_stem("all"),
                "query": data.with_name("query.rq"),
            }
            files["all"].write_bytes(ontology.read_bytes() + data.read_bytes())
            words = self._words
            for key, file in files.items():
                words = [word.replace(f"{{{key}}}", str(file)) for word in words]

            def answers(query: Query) -> set[Row]:
                files["query"].write_text(f"{sparql_text(query)}\n", encoding="utf-8")
                try:
                    return parsed_rows(output := self._run(words, progress), query)
                except ValueError as error:
                    start = output[:200].decode(errors="replace").strip()
                    raise UnfinishedError(f"What {self.name} printed is no SPARQL result: {error}.\n{start}") from None

            yield answers

    def _run(self, words: list[str], progress: Progress) -> bytes:
        with TemporaryFile() as out, TemporaryFile() as errors:
            try:
                process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=out, stderr=errors)
            except (OSError, ValueError) as error:
                cause = getattr(error, "strerror", None) or error
                raise InputError(f'The command "{words[0]}" could not be started: {cause}.') from None
            try:
                end = monotonic() + SECONDS
                while process.poll() is None:
                    progress.check()
                    if monotonic() > end:
                        raise UnfinishedError(f"{self.name} did not answer within {SECONDS} s.")
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.05)
            finally:
                process.kill()
                process.wait()
            for file in (out, errors):
                file.seek(0)
            if process.returncode:
                said = errors.read()[-1_000:].decode(errors="replace").strip()
                raise UnfinishedError(f"{self.name} ended with status {process.returncode}.\n{said}".strip())
            return out.read()


def _words(command: str) -> list[str]:
    """On Windows a backslash is part of a path."""
    return shlex.split(command.replace("\\", "\\\\") if os.name == "nt" else command)
