"""Which classes and properties can lead to facts of which others."""

from collections import defaultdict
from collections.abc import Iterable

from workbench.logic.graphs import reached
from workbench.logic.vocabulary import NOTHING
from workbench.reasoning.normal_form import NormalForm, Purpose, name_of, names_in


class Feeding:
    """It goes by names alone, so it may give too many, never too few."""

    def __init__(self, form: NormalForm) -> None:
        self.feeds: dict[str, set[str]] = defaultdict(set)  # by what is fed
        for sub, sup in form.concept_inclusions:
            self.feeds[name_of(sup)].add(name_of(sub))
        for sub_role, sup_role in form.role_inclusions:
            self.feeds[sup_role.name].add(sub_role.name)
        for name, test in form.value_tests.items():
            if test.purpose is Purpose.CONDITION:
                self.feeds[name].add(test.role.name)
        for read, concluded, _ in form.horn.by_name():
            self.feeds[concluded].update(read)

    def behind(self, names: Iterable[str]) -> set[str]:
        return set(reached(names, lambda name: self.feeds.get(name, ())))

    def ahead(self, names: Iterable[str]) -> set[str]:
        fed = defaultdict(set)
        for name, feeding in self.feeds.items():
            for each in feeding:
                fed[each].add(name)
        return set(reached(names, fed.__getitem__))


def guarded_names(form: NormalForm) -> set[str]:
    """Those of the negative axioms and the constraints."""
    roles = [*form.irreflexive_roles, *(role for role, _ in form.data_ranges)]
    roles += (role for group in form.disjoint_roles for role in group)
    negative = {NOTHING, *(role.name for role in roles)}
    negative.update(name_of(concept) for group in form.disjoint_concepts for concept in group)
    return negative.union(*map(names_in, form.constraints))
