"""Which of the unused axioms could add an answer to a given query, or cause a conflict."""

from collections.abc import Collection, Iterable
from functools import cached_property

from workbench.reasoning.feeding import Feeding, guarded_names
from workbench.reasoning.locality import is_top_local
from workbench.reasoning.normal_form import Constraint, Exists, Functionality, NormalForm, names_in
from workbench.reasoning.unused import Merges, UnusedAxiom


class Relevance:
    """Follows the axioms backwards from a query's predicates. It may name too many axioms, never too few."""

    def __init__(self, form: NormalForm) -> None:
        self._unused = form.unused
        self._constraints = form.constraints
        if not form.unused and not form.constraints:
            form = NormalForm()  # there is nothing to find, so nothing to index
        self._form = form
        self._mentions = [frozenset(entity.iri for entity in unused.axiom.entities()) for unused in form.unused]
        self._generating = {sup.role.name for _, sup in form.concept_inclusions if isinstance(sup, Exists)}
        self._specialised = {sup.name for _, sup in form.role_inclusions} | {role.name for role in form.reflexive_roles}
        self._specialised.update(head.name for _, head in form.horn.chains)
        self._specialised.update(*(unused.effect.derives for unused in form.unused))  # it may add any edges
        feeding = Feeding(form)
        self._behind = feeding.behind
        for unused, mentions in zip(form.unused, self._mentions, strict=True):
            for derived in () if unused.is_horn else unused.effect.derives:
                feeding.feeds[derived] |= mentions

    def to(self, predicates: Iterable[str], unique_names: bool) -> list[UnusedAxiom]:
        relevant = self._behind(predicates)
        has_witnesses = self._has_witnesses(relevant)
        # An unused axiom can also act through a constraint, by giving it something to merge.
        merging = (
            constraint
            for constraint in self._constraints
            if not unique_names
            or not relevant.isdisjoint(names_in(constraint))
            or (has_witnesses and not self._is_harmless(constraint))
        )
        affected = relevant | self._behind(name for constraint in merging for name in names_in(constraint))

        def merging_matters(unused: UnusedAxiom, mentions: frozenset[str]) -> bool:
            is_named = unused.effect.merges is Merges.NAMES or not unique_names
            return is_named or has_witnesses or not relevant.isdisjoint(mentions)

        return [
            unused
            for unused, mentions in zip(self._unused, self._mentions, strict=True)
            if unused.effect.unbounded
            or not affected.isdisjoint(unused.effect.derives)
            or (unused.effect.merges and merging_matters(unused, mentions))
        ]

    @cached_property
    def to_conflicts(self) -> list[UnusedAxiom]:
        guarded = self._behind(guarded_names(self._form))

        def is_harmless(unused: UnusedAxiom) -> bool:
            if unused.is_horn:
                return guarded.isdisjoint(unused.effect.derives)
            return not unused.effect.unbounded and is_top_local(unused.axiom, guarded)

        return [unused for unused in self._unused if not is_harmless(unused)]

    def feeding_constraints(self) -> list[UnusedAxiom]:
        """The unused axioms that could give a constraint something to merge."""
        behind = self._behind(name for constraint in self._constraints for name in names_in(constraint))
        return [unused for unused in self._unused if not behind.isdisjoint(unused.effect.derives)]

    def reads_witnesses(self, predicates: Iterable[str]) -> bool:
        """Whether it could matter to the query that a witness is merged with something."""
        return self._has_witnesses(self._behind(predicates))

    def _has_witnesses(self, relevant: Collection[str]) -> bool:
        return not self._generating.isdisjoint(relevant) or any(
            not unused.effect.derives.isdisjoint(relevant) for unused in self._unused
        )

    def _is_harmless(self, constraint: Constraint) -> bool:
        """DL-Lite_A: a functional role with no sub-role never has two witnesses to merge."""
        return isinstance(constraint, Functionality) and constraint.role.name not in self._specialised
