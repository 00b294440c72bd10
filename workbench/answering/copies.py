"""Scratch stores that lack some of a reading's told facts."""

from collections.abc import Callable, Collection
from contextlib import ExitStack
from typing import TYPE_CHECKING

from workbench.answering.reading import Reading
from workbench.store.scratch import Row

if TYPE_CHECKING:
    from workbench.answering.engine import Engine


class Copies:
    def __init__(self, stack: ExitStack, without: Callable[[Reading, Collection[Row]], "Engine"]) -> None:
        """`stack` is closed with the reading."""
        self.without = without
        self._stack, self._passing = stack, stack.enter_context(ExitStack())
        self._open: dict[Engine, Reading] = {}

    def open(self, engine: "Engine", outer: Reading, is_passing: bool) -> Reading:
        """One that `is_passing` ends when the next such is opened."""
        if is_passing:
            self._passing.close()
            return self._passing.enter_context(engine.reading(outer.progress, outer.unique_names))
        if engine not in self._open:
            self._open[engine] = self._stack.enter_context(engine.reading(outer.progress, outer.unique_names))
        return self._open[engine]
