"""Warnings of what a query is unlikely to mean."""

from collections.abc import Iterator
from itertools import islice

from workbench.answering.near_misses import near_misses
from workbench.answering.reading import Reading
from workbench.answering.sparql.mismatches import Mismatches
from workbench.logic import algebra
from workbench.logic.algebra import (
    Aggregation,
    Basic,
    Bind,
    Call,
    Exists,
    Part,
    Select,
    Triple,
    expressions_in,
    is_blank,
    is_written,
    patterns_in,
    subexpressions,
    visible,
    walk,
)
from workbench.logic.queries import Atom, Variable

_COUNTING = ("COUNT", "SUM", "AVG", "GROUP_CONCAT")
_MAX_OF_A_KIND = 10


def warnings_of(reading: Reading, select: Select, ground: bool) -> Iterator[str]:
    names = reading.names
    parts = list(walk(select))
    conditions = [condition for part in parts if isinstance(part, Basic) for condition in part.conditions]
    nodes = (node for part in parts for root in expressions_in(part) for node in subexpressions(root))
    calls = [node for node in nodes if isinstance(node, Call)]
    aggregates = (each for part in parts if isinstance(part, Aggregation) for each in part.aggregates)
    calls += [Call(each.function, (each.argument,)) for each in aggregates if each.argument is not None]
    yield from islice(Mismatches(reading, parts).of(calls), _MAX_OF_A_KIND)
    yield from near_misses(reading, (each for each in conditions if isinstance(each, Atom)))
    for variable in islice(filter(is_written, dict.fromkeys(_never_bound(select, frozenset()))), _MAX_OF_A_KIND):
        yield f"{variable} is read where it has no value: it is not in that group, or comes after the BIND."
    if not ground and any(isinstance(part, Aggregation) and _counts_past_blank_nodes(part) for part in parts):
        yield (
            "A blank node only says that something exists, so rows that differ in nothing else count once."
            " To count each, write a ?variable."
        )
    subjects = {
        each.subject for each in conditions if isinstance(each, Triple) and isinstance(each.predicate, Variable)
    }
    if subjects & names.classes or subjects & names.properties:
        yield "A variable stands for the properties of facts. For axioms, name one such as rdfs:subClassOf."


def _counts_past_blank_nodes(aggregation: Aggregation) -> bool:
    counts = any(each.function in _COUNTING and not each.distinct for each in aggregation.aggregates)
    return counts and any(map(is_blank, visible(aggregation.pattern)))


def _never_bound(part: Part, outer: frozenset[Variable]) -> Iterator[Variable]:
    """The variables that are read where nothing can have bound them. `outer` are those of an enclosing EXISTS."""
    if isinstance(part, Select | Aggregation):
        outer = frozenset()
    scope = set(outer)
    for inner in patterns_in(part):
        yield from _never_bound(inner, outer)
        scope.update(visible(inner))
        if isinstance(inner, Bind | algebra.Optional):  # it sees the parts before it
            yield from _unbound_in(inner, scope)
    if not isinstance(part, Bind | algebra.Optional):
        yield from _unbound_in(part, scope)


def _unbound_in(part: Part, scope: set[Variable]) -> Iterator[Variable]:
    for node in (node for root in expressions_in(part) for node in subexpressions(root)):
        if isinstance(node, Exists):
            yield from _never_bound(node.pattern, frozenset(scope))
        elif isinstance(node, Variable) and node not in scope:
            yield node
