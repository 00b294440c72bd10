"""SHIN concepts in negation normal form, each stored once and known by its number. ¬C is `C ^ 1`."""

import threading
from collections.abc import Hashable, Iterable, Iterator
from typing import Final

TOP: Final = 0
BOTTOM: Final = 1

# The kinds. That of ¬C is also one bit away.
NOT_ATOM: Final = 0
ATOM: Final = 1
AT_MOST: Final = 2
AT_LEAST: Final = 3
ALL: Final = 4
SOME: Final = 5
OR: Final = 6
AND: Final = 7
# Disjuncts are tried in this order: the least demanding first.
_COST = {NOT_ATOM: 0, AT_MOST: 1, ALL: 1, ATOM: 2, OR: 3, AND: 3, SOME: 4, AT_LEAST: 5}


class Concepts:
    """The lists are indexed by concept. ⊤ is the empty ⊓, ≥1 R is ∃R.⊤, and ≤0 R is ∀R.⊥. Threads may share it."""

    def __init__(self) -> None:
        self.kind: list[int] = [AND, OR]
        self.parts: list[tuple[int, ...]] = [(), ()]  # the operands, or the one filler
        self.role: list[int] = [-1, -1]
        self.number: list[int] = [0, 0]
        self.name: list[Hashable] = [None, None]  # of an atom: a class's name, or anything else for one of our own
        self._known: dict[Hashable, int] = {}
        self._lock = threading.Lock()

    def atom(self, name: Hashable) -> int:
        return self._intern(ATOM, name=name)

    def conjunction(self, operands: Iterable[int]) -> int:
        parts = {part for operand in operands for part in self.conjuncts(operand)}
        if BOTTOM in parts or any(part ^ 1 in parts for part in parts):
            return BOTTOM
        if len(parts) < 2:
            return parts.pop() if parts else TOP
        return self._intern(AND, tuple(sorted(parts)))

    def disjunction(self, operands: Iterable[int]) -> int:
        return self.conjunction(operand ^ 1 for operand in operands) ^ 1

    def some(self, role: int, filler: int = TOP) -> int:
        return BOTTOM if filler == BOTTOM else self._intern(SOME, (filler,), role, 1)

    def all(self, role: int, filler: int) -> int:
        return self.some(role, filler ^ 1) ^ 1

    def at_least(self, number: int, role: int) -> int:
        if number < 2:
            return self.some(role) if number else TOP
        return self._intern(AT_LEAST, (), role, number)

    def at_most(self, number: int, role: int) -> int:
        return self.at_least(number + 1, role) ^ 1

    def conjuncts(self, concept: int) -> tuple[int, ...]:
        return self.parts[concept] if self.kind[concept] == AND else (concept,)

    def disjuncts(self, concept: int) -> tuple[int, ...]:
        return self.parts[concept] if self.kind[concept] == OR else (concept,)

    def within(self, concept: int) -> Iterator[int]:
        """It and its subconcepts."""
        seen, pending = {concept}, [concept]
        while pending:
            yield (current := pending.pop())
            new = [part for part in self.parts[current] if part not in seen]
            seen.update(new)
            pending += new

    def _intern(
        self, kind: int, parts: tuple[int, ...] = (), role: int = -1, number: int = 0, name: Hashable = None
    ) -> int:
        key = kind, parts, role, number, name
        if (known := self._known.get(key)) is not None:
            return known
        with self._lock:
            if key not in self._known:
                opposite = sorted((part ^ 1 for part in parts), key=lambda part: _COST[self.kind[part]])
                self.kind += kind, kind ^ 1
                self.parts += parts, tuple(opposite)
                self.role += role, role
                self.number += number, number - 1
                self.name += name, name
                self._known[key] = len(self.kind) - 2
            return self._known[key]
