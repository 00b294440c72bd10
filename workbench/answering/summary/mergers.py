"""same and InfTriple of Figure 4, as their difference from 𝒜: who is merged, and the roles that edges gain."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator

from sqlalchemy import func

from workbench.answering.summary.neighbours import Neighbours
from workbench.answering.summary.rule_sets import PotentialRuleSet, RuleSet
from workbench.answering.summary.summary import Summary
from workbench.errors import UnfinishedError

MAX_PAIRS = 2_000_000


def crowded(summary: Summary, rules: PotentialRuleSet) -> set[int]:
    """The individuals at which a rule may fire first: they have more neighbours than a limit has room for."""
    abox, least = summary.abox, defaultdict[int, dict[int, int]](dict)
    for group in summary.groups:
        for role, room in rules.limits(group):
            number = max(room + 1, 1 if room < 1 and rules.may_gain(group, role) else 2)
            least[role][group] = min(number, least[role].get(group, number))
    found = set[int]()
    for role, numbers in least.items():
        if scan := abox.edges(role):
            limit, near, far = (
                abox.listed("grp least", numbers.items()),
                summary.f.table.alias(),
                summary.f.table.alias(),
            )
            links = (near.c.grp == limit.c.grp, near.c.individual == scan.terms[0], far.c.individual == scan.terms[1])
            rows = abox.joined([limit, near, scan.table, far], *scan.conditions, *links)
            rows = rows.group_by(near.c.individual, limit.c.least).having(func.count() >= limit.c.least)
            found.update(individual for (individual,) in abox.rows(rows.with_only_columns(near.c.individual)))
    return found


class Mergers:
    """Individuals that are the same make a *clump*, which is known by one of them."""

    def __init__(self, summary: Summary, stored: Neighbours, rules: RuleSet, seeds: Collection[int]) -> None:
        self._abox, self._stored, self._rules = summary.abox, stored, rules
        self._clumps: dict[int, list[int]] = {}  # by each member
        self._gained: dict[int, dict[int, set[int]]] = defaultdict(lambda: defaultdict(set))  # by individual and role
        self._scenes: dict[int, list[int]] = {}  # each individual at which a rule has fired, with the neighbours
        pending = set(seeds)
        while pending:
            wave = {member for individual in pending for member in self.same(individual)}
            for role in self._abox.signature.counted:
                stored.load(wave, role)
            pending = {changed for individual in sorted(pending) for changed in self._fire(individual, wave)}

    @property
    def merged(self) -> Collection[int]:
        return self._clumps.keys()

    def same(self, individual: int) -> list[int]:
        return self._clumps.get(individual) or [individual]

    def around(self, individuals: Collection[int]) -> set[int]:
        """Who has taken part where a rule has changed one of these."""
        scenes = ({own, *others} for own, others in self._scenes.items())
        wanted = {member for individual in individuals for member in self.same(individual)}
        return {each for scene in scenes if not wanted.isdisjoint(scene) for each in scene}

    def new_edges(self, role: int) -> set[tuple[int, int]]:
        """The R(a, b) that 𝒜 lacks. One end may be a value."""
        touched, found = {*self._clumps, *self._gained}, set[tuple[int, int]]()
        clumps = {self.same(individual)[0] for individual in touched}
        for each in {role, *self._abox.shin.rbox.transitive_below(role)}:
            for way in (each, each ^ 1):
                self._stored.load(touched, way)
        for clump in sorted(clumps):
            self._add(found, [clump], self._around(clump, role))
            self._add(found, self._around(clump, role ^ 1), [clump])
            for each in self._abox.shin.rbox.transitive_below(role):
                before, after = (self._reached(clump, way, clumps) for way in (each ^ 1, each))
                self._add(found, [clump, *before], after)
                self._add(found, before, [clump])
        self._stored.load({near for near, _ in found}, role)
        return {(near, far) for near, far in found if far not in self._stored.of(near, role)}

    def _add(self, found: set[tuple[int, int]], starts: Iterable[int], ends: Collection[int]) -> None:
        """SameRepl1 and SameRepl2"""
        far = [member for end in ends for member in self.same(end)]
        for near in (member for start in starts for member in self.same(start)):
            self._abox.reading.progress.check()
            found.update((near, each) for each in far)
            if len(found) > MAX_PAIRS:
                raise UnfinishedError(
                    f"Individuals could be merged in so many ways that more than {MAX_PAIRS:,} edges would have to be "
                    "tested. Look for a maximum cardinality that much of the data exceeds."
                )

    def _reached(self, start: int, role: int, touched: Collection[int]) -> set[int]:
        """𝒜 is closed under transitivity, so a path is new only where it passes what is `touched`."""
        found, pending = set[int](), [start]
        while pending:
            found |= (new := self._around(pending.pop(), role) - found)
            pending += (each for each in new if each in touched)
        return found

    def _around(self, individual: int, role: int) -> set[int]:
        """The clumps and the values that its clump has an edge to."""
        found = set[int]()
        for member in self.same(individual):
            gained = self._gained[member].get(role, ()) if member in self._gained else ()
            found.update(self.same(other)[0] for other in (*self._stored.of(member, role), *gained))
        return found

    def _fire(self, individual: int, loaded: set[int]) -> Iterator[int]:
        """Yields the individuals that must be looked at again."""
        self._abox.reading.progress.check()
        rules, groups, members = self._rules, self._stored.groups, self.same(individual)
        if not loaded.issuperset(members):
            yield individual
            return
        own = sorted({groups[member] for member in members})
        for group, (role, room) in [(each, limit) for each in own for limit in rules.limits(each)]:
            others = sorted(other for other in self._around(individual, role) if other in groups)
            excess, first = len(others) - room, dict[Hashable, int]()
            if excess > 0:
                self._scenes.setdefault(individual, []).extend(others)
            for other in others:  # NamedMerge, but no more often than the limit needs
                if (kept := first.setdefault(rules.merge_key(groups[other]), other)) != other and excess > 0:
                    excess -= 1
                    yield self._merge(kept, other)
            if self.same(individual) != members:
                return
            for other in first.values() if excess > 0 else ():  # UnnamedMerge
                gained = rules.gained(group, role, groups[other])
                if new := [each for each in gained if other not in self._gained[individual][each]]:
                    for each in new:
                        self._gained[individual][each].add(other)
                        self._gained[other][each ^ 1].add(individual)
                    yield from (individual, other)

    def _merge(self, one: int, other: int) -> int:
        clump = [*self.same(one), *self.same(other)]
        self._clumps.update(dict.fromkeys(clump, clump))
        return one
