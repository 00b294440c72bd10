"""Dependency sets: the choices that an entry of the forest rests on, and the way back to what was told.

One is `(choices, first, second)`. `choices` has a bit for each open choice, which is all that backjumping needs. The
other two are its premises, and are only followed after a clash. Millions are made, so they are plain tuples.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

Dependency: TypeAlias = tuple[int, Any, Any]

FREE: Dependency = (0, None, None)


def told(source: object) -> Dependency:
    """That of an axiom or an assertion."""
    return 0, None, source


def chosen(level: int) -> Dependency:
    return 1 << level, None, None


def both(first: Dependency, second: Dependency) -> Dependency:
    if second is FREE or second is first:
        return first
    return first[0] | second[0], first, second


def jointly(dependencies: Iterable[Dependency]) -> Dependency:
    total = FREE
    for dependency in dependencies:
        total = both(dependency, total)
    return total


def refuting(level: int, clash: Dependency) -> Dependency:
    """That of the opposite of a choice which led to `clash`."""
    return clash[0] & ~(1 << level), clash, FREE


def sources(dependency: Dependency) -> list[object]:
    """The axioms and assertions behind it."""
    found, seen, pending = [], set(), [dependency]
    while pending:
        step = pending.pop()
        if id(step) not in seen:
            seen.add(id(step))
            if step[1] is not None:
                pending += step[1:]
            elif step[2] is not None:
                found.append(step[2])
    return found
