"""What follows for a value that only the ontology says exists: all that is known of it is its ranges."""

from collections import defaultdict
from dataclasses import replace

from workbench.logic.axioms import Axiom
from workbench.logic.datatypes import value_of
from workbench.logic.expressions import DataOneOf, DataRange
from workbench.logic.vocabulary import NOTHING
from workbench.reasoning.data_ranges import Hull, contains, is_ql
from workbench.reasoning.hierarchy import Preorder
from workbench.reasoning.normal_form import Exists, Jointly, NormalForm, Purpose, Role, ValueTest, enough
from workbench.reasoning.unused import Effect, UnusedAxiom

_FEW_VALUES = "an unknown value is not tried against each value of a range that may have few"
_BY_CASES = "an unknown value is not tried both inside and outside the data range"


def reason_about_unknown_values(form: NormalForm) -> None:
    if not form.value_tests:
        return
    helpers = {helper for helper, (_, filler) in form.helper_roles.items() if filler in form.value_tests}
    form.data_properties |= {helper.name for helper in helpers}
    _UnknownValues(form).run()


class _UnknownValues:
    def __init__(self, form: NormalForm) -> None:
        self._form = form
        self._roles = Preorder((sub, sup, origins) for (sub, sup), origins in form.role_inclusions.items())
        self._ranges: dict[Role, list[DataRange]] = defaultdict(list)
        for role, range_ in form.data_ranges:
            self._ranges[role].append(range_)
        self._tests: dict[Role, list[tuple[str, ValueTest]]] = defaultdict(list)
        for name, test in form.value_tests.items():
            self._tests[test.role].append((name, test))
        self._doubts: dict[Axiom, dict[str, Effect]] = defaultdict(dict)

    def run(self) -> None:
        known = {(sub, Exists(role)) for sub, role, _ in self._form.horn.values}  # B ⊑ ∃U.{v} says which it is
        demands = (sup for _, sup in self._form.concept_inclusions.keys() - known)
        generating = {sup.role for sup in demands if isinstance(sup, Exists)}
        for role in sorted({sub for tested in self._tests for sub in self._roles.below(tested)}):
            self._reason(role, role in generating)
        self._report()

    def _reason(self, role: Role, is_generating: bool) -> None:
        form, above = self._form, sorted(self._roles.above(role))
        stated = [(sup, range_) for sup in above for range_ in self._ranges.get(sup, ())]
        ranges = [range_ for _, range_ in stated]
        hull = Hull.of(*ranges)
        why = [a for key in stated for a in (*self._roles.why(role, key[0]), *enough(form.data_ranges[key]))]
        if is_generating and (hull.is_empty or _nothing_listed_fits(ranges)):
            form.concept_inclusions.setdefault((Exists(role), NOTHING), Jointly(why))
            return
        if is_generating and not hull.is_plenty:
            for key in stated:
                if not is_ql(key[1]):
                    self._doubt(form.data_ranges[key][0], _FEW_VALUES, role.name)
        tests = [entry for sup in above for entry in self._tests.get(sup, ())]
        asked = (test.range for _, test in tests if test.purpose is Purpose.CONDITION)
        # What QL's datatypes leave is infinite, so it has a value that no list names.
        can_avoid = all(map(is_ql, ranges)) and all(is_ql(each) or isinstance(each, DataOneOf) for each in asked)
        for name, test in tests:
            is_passed = test.range in ranges or hull.is_within(Hull.of(test.range))
            if test.purpose is Purpose.DEMAND and is_passed:
                form.demands_met.setdefault(role, set()).add(name)
            elif test.purpose is Purpose.CONDITION and is_generating:
                if is_passed:
                    origins = Jointly([*why, *self._roles.why(role, test.role)])
                    form.concept_inclusions.setdefault((Exists(role), name), origins)
                elif not (can_avoid or is_ql(test.range) or (hull & Hull.of(test.range)).is_empty):
                    self._doubt(test.axiom, _BY_CASES, name)

    def _doubt(self, axiom: Axiom, reason: str, derived: str) -> None:
        doubts = self._doubts[axiom]
        doubts[reason] = doubts.get(reason, Effect()) | Effect(frozenset({derived}))

    def _report(self) -> None:
        """An axiom is listed once, with all of its reasons."""
        unused = self._form.unused
        places = {entry.axiom: index for index, entry in enumerate(unused)} if self._doubts else {}
        for axiom, doubts in self._doubts.items():
            for reason, effect in doubts.items():
                if axiom in places:
                    entry = unused[places[axiom]]
                    unused[places[axiom]] = replace(
                        entry, reason=f"{entry.reason}; {reason}", effect=entry.effect | effect
                    )
                else:
                    places[axiom] = len(unused)
                    unused.append(UnusedAxiom(axiom, reason, True, effect))


def _nothing_listed_fits(ranges: list[DataRange]) -> bool:
    return any(
        not any(
            value and all(contains(other, value) is not False for other in ranges)
            for value in map(value_of, listed.values)
        )
        for listed in ranges
        if isinstance(listed, DataOneOf)
    )
