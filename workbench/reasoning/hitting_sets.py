"""Sets that have something of each of some others."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import TypeVar

_T = TypeVar("_T", bound=Hashable)


def minimal_hitting_sets(sets: Sequence[Collection[_T]]) -> Iterator[tuple[_T, ...]]:
    """Each once. Nothing can be left out of one."""
    ordered = sorted(sets, key=len)
    members = [frozenset(each) for each in ordered]

    def extensions(chosen: tuple[_T, ...], barred: frozenset[_T]) -> Iterator[tuple[_T, ...]]:
        hits = [each.intersection(chosen) for each in members]
        if any(frozenset([member]) not in hits for member in chosen):
            return
        if all(hits):
            yield chosen
            return
        for member in ordered[hits.index(frozenset())]:
            if member not in barred:
                yield from extensions((*chosen, member), barred)
                barred |= {member}

    return extensions((), frozenset())
