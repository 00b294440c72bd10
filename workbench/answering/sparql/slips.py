"""Warnings of what a query is unlikely to mean."""

from collections.abc import Iterator, Sequence

from workbench.logic.algebra import (
    Aggregation,
    Basic,
    Call,
    Condition,
    Select,
    Triple,
    expressions_in,
    is_blank,
    subexpressions,
    visible,
    walk,
)
from workbench.logic.datatypes import INTEGER_BOUNDS
from workbench.logic.expressions import Datatype
from workbench.logic.names import Names
from workbench.logic.ordinals import NUMBERS, ORDERED, Family, family_and_value
from workbench.logic.queries import Atom, Variable
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import STRING, XSD

_COUNTING = ("COUNT", "SUM", "AVG", "GROUP_CONCAT")
_ORDERINGS = ("<", ">", "<=", ">=")
_COMPARABLE = {
    **dict.fromkeys([*INTEGER_BOUNDS, XSD + "decimal", XSD + "float", XSD + "double"], NUMBERS),
    XSD + "dateTime": (Family.DATE_TIME,),
    XSD + "date": (Family.DATE,),
    XSD + "boolean": (Family.BOOLEAN,),
    STRING: (Family.STRING,),
}


def warnings_of(names: Names, select: Select, ground: bool) -> Iterator[str]:
    parts = list(walk(select))
    conditions = [condition for part in parts if isinstance(part, Basic) for condition in part.conditions]
    nodes = (node for part in parts for root in expressions_in(part) for node in subexpressions(root))
    yield from _of_comparisons(names, [node for node in nodes if isinstance(node, Call)], conditions)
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


def _of_comparisons(names: Names, calls: Sequence[Call], conditions: Sequence[Condition]) -> Iterator[str]:
    """A comparison that has no value drops every row, and says nothing."""
    properties = {each.terms[1]: each.predicate for each in conditions if isinstance(each, Atom) and not each.is_class}
    for call in calls:
        if call.function not in (*_ORDERINGS, "="):
            continue
        for constant, other in (call.arguments, call.arguments[::-1]):
            if not isinstance(constant, str | Literal):
                continue
            family = family_and_value(constant)[0]
            name = properties.get(other, "") if isinstance(other, Variable) else ""
            if call.function != "=" and family not in (*NUMBERS, *ORDERED):
                yield f"Nothing is less or greater than {names.show(constant)}. To compare texts, use STR()."
            elif isinstance(range_ := names.ranges.get(name), Datatype) and family not in _COMPARABLE.get(
                range_.iri, Family
            ):
                stated = f"The range of {names.prefixed(name)} is {names.prefixed(range_.iri)}"
                yield f"{stated}, which cannot be compared with {names.show(constant)}."
