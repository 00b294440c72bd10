"""The runs of the open project's queries."""

from workbench.gui.context import Context
from workbench.project.notes import MAX_RUNS, Run, add_to_history, read_history


class History:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.runs: list[Run] = []

    def load(self) -> None:
        self.runs = read_history(self._context.project.directory) if self._context.project else []

    def add(self, run: Run) -> None:
        if project := self._context.project:
            self.runs = [*self.runs[1 - MAX_RUNS :], run]
            if self._context.preferences.remembers:
                self._context.write_later(lambda: add_to_history(project.directory, run))

    def of(self, query: str) -> list[Run]:
        return [run for run in self.runs if run.query == query]
