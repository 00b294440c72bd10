"""SOLVE-MQ: the instances of classes that the Horn model lacks."""

from collections.abc import Collection, Mapping

from sqlalchemy import literal, select

from workbench.answering.planning import make_plan
from workbench.answering.summary.refinement import Refinement
from workbench.answering.summary.rolling_up import Rolled, instances
from workbench.answering.summary.summary import Summary
from workbench.logic.queries import Atom, Query, Variable
from workbench.logic.vocabulary import NAMED_INDIVIDUAL, THING
from workbench.reasoning.tableau import Forest
from workbench.store.unions import Statement


class Membership:
    """It must be made, and asked what is `possible`, while the summary is still that of the forest."""

    def __init__(self, refinement: Refinement, forest: Forest, rolled: Mapping[str, Rolled], merged: set[int]) -> None:
        """`merged` are the groups with an individual that may be merged."""
        self._refinement, self._forest, self._rolled, self._merged = refinement, forest, rolled, merged
        self._summary, self._abox = refinement.summary, refinement.summary.abox
        self.tested: dict[str, set[int]] = {}

    def concept(self, name: str) -> int:
        if name in self._rolled:
            return self._rolled[name].concept
        return self._abox.shin.concept(THING if name == NAMED_INDIVIDUAL else name)

    def possible(self, name: str) -> set[int] | None:
        """The groups that may have an instance, by Theorem 1. None if the forest does not tell."""
        if name in self._rolled or not self._abox.signature.is_in_labels(concept := self.concept(name)):
            return None
        return {group for group in self._summary.groups if self._forest.may_hold(group, concept)}

    def open(self, name: str) -> set[int]:
        """Those that may have an instance which is not known."""
        if name in self._rolled:
            return set(self._summary.groups)
        if (possible := self.possible(name)) is None:  # no axiom concludes it
            return set() if name in (THING, NAMED_INDIVIDUAL) else self._merged
        return {group for group in possible if self.concept(name) not in self._summary.groups[group].label}

    def solve_mq(self, candidates: Mapping[str, Collection[int]]) -> dict[str, set[int]]:
        """The groups of the new instances. All classes are tested on one summary, and share its refinements."""
        summary, names, tests = self._summary, self._abox.reading.names, dict[int, set[int]]()
        known = {name: self._known(name) for name, groups in candidates.items() if groups}
        for name, groups in known.items():
            test = self.concept(name) ^ 1
            self.tested[name] = summary.current(candidates[name]) - summary.current(groups)
            tests.setdefault(test, set()).update(self.tested[name])
            self._refinement.recorder.titles[test] = (
                self._rolled[name].title if name in self._rolled else names.show(name)
            )
        found = self._refinement.entailed(tests, "Testing candidates for classes")
        return {name: found[self.concept(name) ^ 1] for name in known}

    def _known(self, name: str) -> set[int]:
        """Part the known instances from the rest, and let the labels have all that the test reads."""
        concept = self.concept(name)
        marks = self._rolled[name].marks if name in self._rolled else {concept: instances(Atom(name, (Variable("x"),)))}
        for mark, who in marks.items():
            if not self._abox.signature.is_in_labels(mark):
                self._summary.label(dict.fromkeys(having(self._summary, who), frozenset({mark})))
                self._abox.marks[mark] = who
        if name in self._rolled:
            return having(self._summary, self._rolled[name].known)
        return {number for number, group in self._summary.groups.items() if concept in group.label}


def having(summary: Summary, who: Query | str) -> set[int]:
    """Split the answers of a query, or one individual, from the others. Returns their groups."""
    if isinstance(who, str):
        return set(summary.split_listed([(id_, 1) for id_ in summary.abox.ids([who]).values()]))
    rows = horn_answers(summary, who).subquery()
    return set(summary.split(select(rows.c.c0, literal(1).label("feature"))))


def horn_answers(summary: Summary, query: Query) -> Statement:
    reading = summary.abox.reading
    plan = make_plan(query, reading.model, "auto", False, reading.progress)
    return reading.builder().statement(plan, 1, reading.progress)
