"""The parts of a FILTER that a source can test before Python does, and so spare most of the rows."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from workbench.answering.virtual.abox import constant
from workbench.answering.virtual.clauses import Clause, sql_about
from workbench.answering.virtual.simplifying import joined
from workbench.logic.algebra import Call, Expression
from workbench.logic.datatypes import Space, value_of
from workbench.logic.queries import QueryTerm, Variable
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import STRING, XSD
from workbench.store.mapped.binding import Made
from workbench.store.mapped.families import Family

_MIRRORED = {"=": "=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
_EXACT = (XSD + "integer", XSD + "decimal")


def comparisons(filters: Iterable[Expression]) -> Iterator[tuple[Variable, str, str | Literal]]:
    """Those of a variable with a constant that each row must pass."""
    for each in filters:
        if isinstance(each, Call) and each.function == "&&":
            yield from comparisons(each.arguments)
        elif isinstance(each, Call) and each.function in _MIRRORED and len(each.arguments) == 2:
            one, other = each.arguments
            if isinstance(one, Variable) and isinstance(other, str | Literal):
                yield one, each.function, other
            elif isinstance(other, Variable) and isinstance(one, str | Literal):
                yield other, _MIRRORED[each.function], one


def narrowed(
    tests: Sequence[tuple[Variable, str, str | Literal]], head: Sequence[QueryTerm | None], clause: Clause
) -> Clause | None:
    """It loses only rows that would fail."""
    for variable, operator, value in tests:
        if variable not in head or (made := clause.head[place := head.index(variable)]) is None:
            continue
        is_text = (
            isinstance(value, Literal) and value.datatype == made.form.datatype == STRING and made.form.tag == STRING
        )
        if operator == "=" and (isinstance(value, str) or is_text):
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
