"""Which axiom a missed answer is due to."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache

from workbench.answering.explaining.steps import AxiomText
from workbench.logic.axioms import Axiom
from workbench.measuring.batches import Case
from workbench.measuring.degrees import Gap
from workbench.progress import Progress
from workbench.project.testbase import TestingBase, show_row
from workbench.reasoning.proofs import prove
from workbench.reasoning.testing.units import Row, chase_as_owl, matches


class Blame:
    def __init__(self, base: TestingBase, progress: Progress) -> None:
        self._base, self._progress = base, progress
        self._cases = {abox.name: Case(query, abox) for query in base.queries for abox in query.aboxes}
        self._axioms = cache(self._axioms_by_row)

    def gaps(self, missed: Mapping[str, Sequence[Row]]) -> dict[str, list[Gap]]:
        """By query, from the rows that one system misses of each ABox."""
        if not missed:
            return {}
        applied = {
            axiom
            for name in self._cases
            for row, axioms in self._axioms(name).items()
            if row not in missed.get(name, ())
            for axiom in axioms
        }
        needs = {name: self._axioms(name)[rows[0]] for name, rows in missed.items()}
        suspects = {name: _suspects(axioms, applied) for name, axioms in needs.items()}
        # One that fails by itself is cause enough wherever it takes part.
        alone = {own[0] for own in suspects.values() if len(own) == 1}
        groups = defaultdict(list)
        for name in sorted(missed, key=lambda name: (len(self._cases[name].abox.facts), len(needs[name]))):
            blamed = next(([axiom] for axiom in suspects[name] if axiom in alone), suspects[name])
            groups[self._cases[name].query.name, tuple(blamed)].append(name)
        names, found = self._base.names, defaultdict[str, list[Gap]](list)
        for (query, axioms), (smallest, *others) in groups.items():
            texts = tuple(AxiomText.of(axiom, names) for axiom in axioms)
            answer = show_row(missed[smallest][0], names) if missed[smallest][0] else ""
            found[query].append(Gap(self._cases[smallest].abox, answer, texts, 1 + len(others)))
        return found

    def _axioms_by_row(self, name: str) -> dict[Row, list[Axiom]]:
        query, abox = self._cases[name]
        chase = chase_as_owl(self._base.tbox, abox.statements, self._progress)
        return {
            row: _distinct(
                a for claim in match.claims for step in list(prove(chase, claim).walk())[::-1] for a in step.axioms
            )
            for row, match in matches(chase, query.query.branches).items()
        }


def _distinct(axioms: Iterable[Axiom]) -> list[Axiom]:
    return list(dict.fromkeys(axioms))


def _suspects(needed: list[Axiom], applied: Collection[Axiom]) -> list[Axiom]:
    """If it applies each elsewhere, it fails on one half of an equivalence, or on how they work together."""
    return [axiom for axiom in needed if axiom not in applied] or needed
