"""The value of an aggregate for one group. It never depends on the order of the group's rows."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial, reduce

from workbench.answering.sparql.functions import lexical_form
from workbench.answering.sparql.operators import INTEGER, NoValueError, Number, calculate, integer, number
from workbench.answering.sparql.strings import check_length
from workbench.logic.algebra import Aggregate
from workbench.logic.ordinals import sort_key
from workbench.logic.terms import Literal, Term


def total_order(term: Term | None) -> tuple[str, tuple[str, ...]]:
    """SPARQL's order, and then one among the spellings of a value."""
    return sort_key(term), (term.lexical, term.datatype, term.language or "") if isinstance(term, Literal) else ()


def aggregated(aggregate: Aggregate, values: Sequence[Term | None]) -> Term | None:
    """`values` has the argument's for each row, or None where it has none."""
    terms = [term for term in (dict.fromkeys(values) if aggregate.distinct else values) if term is not None]
    if aggregate.function == "COUNT":
        return integer(len(terms))
    if aggregate.function in ("MIN", "MAX", "SAMPLE"):
        return (max if aggregate.function == "MAX" else min)(terms, key=total_order, default=None)
    if None in values:  # a sum of the others would pass for the whole
        return None
    terms.sort(key=total_order)
    try:
        if aggregate.function == "GROUP_CONCAT":
            pieces = [lexical_form(term).lexical for term in terms]
            check_length(sum(map(len, pieces)) + len(aggregate.separator) * (len(pieces) - 1))
            return Literal(aggregate.separator.join(pieces))
        total = reduce(partial(calculate, "+"), map(number, terms), Number(INTEGER, Decimal(0)))
        if aggregate.function == "AVG" and terms:
            total = calculate("/", total, Number(INTEGER, Decimal(len(terms))))
    except NoValueError:
        return None
    return total.literal
