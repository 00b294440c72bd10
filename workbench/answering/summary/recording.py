"""Keeps enough of each round to draw it, in bounded memory."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice

from workbench.answering.explaining.steps import AxiomText
from workbench.answering.summary.abox import ABox
from workbench.answering.summary.patterns import Pattern
from workbench.answering.summary.record import Stage, SummaryEdge, SummaryIndividual, SummaryJustification, SummaryRun
from workbench.answering.summary.summary import Summary
from workbench.answering.wording import show_role
from workbench.reasoning.normal_form import Exists, is_helper, name_of
from workbench.reasoning.tableau import Justification
from workbench.store.dictionary import terms_of_ids

MAX_STAGES, MAX_NODES, MAX_EDGES, MAX_JUSTIFICATIONS = 40, 150, 600, 20
_MEMBERS, _LINES, _TESTS = 4, 60, 5


@dataclass
class Recorder:
    stages: list[Stage] = field(default_factory=list)
    rounds: int = 0
    candidates: int = 0
    titles: dict[int, str] = field(default_factory=dict)  # of what each test negates
    members: dict[int, tuple[str, ...]] = field(default_factory=dict)

    def copy(self) -> "Recorder":
        return Recorder(list(self.stages), self.rounds, self.candidates, dict(self.titles), dict(self.members))

    def note(
        self, summary: Summary, tests: Mapping[int, set[int]], clashes: Sequence[tuple[Justification, Pattern]]
    ) -> None:
        """A test of the summary. Of too many, the first ones and the last are kept."""
        clashes, tested = clashes[:MAX_JUSTIFICATIONS], defaultdict(list)
        for test, groups in tests.items():
            for group in groups:
                tested[group].append(self.titles.get(test, ""))
        clashing = (group for _, pattern in clashes for group in pattern.groups)
        parts = (part for stage in self.stages[-1:] for own in stage.splits.values() for part in own)
        ranked = chain(clashing, (part for part in parts if part in summary.groups), sorted(tested), summary.groups)
        shown = dict.fromkeys(islice(dict.fromkeys(ranked), MAX_NODES))
        self._look_up_members(summary, [group for group in shown if group not in self.members])
        nodes = [
            SummaryIndividual(n, _classes(summary.abox, label), size, self.members[n], tuple(tested[n][:_TESTS]))
            for n in shown
            for label, size, _ in [summary.groups[n]]
        ]
        justifications = tuple(self._justification(summary.abox, *each) for each in clashes)
        edges = chain(
            (edge for each in justifications for edge in each.edges),
            (
                _edge(summary.abox, near, role, far)
                for role in summary.graph.edges
                for near in shown
                for far in sorted(summary.neighbours(role)[near] & shown.keys())
            ),
        )
        drawn = (edge for edge in edges if edge.subject in shown and edge.object in shown)
        title = f"{'Candidates' if tests else 'Consistency'}: {'clashes' if clashes else 'no clash'}"
        self.stages[MAX_STAGES - 1 :] = [
            Stage(
                title,
                len(summary.groups),
                summary.size,
                tuple(nodes),
                tuple(dict.fromkeys(islice(drawn, MAX_EDGES))),
                justifications,
                {},
            )
        ]

    def close(self, summary: Summary, precise: Sequence[bool], was_refined: bool) -> None:
        """What came of the last test."""
        self.rounds += was_refined
        stage = self.stages[-1]
        numbers = (node.number for node in stage.nodes if node.number not in summary.groups)
        self.stages[-1] = replace(
            stage,
            justifications=tuple(j._replace(is_precise=p) for j, p in zip(stage.justifications, precise, strict=False)),
            splits={number: tuple(sorted(summary.current([number]))[:MAX_NODES]) for number in numbers},
        )

    def run(self, summary: Summary, seconds: float) -> SummaryRun:
        return SummaryRun(
            len(summary.groups), summary.size, self.rounds, self.candidates, seconds, None, tuple(self.stages)
        )

    def _look_up_members(self, summary: Summary, groups: Sequence[int]) -> None:
        rows = summary.f.first_members(groups, _MEMBERS) if groups else []
        terms = terms_of_ids(summary.abox.connection, [individual for individual, _ in rows])
        for individual, group in rows:
            self.members[group] = (*self.members.get(group, ()), summary.abox.reading.names.show(terms[individual]))

    def _justification(self, abox: ABox, clash: Justification, pattern: Pattern) -> SummaryJustification:
        groups = pattern.groups
        edges = tuple(_edge(abox, groups[near], role, groups[far]) for near, role, far in pattern.edges[:_LINES])

        def lines() -> Iterator[str]:
            if pattern.test is not None:
                yield f"Suppose s{groups[0]} is not {self.titles.get(pattern.test, 'a solution')}"
            for group, label in zip(groups, pattern.labels, strict=True):
                yield from (f"{name}(s{group})" for name in _classes(abox, label))
            yield from (f"{edge.property}(s{edge.subject}, s{edge.object})" for edge in edges)
            yield from (" != ".join(f"s{groups[node]}" for node in nodes) for nodes in pattern.different)
            yield from (AxiomText.of(axiom, abox.reading.names) for axiom in clash.axioms)

        return SummaryJustification(groups[:MAX_NODES], edges, tuple(islice(lines(), _LINES)), False)


def _classes(abox: ABox, label: frozenset[int]) -> tuple[str, ...]:
    tbox, names, meanings = abox.reading.model.tbox, abox.reading.names, abox.signature.meanings
    known = [meanings[each] for each in label if each in meanings and not is_helper(name_of(meanings[each]))]
    above = {each: tbox.hierarchy.concepts.above(each) for each in known}
    lowest = (each for each in known if not any(each in above[other] and other not in above[each] for other in known))
    shown = (f"∃{show_role(c.role, tbox.form, names)}" if isinstance(c, Exists) else names.show(c) for c in lowest)
    return tuple(sorted(shown))


def _edge(abox: ABox, near: int, role: int, far: int) -> SummaryEdge:
    name, inverted = abox.shin.rbox.names[role]
    shown = abox.reading.names.show(name)
    return SummaryEdge(far, shown, near) if inverted else SummaryEdge(near, shown, far)
