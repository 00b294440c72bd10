"""The caveats of a query that come from its form, and how far its rows can be compared."""

from collections.abc import Callable, Iterator
from functools import partial

from workbench.answering.caveats import query_caveats
from workbench.answering.horn_caveats import gaps, open_properties
from workbench.answering.reading import Reading
from workbench.answering.sparql.expressions import VOLATILE
from workbench.answering.sparql.inequality import all_differ
from workbench.answering.sparql.leaves import AnyFact, Conjunctive
from workbench.logic import algebra, askable
from workbench.logic.algebra import (
    Aggregation,
    AlgebraQuery,
    Basic,
    Call,
    Part,
    Select,
    Triple,
    expressions_in,
    is_blank,
    subexpressions,
    tests_in,
    variables_in,
    walk,
)
from workbench.logic.queries import Atom, Variable, variables_of
from workbench.logic.vocabulary import DIFFERENT_FROM, THING
from workbench.reasoning.cases.blocks import may_need_cases

NOT_MONOTONE = (
    "The query depends on what is absent (OPTIONAL, MINUS, EXISTS, an aggregate or a slice),"
    " so what is left out could also make a row wrong."
)


def caveats_of(reading: Reading, select: Select, lowered: Select, own: list[str]) -> list[str]:
    """`own` are those of the lowering."""
    predicates = predicates_of(select, partial(all_differ, reading))
    caveats = [*query_caveats(reading, predicates, _open_properties(reading, lowered)), *own]
    return [*caveats, NOT_MONOTONE] if caveats and not is_monotone(select) else caveats


def _open_properties(reading: Reading, lowered: Select) -> Iterator[str]:
    for part in walk(lowered) if (lacking := reading.remembered(gaps).edges) else ():
        if isinstance(part, Conjunctive) and not part.ground:
            yield from open_properties(reading, part.branches)
        elif isinstance(part, AnyFact) and isinstance(part.triple.predicate, Variable):
            ends = variables_in((part.triple.subject, part.triple.object))
            yield from () if part.named.issuperset(ends) else lacking


def is_arbitrary(query: AlgebraQuery) -> bool:
    """Whether two runs may rightly give different rows."""
    parts = list(walk(query.select))
    nodes = (node for part in parts for root in expressions_in(part) for node in subexpressions(root))
    return (
        any(isinstance(node, Call) and node.function in VOLATILE for node in nodes)
        or any(isinstance(part, Select) and part.is_sliced and not part.order for part in parts)
        or any(map(is_blank, variables_in(term for triple in query.template or () for term in triple.terms)))
    )


def can_mark(query: AlgebraQuery) -> bool:
    """Whether a row that `--ground` lacks must rest on a witness, and not on duplicates or on cases."""
    return not (is_arbitrary(query) or may_need_cases(query)) and not any(map(_counts_rows, walk(query.select)))


def _counts_rows(part: Part) -> bool:
    return isinstance(part, Aggregation) or (isinstance(part, Select) and part.is_sliced)


def predicates_of(select: Select, are_unique: Callable[[], bool] = lambda: False) -> set[str] | None:
    """None if it may read any. An inequality reads none if names `are_unique`, and atoms bind its variables."""
    predicates = set()
    for part in walk(select):
        if isinstance(part, algebra.Reach) and part.operator != "+":
            predicates.add(THING)
        for condition in part.conditions if isinstance(part, Basic) else ():
            if isinstance(condition, Atom):
                predicates.add(condition.predicate)
            elif isinstance(condition, Triple) and condition.predicate == DIFFERENT_FROM and are_unique():
                assert isinstance(part, Basic)
                others = (each for each in part.conditions if isinstance(each, Atom))
                if not set(variables_of(others)).issuperset(variables_in(condition.terms)):
                    return None
            elif isinstance(condition, Triple):
                if isinstance(condition.predicate, Variable) or condition.object not in askable.KINDS:
                    return None
                if condition.predicate in askable.ASKABLE["property"]:
                    return None
    return predicates


def is_monotone(select: Select) -> bool:
    return not any(
        isinstance(part, algebra.Optional | algebra.Minus) or _counts_rows(part) or tests_in(part)
        for part in walk(select)
    )
