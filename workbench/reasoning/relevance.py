"""Which of the unused axioms could add an answer to a given query."""

from collections import defaultdict
from collections.abc import Iterable

from workbench.logic.axioms import FunctionalDataProperty, FunctionalObjectProperty, InverseFunctionalObjectProperty
from workbench.reasoning.normal_form import Exists, NormalForm, name_of
from workbench.reasoning.unused import Merges, UnusedAxiom

_FUNCTIONALITY = (FunctionalObjectProperty, InverseFunctionalObjectProperty, FunctionalDataProperty)


class Relevance:
    """Follows the axioms backwards from a query's predicates. It may name too many axioms, never too few."""

    def __init__(self, form: NormalForm) -> None:
        self._unused = form.unused
        if not form.unused:
            form = NormalForm()  # there is nothing to find, so nothing to index
        self._mentions = [frozenset(entity.iri for entity in unused.axiom.entities()) for unused in form.unused]
        self._generating = {sup.role.name for _, sup in form.concept_inclusions if isinstance(sup, Exists)}
        self._specialised = {sup.name for _, sup in form.role_inclusions}
        self._feeds: dict[str, set[str]] = defaultdict(set)
        for sub, sup in form.concept_inclusions:
            self._feeds[name_of(sup)].add(name_of(sub))
        for sub_role, sup_role in form.role_inclusions:
            self._feeds[sup_role.name].add(sub_role.name)
        for unused, mentions in zip(form.unused, self._mentions, strict=True):
            for derived in unused.effect.derives:
                self._feeds[derived] |= mentions

    def to(self, predicates: Iterable[str], unique_names: bool) -> list[UnusedAxiom]:
        relevant = set(predicates)
        pending = list(relevant)
        while pending:
            new = self._feeds.get(pending.pop(), set()) - relevant
            relevant |= new
            pending += new
        has_witnesses = not relevant.isdisjoint(self._generating) or any(
            not relevant.isdisjoint(unused.effect.derives) for unused in self._unused
        )

        def merging_matters(unused: UnusedAxiom, mentions: frozenset[str]) -> bool:
            if unused.effect.merges is Merges.NAMES or not unique_names or not relevant.isdisjoint(mentions):
                return True
            # DL-Lite_A: a functional role with no sub-role never has two witnesses to merge.
            is_harmless = isinstance(unused.axiom, _FUNCTIONALITY) and mentions.isdisjoint(self._specialised)
            return has_witnesses and not is_harmless

        return [
            unused
            for unused, mentions in zip(self._unused, self._mentions, strict=True)
            if unused.effect.unbounded
            or not relevant.isdisjoint(unused.effect.derives)
            or (unused.effect.merges and merging_matters(unused, mentions))
        ]
