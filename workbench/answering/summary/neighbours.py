"""The edges of a few individuals, read as they are needed."""

from collections import defaultdict
from collections.abc import Iterable

from workbench.answering.summary.summary import Summary


class Neighbours:
    def __init__(self, summary: Summary) -> None:
        self._summary = summary
        self._known: dict[int, dict[int, set[int]]] = defaultdict(dict)
        self.groups: dict[int, int] = {}  # f, as it was when each was read. A value is not in it

    def of(self, individual: int, role: int) -> set[int]:
        """Individuals and values. They must have been loaded."""
        return self._known[role][individual]

    def load(self, individuals: Iterable[int], role: int) -> None:
        abox, known = self._summary.abox, self._known[role]
        new = {individual for individual in individuals if individual not in known}
        known.update((individual, set()) for individual in new)
        if new and (scan := abox.edges(role)):
            (near, far), wanted = scan.terms, abox.listed("wanted", [(each,) for each in new])
            links = (*scan.conditions, near == wanted.c.wanted, abox.database.is_named(far))
            for individual, other in abox.rows(abox.joined([wanted, scan.table], *links).with_only_columns(near, far)):
                if other not in abox.first_names:
                    known[individual].add(other)
        ends = new.union(*(known[individual] for individual in new))
        if unplaced := {end for end in ends if end not in self.groups and end % 2 == 0}:
            self.groups |= self._summary.f.of(unplaced)
