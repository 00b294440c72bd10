"""Putting a program's definitions in place of the atoms that use them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from workbench.logic.datalog import Program, Rule
from workbench.logic.queries import QueryTerm, Variable, variables_of
from workbench.logic.unification import Substitution, image, substituted, unified
from workbench.reasoning.rewriting.pruning import pruned

ANY = Variable("_")  # a variable that occurs once

_MAX_INLINED_RULES, _MAX_INLINED_ATOMS = 16, 16


def unfolded(rules: Sequence[Rule], defined: Mapping[str, Sequence[Rule]]) -> Iterator[Rule]:
    """The same union, with no atom of a predicate in `defined`."""
    taken = {variable for rule in rules for variable in variables_of(rule.body)}
    fresh = (variable for number in count(1) if (variable := Variable(f"_:#u{number}")) not in taken)
    pending = list(reversed(rules))
    while pending:
        rule = pending.pop()
        place = next((place for place, atom in enumerate(rule.body) if atom.predicate in defined), None)
        if place is None:
            yield rule
            continue
        atom = rule.body[place]
        for definition in reversed(defined[atom.predicate]):
            head, body = replaced(definition, {each: next(fresh) for each in variables_of(definition.body)})
            if (same := unifier(head, atom.terms, rule.head)) is not None:
                pending.append(replaced(Rule(rule.head, (*rule.body[:place], *body, *rule.body[place + 1 :])), same))


def inlined(program: Program) -> Program:
    """Without the definitions that a database should not compute apart, where that adds few rules.

    One renames a table, and would hide its index. Another joins to give pairs, and would give far more of them than
    the rest of the goal lets through.
    """

    def renames(rules: Sequence[Rule]) -> bool:
        return len(rules) == len(rules[0].body) == 1 and set(rules[0].body[0].terms) <= set(rules[0].head)

    def spread(rule: Rule) -> list[Rule]:
        if Program([rule], pairing).unfolded_size > _MAX_INLINED_RULES:
            return [rule]
        rules = list(unfolded([rule], pairing))
        return rules if all(len(each.body) <= _MAX_INLINED_ATOMS for each in rules) else [rule]

    aliases = {name: rules for name, rules in program.defined.items() if rules and renames(rules)}
    defined = {name: list(unfolded(rules, aliases)) for name, rules in program.defined.items()}
    pairing = {name: rules for name, rules in defined.items() if any(len(h) > 1 and len(b) > 1 for h, b in rules)}
    goal = [each for rule in unfolded(program.goal, aliases) for each in spread(rule)]
    return pruned(Program(goal, defined), lambda atom: True)


def unifier(
    first: Sequence[QueryTerm | None], second: Sequence[QueryTerm], head: Sequence[QueryTerm | None]
) -> Substitution | None:
    """It keeps the answer variables before the others, and then those that the user wrote."""
    pairs = (pair for pair in zip(first, second, strict=True) if ANY not in pair)
    return unified({}, pairs, lambda term: (term not in head, "#" in str(term), str(term)))


def replaced(rule: Rule, same: Substitution) -> Rule:
    head = tuple(None if term is None else image(term, same) for term in rule.head)
    return Rule(head, tuple(substituted(atom, same) for atom in rule.body))
