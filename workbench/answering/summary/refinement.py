"""Test the summary, and refine it where a justification is not precise, until all that is tested is decided."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from workbench.answering.summary.patterns import Pattern, Patterns, as_it_stands
from workbench.answering.summary.precision import Placing, placing
from workbench.answering.summary.recording import Recorder
from workbench.answering.summary.summary import Summary
from workbench.reasoning.tableau import ConceptAssertion, Forest, Justification, Tableau
from workbench.store.unions import united

Tests: TypeAlias = dict[int, set[int]]  # for each negated query, the groups that it is asserted of

# Along a chain of individuals, each split takes off one.
_MAX_DEPTH = 24


class Solution(NamedTuple):
    """Each member of the placing's root contradicts the test."""

    test: int
    placing: Placing


class ContradictionError(Exception):
    """𝒜 is inconsistent."""

    def __init__(self, placing: Placing) -> None:
        self.placing = placing


class Refinement:
    def __init__(self, summary: Summary, recorder: Recorder) -> None:
        self.summary, self.recorder = summary, recorder
        self.solutions: list[Solution] = []
        self._shin, self._progress = summary.abox.shin, summary.abox.reading.progress
        self._patterns = Patterns(self._shin, self._progress)
        self._loaded: tuple[int, Tableau] | None = None

    def consistent_forest(self) -> Forest:
        """Raises `ContradictionError` if no refinement is consistent."""
        self._progress.start("Refining the summary")
        while clash := (tableau := Tableau(self._shin, self._progress)).add(self.summary.assertions()):
            clashes = Tableau(self._shin, self._progress).clashes(self.summary.assertions())
            self._refine(dict.fromkeys((clash, *clashes)), {})
            self._progress.advance()
        self.recorder.note(self.summary, {}, [])
        return tableau.forest()

    def entailed(self, tests: Tests, stage: str) -> Tests:
        """The groups whose members all contradict their test. No other member of a tested group does."""
        summary, first = self.summary, len(self.solutions)
        summary.include(
            summary.abox.signature.roles_of(part for test in tests for part in self._shin.concepts.within(test))
        )
        undecided = {test: summary.current(groups) for test, groups in tests.items()}
        self._progress.start(stage, left := self._count(undecided))
        self.recorder.candidates += left
        active: Tests = {}
        while left:
            # Tests that have clashed only with each other wait until the rest are decided.
            active = active if any(active.values()) else {test: set(groups) for test, groups in undecided.items()}
            if clashes := self._clashes(active, undecided):
                self._refine(_with_one_test(clashes, active), undecided)
            active = {test: summary.current(groups) & undecided[test] for test, groups in active.items()}
            self._progress.advance(left - (left := self._count(undecided)))
        found: Tests = defaultdict(set)
        for test, each in self.solutions[first:]:
            found[test] |= summary.current(each.groups[0])
        return found

    def _count(self, tests: Tests) -> int:
        return sum(map(self.summary.count, tests.values()))

    def _clashes(self, active: Tests, undecided: Tests) -> list[Justification]:
        """If there are none, a model rules out the `active` tests, and perhaps others."""
        if self._loaded is None or self._loaded[0] != self.summary.changes:
            self._loaded = self.summary.changes, Tableau(self._shin, self._progress)
            self._loaded[1].add(self.summary.assertions())
        tableau = self._loaded[1]
        assertions = [ConceptAssertion(group, test) for test, groups in active.items() for group in sorted(groups)]
        with tableau.assuming(assertions) as clash:
            if clash is None:
                self.recorder.note(self.summary, active, [])
                for test, groups in active.items():
                    undecided[test] -= groups
                forest = tableau.forest(set[int]().union(*undecided.values()))
                for test, groups in undecided.items():
                    groups -= {group for group in groups if not forest.may_hold(group, test ^ 1)}
                return []
        return list(dict.fromkeys([clash, *tableau.clashes(assertions)]))

    def _refine(self, clashes: Mapping[Justification, ConceptAssertion | None], undecided: Tests) -> None:
        """Split groups until each pattern is precise or is gone from the summary. Its roots are then decided."""
        if not clashes:
            return
        summary, patterns = self.summary, dict[Pattern, tuple[Justification, Pattern]]()
        for clash, test in clashes.items():
            placed = as_it_stands(clash, test)
            is_real = all(summary.groups[group].size == 1 for group in placed.groups)
            patterns.setdefault(placed if is_real else self._patterns.of(placed), (clash, placed))
        self.recorder.note(summary, undecided, list(patterns.values()))
        pending, changes, precise = list(patterns), summary.changes, set[Pattern]()
        try:
            while placings := [found for each in pending if (found := self._placing(each, undecided))]:
                whole = self._precise(placings)
                crowded = set[int]()
                for each in whole:
                    if nodes := sorted(each.on_cycles(summary)):
                        crowded |= min((each.groups[node] for node in nodes), key=summary.count)
                        continue
                    if all(group in summary.groups for group in patterns[each.pattern][1].groups):
                        precise.add(each.pattern)
                    self._conclude(each, undecided)
                summary.isolate(crowded)
                done = {each.pattern for each in whole}
                pending = [each.pattern for each in placings if each.pattern not in done]
                undecided |= {test: summary.current(groups) for test, groups in undecided.items()}
        finally:
            self.recorder.close(summary, [each in precise for each in patterns], summary.changes > changes)

    def _placing(self, pattern: Pattern, undecided: Tests) -> Placing | None:
        self._progress.check()
        return placing(pattern, self.summary, self.summary.groups if pattern.test is None else undecided[pattern.test])

    def _precise(self, placings: Sequence[Placing]) -> list[Placing]:
        """Split by the features of them all. Returns those that this leaves whole."""
        summary = self.summary
        features = dict.fromkeys(feature for each in placings for feature in each.features(summary))
        if worn := {each.group for each in features if summary.groups[each.group].depth >= _MAX_DEPTH}:
            summary.isolate(worn)
            return []
        if wanted := [(role, group, far, n) for n, (role, group, others) in enumerate(features) for far in others]:
            summary.split(united(summary.f.with_edges(wanted), distinct=True))
        return [each for each in placings if all(groups <= summary.groups.keys() for groups in each.groups)]

    def _conclude(self, found: Placing, undecided: Tests) -> None:
        if (test := found.pattern.test) is None:
            raise ContradictionError(found)
        self.solutions.append(Solution(test, found))
        undecided[test] -= found.groups[0]


def _with_one_test(clashes: Collection[Justification], active: Tests) -> dict[Justification, ConceptAssertion | None]:
    """A clash of several tests proves none of them, so all but the first leave `active`."""
    tested = {ConceptAssertion(group, test): group for test, groups in active.items() for group in groups}
    found = {}
    for clash in clashes:
        own = [each for each in clash.assertions if isinstance(each, ConceptAssertion) and each in tested]
        if len(own) < 2:
            found[clash] = own[0] if own else None
        elif all(tested[each] in active[each.concept] for each in own):
            for each in own[1:]:
                active[each.concept].remove(tested[each])
    return found
