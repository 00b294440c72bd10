"""The parts of FILTER and VALUES that a source can test before Python does, and so spare most of the rows."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import TypeAlias

from workbench.answering.virtual.abox import constant
from workbench.answering.virtual.clauses import Clause, either, sql_about
from workbench.answering.virtual.simplifying import joined, simplified
from workbench.answering.virtual.unifying import unifier
from workbench.logic.algebra import Call, Expression, Group, Values
from workbench.logic.datatypes import Space, value_of
from workbench.logic.queries import QueryTerm, Variable
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import STRING, XSD
from workbench.store.mapped.binding import Made
from workbench.store.mapped.families import Family
from workbench.store.mapped.forms import Form

_MIRRORED = {"=": "=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
_EXACT = (XSD + "integer", XSD + "decimal")
MAX_VALUES = 500  # SQLite nests 1,000 operators at most

# A comparison with a constant, or "in" some terms.
Test: TypeAlias = tuple[Variable, str, str | Literal | list[Term]]


def tests_of(group: Group) -> Iterator[Test]:
    """What each row of each of its parts must pass, if it is to be in a solution."""
    yield from _comparisons(group.filters)
    for table in (part for part in group.parts if isinstance(part, Values) and len(part.rows) <= MAX_VALUES):
        yield from tests_by(table)


def tests_by(table: Values) -> Iterator[Test]:
    """What a row must pass to join with one of these."""
    for variable, cells in zip(table.variables, zip(*table.rows, strict=True), strict=False):
        if None not in cells:
            yield variable, "in", list(dict.fromkeys(cells))


def _comparisons(filters: Iterable[Expression]) -> Iterator[Test]:
    """Those of a variable with a constant that each row must pass."""
    for each in filters:
        if isinstance(each, Call) and each.function == "&&":
            yield from _comparisons(each.arguments)
        elif isinstance(each, Call) and each.function == "IN" and isinstance(variable := each.arguments[0], Variable):
            iris: list[Term] = [term for term in each.arguments[1:] if isinstance(term, str)]
            if len(iris) == len(each.arguments) - 1 <= MAX_VALUES:  # a literal would be compared by its value
                yield variable, "in", iris
        elif isinstance(each, Call) and each.function in _MIRRORED and len(each.arguments) == 2:
            one, other = each.arguments
            if isinstance(one, Variable) and isinstance(other, str | Literal):
                yield one, each.function, other
            elif isinstance(other, Variable) and isinstance(one, str | Literal):
                yield other, _MIRRORED[each.function], one


def narrowed(tests: Sequence[Test], head: Sequence[QueryTerm | None], clause: Clause) -> Clause | None:
    """It loses only rows that would fail."""
    for variable, operator, value in tests:
        if variable not in head or (made := clause.head[place := head.index(variable)]) is None:
            continue
        is_text = (
            isinstance(value, Literal) and value.datatype == made.form.datatype == STRING and made.form.tag == STRING
        )
        if isinstance(value, list):
            ways = [way for term in value if (way := unifier(made, Made(Form.of(term)))) is not None]
            if not ways or not (found := simplified(clause._replace(conditions=clause.conditions | either(ways)))):
                return None
            clause = found
        elif operator == "=" and (isinstance(value, str) or is_text):
            if (found := joined(clause, constant(value), [(place, len(head))], range(len(head)))) is None:
                return None
            clause = found
        elif isinstance(value, Literal) and (bound := _bound(made, value)):
            clause = clause._replace(conditions=clause.conditions | {sql_about(f"{{}} {operator} {bound}", *made.refs)})
    return clause


def _bound(made: Made, literal: Literal) -> str | None:
    """As SQL, if the source orders the column's values as SPARQL does."""
    if made.form.fixed != ("", "") or not (field := made.refs[0].field).is_plain or not (value := value_of(literal)):
        return None
    if field.family in (Family.INTEGER, Family.DECIMAL) and made.form.tag in (field.family.datatype, _EXACT[1]):
        is_short = value.space is Space.REAL and isinstance(value.key, Decimal) and len(literal.lexical) < 16
        return format(value.key, "f") if is_short else None
    is_date = field.family is Family.DATE and made.form.tag == literal.datatype == XSD + "date"
    return f"'{literal.lexical}'" if is_date and re.fullmatch(r"[1-9]\d{3}-\d\d-\d\d", literal.lexical) else None
