"""The individuals that functionality and keys make one, where names are not unique."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from sqlalchemy import Connection, select

from workbench.answering.consistency.keys import KeyChecker
from workbench.answering.told_abox import ToldABox
from workbench.logic.partitions import Partition
from workbench.progress import Progress
from workbench.reasoning.normal_form import Breach, Functionality, Key
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.horn.equality import Merge, is_first
from workbench.store.model import CanonicalModel


def forced_merges(
    connection: Connection, model: CanonicalModel, breaches: Mapping[int, Breach], progress: Progress
) -> list[Merge]:
    """Each follows from the model and those before it. Once they are made, Horn rules and keys may force more."""
    progress.start("Merging individuals")
    constraints, closure = model.tbox.form.constraints, _Congruence()
    checker = KeyChecker(Database.of(connection), connection, model, progress, ToldABox(connection, model))
    for index, constraint in enumerate(constraints):
        if isinstance(constraint, Key):
            has_twins = breaches.get(index) in (Breach.NAMES, Breach.BLANK_NODE)
            for found in checker.twins(constraint, False, closure.are_one) if has_twins else ():
                closure.merge(Merge(checker.id_of(found.apart[0]), checker.id_of(found.apart[1]), index))
        else:
            for near, far in progress.through(_edges(connection, model, constraint), "Merging individuals"):
                closure.add(index, near, far)
    return closure.merges


def _edges(connection: Connection, model: CanonicalModel, functional: Functionality) -> Iterator[tuple[int, int]]:
    role = functional.role
    if (extent := model.extents.get((role.name, 2))) and not model.tbox.generation.leads_to_value(role):
        scan = extent.scan("edge")
        near, far = scan.terms[::-1] if role.inverted else scan.terms
        named = select(near, far).where(*scan.conditions, near > 0, far > 0, ~schema.is_literal(scan.terms[1]))
        yield from sorted(connection.execute(named.where(*map(is_first, scan.terms if model.first_names else ()))))


class _Congruence:
    """Where two individuals become one, so do their values of each functional role."""

    def __init__(self) -> None:
        self.merges: list[Merge] = []
        self._sets = Partition[int]()
        self._edges: dict[int, dict[int, tuple[int, int]]] = defaultdict(dict)  # by individual and constraint

    def are_one(self, one: int, other: int) -> bool:
        return self._sets[one] == self._sets[other]

    def add(self, constraint: int, near: int, far: int) -> None:
        known = self._edges[self._sets[near]].setdefault(constraint, (near, far))
        self.merge(Merge(known[1], far, constraint, known[0], near))

    def merge(self, first: Merge) -> None:
        for merge in (pending := [first]):  # grows while it is read
            if not self.are_one(merge.one, merge.other):
                ours, theirs = (self._edges.pop(self._sets[name], {}) for name in (merge.one, merge.other))
                self._sets.unite(merge.one, merge.other)
                self._edges[self._sets[merge.one]] = theirs | ours
                self.merges.append(merge)
                for index in sorted(ours.keys() & theirs.keys()):
                    pending.append(Merge(ours[index][1], theirs[index][1], index, ours[index][0], theirs[index][0]))
