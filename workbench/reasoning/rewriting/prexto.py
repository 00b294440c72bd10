"""Prexto: Presto, for an ABox that is known to obey some inclusions already."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias, TypeVar

from workbench.logic.datalog import Program, Rule
from workbench.logic.ordering import maximal
from workbench.reasoning.normal_form import Concept, Role
from workbench.reasoning.tbox import TBox

_Side: TypeAlias = Concept | Role
_Inclusion = TypeVar("_Inclusion", bound=tuple[_Side, _Side])


def prexto(
    program: Program, tbox: TBox, is_within: Callable[[Rule, Rule], bool]
) -> tuple[Program, list[tuple[Rule, Rule]]]:
    """Each view loses the rules whose facts another of its rules gives too. Also returns those pairs of rules.

    With Manager ⊑ Researcher in the TBox and in the ABox, the view of Researcher need not read Manager.
    """

    def narrowness(rule: Rule) -> tuple[bool, int]:
        """Of two with the same facts, a class is cheaper than an edge, and the wider name is the expected one."""
        atom, hierarchy = rule.body[0], tbox.hierarchy
        below = (
            hierarchy.concepts.below(atom.predicate) if atom.is_class else hierarchy.roles.below(Role(atom.predicate))
        )
        return not atom.is_class, -len(below)

    defined, used = dict(program.defined), list[tuple[Rule, Rule]]()
    for name, rules in program.defined.items():
        if program.is_view(name):
            defined[name] = kept = maximal(
                sorted(rules, key=narrowness), lambda general, special: is_within(special, general)
            )
            for rule in (rule for rule in rules if rule not in kept):
                used += [(rule, other) for other in kept if is_within(rule, other)][:1]
    return Program(program.goal, defined), used


def redundant_inclusions(
    tbox: TBox, inclusions: Iterable[_Inclusion], holds: Callable[[_Side, _Side], bool]
) -> Iterator[_Inclusion]:
    """B ⊑ C is redundant if the ABox says C of whatever could be a B, and no witness is one."""
    hierarchy, generation = tbox.hierarchy, tbox.generation
    types = frozenset[Concept]().union(*map(generation.types, generation.roles), hierarchy.closure(()))
    labels = {label.name for role in generation.roles for label in hierarchy.roles.above(role)} | hierarchy.reflexive
    for inclusion in inclusions:
        sub, sup = inclusion
        if isinstance(sub, Role):
            is_redundant = sub.name not in labels and all(holds(each, sup) for each in hierarchy.roles.below(sub))
        else:
            is_redundant = sub not in types and all(holds(each, sup) for each in hierarchy.concepts.below(sub))
        if is_redundant:
            yield inclusion
