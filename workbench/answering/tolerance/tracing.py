"""What the model loses with some told facts, where Horn rules or equality may carry the loss any distance."""

from collections.abc import Collection, Iterable, Set

from workbench.answering.consistency.behind import Behind
from workbench.answering.reading import Reading
from workbench.answering.told_abox import ToldABox
from workbench.logic.fact_edits import Statement
from workbench.logic.vocabulary import THING
from workbench.reasoning.chase import Chase, Claim, Element, Link, Member
from workbench.reasoning.horn.concluding import TooLongError, chase_of, nominal_facts
from workbench.reasoning.horn.gaps import takes_from_parent
from workbench.reasoning.horn.supports import either, minimal_supports
from workbench.reasoning.normal_form import Concept, Role
from workbench.reasoning.repairs import Lineage, all_of
from workbench.reasoning.tree_witnesses import OverBudgetError


def reaches_far(reading: Reading, facts: Iterable[Statement]) -> bool:
    """Whether leaving them out could change more than DL-Lite alone would."""
    tbox, names = reading.model.tbox, {fact[0] for fact in facts}
    if reading.model.first_names:
        return True
    rules = list(tbox.form.horn.by_name())
    fed = tbox.feeding.ahead(names) | {THING} if rules else set()
    return any(head in names or not fed.isdisjoint(read) for read, head, _ in rules) or (
        bool(rules) and any(takes_from_parent(tbox, role) for role in tbox.generation.roles)
    )


class Tracing:
    """It answers as `LeavingOut` does, from each derivation of what is asked about."""

    def __init__(self, reading: Reading, doubtful: Set[Statement]) -> None:
        self._reading, self._doubtful = reading, doubtful
        self._given = ToldABox(reading.connection, reading.model)
        self._chase = Chase(reading.model.tbox, self._given, reading.progress)

    def of_member(self, term: int, concepts: Collection[Concept]) -> frozenset[Lineage] | None:
        (element,) = self._elements(term)
        return self._of([Member(element, concept) for concept in self._chase.types(element).intersection(concepts)])

    def of_edge(self, name: str, subject: int, object_: int) -> frozenset[Lineage] | None:
        near, far = self._elements(subject, object_)
        return self._of([Link(near, Role(name), far)])

    def _elements(self, *ids: int) -> list[Element]:
        self._given.learn(ids)
        return [Element(self._given.terms[id_]) for id_ in ids]

    def _of(self, claims: list[Claim]) -> frozenset[Lineage] | None:
        reading, tbox = self._reading, self._reading.model.tbox
        facts = {fact for claim in claims for fact in self._chase.supports(claim) or ()}
        if not reading.model.is_beyond_ql:
            return frozenset(facts) if facts <= self._doubtful else None
        try:
            (behind := Behind(reading, self._given, None)).add(facts)
            chase = chase_of(tbox, behind.rows, reading.progress, reading.unique_names)
            told = {*behind.rows, *tbox.derived(nominal_facts)}
            found = minimal_supports(chase, facts, told, self._doubtful.__contains__, reading.progress)
            return frozenset(map(all_of, either(found[fact] for fact in facts)))
        except TooLongError:
            raise OverBudgetError from None
