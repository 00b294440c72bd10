"""Clashes among given facts, as the smallest sets of told facts that lead to them."""

from collections.abc import Iterable, Iterator, Sequence

from workbench.answering.consistency.behind import Behind
from workbench.answering.consistency.clashes import Clash
from workbench.answering.reading import Reading
from workbench.answering.told_abox import ToldABox
from workbench.answering.told_patterns import ToldRow
from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.vocabulary import NOTHING
from workbench.reasoning.chase import Chase
from workbench.reasoning.horn.concluding import TooLongError, chase_of, claim_of_fact, nominal_facts
from workbench.reasoning.horn.supports import minimal_supports, together
from workbench.reasoning.proofs import Proof, prove


class Tracer:
    def __init__(self, reading: Reading, given: ToldABox) -> None:
        self._reading, self._given, self._tbox = reading, given, reading.model.tbox
        self._nominal = frozenset(self._tbox.derived(nominal_facts))
        self.rows: dict[Statement, list[ToldRow]] = {}
        self.is_whole = True  # whether each way to each clash has been found

    def traced(self, clashes: Sequence[Clash], wants_all: bool) -> list[Clash]:
        if not wants_all:
            self.is_whole = False
            return [self._one_way(clash) for clash in clashes]
        try:
            return list(self._ways(clashes, None))
        except TooLongError:
            halves = [clashes[: len(clashes) // 2], clashes[len(clashes) // 2 :]]
            return [found for half in halves if half for found in self.traced(half, len(clashes) > 1)]

    def _one_way(self, clash: Clash) -> Clash:
        try:
            return next(self._ways([clash], 1), None) or next(self._ways([clash], None))
        except TooLongError:
            facts = tuple(fact for fact in self._behind([clash], 1).rows if fact not in self._nominal)
            return clash._replace(facts=facts, is_minimal=False)

    def _behind(self, clashes: Sequence[Clash], breadth: int | None) -> Behind:
        behind = Behind(self._reading, self._given, breadth)
        behind.add(fact for clash in clashes for fact in clash.facts)
        self.rows |= behind.rows
        return behind

    def _ways(self, clashes: Sequence[Clash], breadth: int | None) -> Iterator[Clash]:
        reading, told = self._reading, self._behind(clashes, breadth).rows
        chase = chase_of(self._tbox, told, reading.progress, reading.unique_names)
        wanted = (fact for clash in clashes for fact in clash.facts)
        supports = minimal_supports(
            chase, wanted, {*told, *self._nominal}, lambda f: f not in self._nominal, reading.progress
        )
        for clash in clashes:
            sets = together(map(supports.__getitem__, clash.facts))
            for facts in sorted((sorted(each, key=repr) for each in sets), key=repr):
                yield clash._replace(facts=tuple(facts), broken=clash.broken or _broken(chase, clash))


def _broken(chase: Chase, clash: Clash) -> Axiom | None:
    """Where the clash is in a witness, the individual that it hangs from is only concluded to be impossible."""
    facts = (fact for fact in clash.facts if fact in chase.inferences)
    return broken_in(prove(chase, claim_of_fact(fact)) for fact in facts)


def broken_in(proofs: Iterable[Proof]) -> Axiom | None:
    steps = [step for proof in proofs for step in proof.walk() if step.axioms]
    impossible = [step for step in steps if step.claim[1] == NOTHING]
    return next((step.axioms[-1] for step in (*impossible, *steps)), None)
