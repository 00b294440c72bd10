"""What the command line asks of the window. It imports no Qt, which may be missing."""

from dataclasses import dataclass

from workbench.bench.experiments import EXPERIMENTS


class NoDisplayError(Exception):
    """No window can be shown. The message says why."""


@dataclass(frozen=True)
class Request:
    project: str | None = None
    files: tuple[str, ...] = ()  # as if they were dropped on the window
    example: str | None = None
    db: str | None = None
    workspace: str | None = None
    run: str | None = None
    why: tuple[str, ...] = ()  # a row of `run` to explain
    theme: str | None = None
    screenshot: str | None = None

    @property
    def experiment(self) -> str | None:
        """What `run` names, if it is a benchmark and no query."""
        return self.run if self.workspace == "benchmarks" and self.run in EXPERIMENTS else None
