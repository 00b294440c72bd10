"""The ways of concluding a fact about an individual, each as one join of a rule table with the facts."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Table, not_

from workbench.store import schema
from workbench.store.rules import REFLEXIVITY
from workbench.store.scratch import Row


class Derivation(NamedTuple):
    """`terms` of the rows that meet `conditions`, for the predicate `target`."""

    target: ColumnElement[Any]
    terms: tuple[ColumnElement[Any], ...]
    conditions: tuple[ColumnElement[bool], ...]
    sizes: Mapping[int, int]  # at most so many rows, for each predicate that it concludes


def class_derivation(rules: Collection[Row], types: Mapping[int, int]) -> Derivation:
    """B(a) and B ⊑* A give A(a). `types` has the number of individuals of each."""
    sizes: Counter[int] = Counter()
    for target, type_ in rules:
        sizes[target] += types[type_]
    rule, individual = schema.class_rule.c, schema.individual.c
    return Derivation(rule.target, (individual.id,), (rule.type == individual.type,), sizes)


def edge_derivations(given: Table, rules: Collection[Row], sources: Mapping[int, int]) -> Iterator[Derivation]:
    """`sources` has the number of edges that each gives."""
    rule, told, anchor, individual = schema.edge_rule.c, given.c, schema.anchor.c, schema.individual.c
    # By whether the rule is inverted, and the sign of its source.
    ways: dict[tuple[int, int], tuple[tuple[ColumnElement[Any], ...], tuple[ColumnElement[bool], ...]]] = {
        # S(a, b) and S ⊑* R give R(a, b). A literal is never a subject.
        (0, 1): ((told.subject, told.object), (told.predicate == rule.source,)),
        (1, 1): ((told.object, told.subject), (told.predicate == rule.source, not_(schema.is_literal(told.object)))),
        # a ⇝ ∃S and S ⊑* R give R(a, c_{S,0}).
        (0, -1): ((anchor.individual, anchor.witness), (anchor.witness == rule.source,)),
        (1, -1): ((anchor.witness, anchor.individual), (anchor.witness == rule.source,)),
        # A reflexive R gives R(a, a). The condition holds of every individual, and makes the two tables one join.
        (0, 0): ((individual.id, individual.id), (rule.source == REFLEXIVITY, individual.id > rule.source)),
    }
    sizes = {way: Counter[int]() for way in ways}
    for target, inverted, source in rules:
        sizes[inverted, (source > 0) - (source < 0)][target] += sources[source]
    for way, (terms, conditions) in ways.items():
        if sizes[way]:
            yield Derivation(rule.target, terms, (rule.inverted == way[0], *conditions), sizes[way])
