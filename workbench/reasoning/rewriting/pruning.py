"""A rewriting for data of which something is known."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence, Set

from workbench.logic.datalog import Program, Rule
from workbench.logic.queries import Atom, Variable
from workbench.logic.vocabulary import THING
from workbench.reasoning.normal_form import Concept, Exists, Role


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


def without_covered(program: Program, groups: Callable[[Concept], Set[Hashable] | None]) -> Program:
    """Without the rules of a view that give only what its other rules give.

    If each honours student is also told to be a student,  v(x) <- Student(x)  covers  v(x) <- HonoursStudent(x).
    A basic concept is told of exactly the terms in its `groups`, unless they are None.
    """

    def kept(rules: Sequence[Rule]) -> list[Rule]:
        scans = {rule: concept for rule in rules if (concept := _scanned(rule))}
        known = {rule: own for rule, concept in scans.items() if (own := groups(concept)) is not None}
        givers, covered = Counter(group for own in known.values() for group in own), set()
        # What stays is best read from a few classes: an edge has more rows than its end has terms.
        for rule in sorted(known, key=lambda rule: (rule.body[0].is_class, len(known[rule]))):
            if all(givers[group] > 1 for group in known[rule]):
                givers.subtract(known[rule])
                covered.add(rule)
        return [rule for rule in rules if rule not in covered]

    def is_view(rules: Sequence[Rule]) -> bool:
        return program.defined.keys().isdisjoint(_predicates(rules))

    return Program(program.goal, {name: kept(own) if is_view(own) else own for name, own in program.defined.items()})


def _scanned(rule: Rule) -> Concept | None:
    """The basic concept of which the rule gives all instances, and nothing else."""
    if len(rule.head) != 1 or len(rule.body) != 1:
        return None
    atom = rule.body[0]
    if len({term for term in atom.terms if isinstance(term, Variable)}) < len(atom.terms):
        return None
    if rule.head[0] not in atom.terms:
        return None
    return atom.predicate if atom.is_class else Exists(Role(atom.predicate, inverted=atom.terms[1] == rule.head[0]))


def _predicates(rules: Sequence[Rule]) -> set[str]:
    return {atom.predicate for rule in rules for atom in rule.body}
