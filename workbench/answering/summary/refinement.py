"""Test the summary, and refine it where a justification is not precise, until all that is tested is decided."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from workbench.answering.summary.patterns import Pattern, Patterns, as_it_stands
from workbench.answering.summary.precision import Placing, placing
from workbench.answering.summary.recording import Recorder
from workbench.answering.summary.summary import Summary
from workbench.reasoning.tableau import ConceptAssertion, Forest, Justification, Tableau
from workbench.reasoning.tableau.concepts import ATOM, SOME
from workbench.store.unions import united

Tests: TypeAlias = dict[int, set[int]]  # for each negated query, the groups that it is asserted of

# Along a chain of individuals, each split takes off one.
_MAX_DEPTH = 24
_PATIENCE = 2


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
        self._cycles = 0  # the rounds that have had one

    def consistent_forest(self) -> Forest:
        """Raises `ContradictionError` if no refinement is consistent."""
        self._progress.start("Refining the summary")
        while not isinstance(outcome := self._test({}), Tableau):
            self._refine(dict.fromkeys(outcome), {})
            self._progress.advance()
        return outcome.forest()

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
            if isinstance(outcome := self._test(active), Tableau):
                self._rule_out(outcome, active, undecided)
            elif clashes := _with_one_test(outcome, active):
                self._refine(clashes, undecided)
            active = {test: summary.current(groups) & undecided[test] for test, groups in active.items()}
            self._progress.advance(left - (left := self._count(undecided)))
        found: Tests = defaultdict(set)
        for test, each in self.solutions[first:]:
            found[test] |= summary.current(each.groups[0])
        return found

    def _count(self, tests: Tests) -> int:
        return sum(map(self.summary.count, tests.values()))

    def _test(self, tests: Tests) -> Tableau | list[Justification]:
        """From the start each time: added afterwards, each test would take back the choices of all that came later."""
        negated = [ConceptAssertion(group, test) for test, groups in tests.items() for group in sorted(groups)]
        assertions = [*self.summary.assertions(), *negated]
        if (clash := (tableau := Tableau(self._shin, self._progress)).add(assertions)) is None:
            self.recorder.note(self.summary, tests, [])
            return tableau
        return list(dict.fromkeys([clash, *Tableau(self._shin, self._progress).clashes(assertions)]))

    def _rule_out(self, tableau: Tableau, tested: Tests, undecided: Tests) -> None:
        """Its model is a counter-example to the tests that it has passed, and perhaps to others."""
        for test, groups in tested.items():
            undecided[test] -= groups
        if any(undecided.values()):
            forest = tableau.forest()
            for test, groups in undecided.items():
                groups -= {group for group in groups if not self._may_hold(forest, group, test ^ 1)}

    def _may_hold(self, forest: Forest, group: int, concept: int) -> bool:
        concepts, role = self._shin.concepts, self._shin.concepts.role[concept]
        if (
            concepts.kind[concept] != SOME
            or role in forest.generated_roles(group)
            or not self._shin.rbox.is_simple(role)
        ):
            return forest.may_hold(group, concept)
        return any(forest.may_hold(other, *concepts.parts[concept]) for other in forest.edges(group).get(role, ()))

    def _refine(self, clashes: Mapping[Justification, ConceptAssertion | None], undecided: Tests) -> None:
        """Split groups until each pattern is precise or is gone from the summary. Its roots are then decided."""
        summary, last = self.summary, self.summary.graph.last
        placed = {clash: as_it_stands(clash, test) for clash, test in clashes.items()}
        patterns = self._patterns.of(placed, lambda group: summary.groups[group].size == 1)
        self.recorder.note(summary, undecided, [(clash, placed[clash]) for clash in patterns.values()])
        pending, precise = list(patterns), set[Pattern]()
        self._hasten(pending)
        undecided |= {test: summary.current(groups) for test, groups in undecided.items()}
        try:
            while placings := [found for each in pending if (found := self._placing(each, undecided))]:
                whole = {each.pattern: each for each in self._precise(placings)}
                crowded = set[int]()
                for pattern, each in whole.items():
                    if nodes := sorted(each.on_cycles(summary)):
                        crowded |= min((each.groups[node] for node in nodes), key=summary.count)
                        continue
                    if all(group in summary.groups for group in placed[patterns[pattern]].groups):
                        precise.add(pattern)
                    self._conclude(each, undecided)
                summary.isolate(crowded)
                # A tree may fit again where its solutions have come.
                pending = [each.pattern for each in placings if each.pattern not in whole or not each.pattern.groups]
                undecided |= {test: summary.current(groups) for test, groups in undecided.items()}
        finally:
            self.recorder.close(summary, [each in precise for each in patterns], summary.graph.last > last)

    def _hasten(self, patterns: Sequence[Pattern]) -> None:
        """Where cycles keep coming, a graph's summary is being taken apart. To multiply its size gets there sooner."""
        groups = self.summary.groups
        labels = {groups[group].label for each in patterns for group in each.groups if groups[group].size > 1}
        self._cycles += bool(labels)
        if self._cycles > _PATIENCE:
            alike = sorted((size, group) for group, (label, size, _) in groups.items() if size > 1 and label in labels)
            totals = zip(alike, accumulate(size for size, _ in alike), strict=True)
            self.summary.isolate([group for (_, group), total in totals if total <= 4 * len(groups)])

    def _placing(self, pattern: Pattern, undecided: Tests) -> Placing | None:
        self._progress.check()
        return placing(pattern, self.summary, self.summary.groups if pattern.test is None else undecided[pattern.test])

    def _precise(self, placings: Sequence[Placing]) -> list[Placing]:
        """Split by the features of them all. Returns those that this leaves whole."""
        summary = self.summary
        features = dict.fromkeys(feature for each in placings for feature in each.features(summary))
        if any(summary.groups[each.group].depth >= _MAX_DEPTH for each in features):
            summary.isolate({each.group for each in features if summary.groups[each.group].depth >= _MAX_DEPTH // 2})
            return []
        if wanted := [(role, group, far, n) for n, (role, group, others) in enumerate(features) for far in others]:
            summary.split(united(summary.f.with_edges(wanted), distinct=True))
        return [each for each in placings if all(groups <= summary.groups.keys() for groups in each.groups)]

    def _conclude(self, found: Placing, undecided: Tests) -> None:
        if (test := found.pattern.test) is None:
            raise ContradictionError(found)
        self.solutions.append(Solution(test, found))
        undecided[test] -= found.groups[0]
        if self._shin.concepts.kind[test ^ 1] == ATOM:  # later justifications can start from it
            self.summary.label(dict.fromkeys(found.groups[0], frozenset({test ^ 1})))


def _with_one_test(clashes: Collection[Justification], active: Tests) -> dict[Justification, ConceptAssertion | None]:
    """A clash of several tests proves none of them, so all but the first leave `active`.

    Two queries that clash for some groups usually do for many, so a second query leaves whole.
    """
    tested = {ConceptAssertion(group, test): group for test, groups in active.items() for group in groups}
    found = {}
    for clash in clashes:
        own = [each for each in clash.assertions if isinstance(each, ConceptAssertion) and each in tested]
        if len(own) < 2:
            found[clash] = own[0] if own else None
        elif all(tested[each] in active[each.concept] for each in own):
            for each in own[1:]:
                active[each.concept] -= {tested[each]} if each.concept == own[0].concept else active[each.concept]
    return found
