"""The terms that results have shown lately. Most come again: on the next page, or in the next query."""

from collections.abc import Callable, Collection, Mapping

from workbench.logic.terms import Term

_MAX_BYTES = 100_000_000
_BYTES_PER_TERM = 160  # besides its text


class KnownTerms:
    """Threads may share it: what is known only grows, until all of it is replaced."""

    def __init__(self, look_up: Callable[[Collection[int]], Mapping[int, Term]]) -> None:
        self._look_up = look_up
        self._terms: dict[int, Term] = {}
        self._bytes = 0

    def including(self, ids: Collection[int]) -> Mapping[int, Term]:
        """The terms of these ids, among others."""
        if self._bytes > _MAX_BYTES:
            self._terms, self._bytes = {}, 0
        terms = self._terms
        if new := [id_ for id_ in set(ids).difference(terms) if id_ > 0]:
            terms |= (found := self._look_up(new))
            self._bytes += sum(map(len, map(str, found.values()))) + _BYTES_PER_TERM * len(found)
        return terms
