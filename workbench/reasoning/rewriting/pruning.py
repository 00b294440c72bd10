"""A rewriting for data in which some classes and properties are known to be empty."""

from collections.abc import Callable, Sequence

from workbench.logic.datalog import Program, Rule
from workbench.logic.queries import Atom
from workbench.logic.vocabulary import THING


def pruned(program: Program, has_facts: Callable[[Atom], bool]) -> Program:
    """Without the rules that need a predicate with no facts, and the definitions that the goal then does not need.

    `has_facts` is not asked about `owl:Thing`, nor about a predicate that the program defines.
    """
    defined: dict[str, Sequence[Rule]] = {}

    def can_hold(atom: Atom) -> bool:
        if atom.predicate in defined:
            return bool(defined[atom.predicate])
        return atom.predicate == THING or has_facts(atom)

    def kept(rules: Sequence[Rule]) -> list[Rule]:
        return [rule for rule in rules if all(map(can_hold, rule.body))]

    for name, rules in program.defined.items():
        defined[name] = kept(rules)
    goal = kept(program.goal)
    needed = _predicates(goal)
    for name, rules in reversed(defined.items()):
        if name in needed:
            needed |= _predicates(rules)
    return Program(goal, {name: rules for name, rules in defined.items() if name in needed})


def _predicates(rules: Sequence[Rule]) -> set[str]:
    return {atom.predicate for rule in rules for atom in rule.body}
