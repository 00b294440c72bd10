"""A server that took long not to answer is not asked again at once."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from workbench.store.mapped.source import UnreachableError


class BackOff:
    def __init__(self, prompt: float) -> None:
        """A failure within `prompt` seconds costs too little to be remembered."""
        self._prompt = prompt
        self._failure: tuple[float, UnreachableError] | None = None  # until when, and why

    @contextmanager
    def attempt(self) -> Iterator[None]:
        if self._failure and monotonic() < self._failure[0]:
            raise self._failure[1]
        start = monotonic()
        try:
            yield
        except UnreachableError as error:
            self._failure = monotonic() + 2 * max(0, monotonic() - start - self._prompt), error
            raise
