"""SOLVE-RQ: the edges between named terms that the Horn model lacks. They come of mergers, or are loops."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import cache, cached_property
from typing import TypeAlias

from sqlalchemy import literal

from workbench.answering.summary.mergers import Mergers, crowded
from workbench.answering.summary.neighbours import Neighbours
from workbench.answering.summary.refinement import Refinement, Tests
from workbench.answering.summary.rule_sets import DefnRuleSet, PotentialRuleSet
from workbench.answering.wording import show_role
from workbench.reasoning.tableau import Forest
from workbench.store.dictionary import terms_of_ids

Pairs: TypeAlias = set[tuple[int, int]]
Edge: TypeAlias = tuple[int, int, int]  # near, role, far


class Relationships:
    """It must be made, and asked for each estimate, while the summary is still that of the forest."""

    def __init__(self, refinement: Refinement, forest: Forest) -> None:
        self._refinement, self._summary, self._abox = refinement, refinement.summary, refinement.summary.abox
        self._rules, self._stored = PotentialRuleSet(self._summary, forest), Neighbours(self._summary)
        memory = self._abox.reading.state.memory
        if crowded not in memory:
            memory[crowded] = crowded(self._summary, self._rules)
        self._seeds = memory[crowded]
        self._potential = Mergers(self._summary, self._stored, self._rules, self._seeds)
        self.groups = self._stored.groups  # of the ends of the potential edges
        self.potential, self.looping = cache(self._potential_edges), cache(self._looping)
        self.tests: dict[Edge, int] = {}  # of the edges that were tested, seen from the end that had the test

    @property
    def merged(self) -> set[int]:
        return {self.groups[individual] for individual in self._potential.merged}

    def definite(self, role: int) -> Pairs:
        return self._definite.new_edges(role)

    def loop_test(self, role: int) -> int:
        shin = self._abox.shin
        return shin.concepts.conjunction((shin.fresh("self"), shin.concepts.all(role, shin.fresh("self") ^ 1)))

    def solve_rq(self, pairs: Mapping[int, Pairs], looping: Mapping[int, set[int]]) -> dict[int, Pairs]:
        """By role, those of the potential pairs, and the loops in these groups, that are entailed."""
        summary, found = self._summary, defaultdict[int, Pairs](set)
        self.tests |= (tested := self._edge_tests(pairs))
        # Each would be split off in a round of its own.
        involved = self._potential.around({end for near, _, far in tested for end in (near, far)})
        summary.split_listed([(each, each) for each in involved])
        tests: Tests = defaultdict(set)
        for group, own in summary.split_listed({(near, test) for (near, _, _), test in tested.items()}).items():
            for test in own:
                tests[test].add(group)
        for role, groups in looping.items():
            tests[self.loop_test(role)] = self._without_loops(role, groups)
        solved = self._refinement.entailed(tests, "Testing candidates for properties")
        groups_now = summary.f.of({near for near, _, _ in tested}) if tested else {}
        for (near, role, far), test in tested.items():
            if groups_now[near] in solved[test]:
                found[role & ~1].add((far, near) if role & 1 else (near, far))
        for role in looping:
            members = self._abox.rows(summary.f.members(solved[self.loop_test(role)]))
            found[role].update((member, member) for member, _ in members)
        return found

    @cached_property
    def _definite(self) -> Mergers:
        return Mergers(self._summary, self._stored, DefnRuleSet(self._summary, self._rules), self._seeds)

    def _potential_edges(self, role: int) -> Pairs:
        found, mergers = self._potential.new_edges(role), self._potential
        if looping := self.looping(role):
            starts = [each for each in mergers.merged if self.groups[each] in looping]
            self._stored.load(starts, role)
            found |= {(a, b) for a in starts for b in mergers.same(a) if b != a and b not in self._stored.of(a, role)}
        return found

    def _looping(self, role: int) -> set[int]:
        if self._abox.shin.rbox.is_simple(role):
            return set()
        return {group for group in self._summary.groups if self._rules.may_loop(group, role)}

    def _without_loops(self, role: int, groups: Collection[int]) -> set[int]:
        self._refinement.recorder.titles[self.loop_test(role)] = f"{self._show(role)} itself"
        known = {}
        if scan := self._abox.edges(role):
            loops = self._abox.joined([scan.table], *scan.conditions, scan.terms[0] == scan.terms[1])
            known = self._summary.split(loops.with_only_columns(scan.terms[0], literal(1).label("feature")))
        return self._summary.current(groups) - known.keys()

    def _edge_tests(self, pairs: Mapping[int, Pairs]) -> dict[Edge, int]:
        """R(a, b) is a : ∃R.N, where only b has N. So b must be a group of its own, and a need not.

        A value is no node: R(a, v) is a : N, where all have N that are known to have the value.
        """
        shin, summary, groups = self._abox.shin, self._summary, self.groups
        alike: dict[tuple[int, int | None, int | None], list[tuple[int, int]]] = defaultdict(list)
        for role, own in pairs.items():
            for near, far in sorted(own):
                alike[role, groups.get(near), groups.get(far)].append((near, far))
        edges: list[Edge] = []
        for (role, start, end), some in alike.items():
            starts, ends = (len({pair[side] for pair in some}) for side in (0, 1))
            turns = start is None or (end is not None and starts < ends)
            edges += [(far, role ^ 1, near) if turns else (near, role, far) for near, far in some]
        markers = {(role, far): shin.fresh(far if far in groups else (role, far)) for _, role, far in edges}
        marked = {(far, marker) for (_, far), marker in markers.items() if far in groups}
        values = {edge: marker for edge, marker in markers.items() if edge[1] not in groups}
        for role in {role for role, _ in values}:
            self._stored.load([value for own, value in values if own == role], role ^ 1)
        for (role, value), marker in values.items():
            self._abox.marks[marker] = role, value
            marked.update((holder, marker) for holder in self._stored.of(value, role ^ 1))
        summary.label(summary.split_listed(marked))
        terms, tests = terms_of_ids(self._abox.connection, {far for _, far in markers}), {}
        for (role, far), marker in markers.items():
            test = tests[role, far] = shin.concepts.all(role, marker ^ 1) if far in groups else marker ^ 1
            self._refinement.recorder.titles[test] = f"{self._show(role)} {self._abox.reading.names.show(terms[far])}"
        return {edge: tests[edge[1:]] for edge in edges}

    def _show(self, role: int) -> str:
        reading = self._abox.reading
        return show_role(self._abox.shin.rbox.names[role], reading.model.tbox.form, reading.names)
