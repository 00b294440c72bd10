"""Warnings of comparisons and functions that have no value for any row, so that a filter drops all in silence."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice

from sqlalchemy import select

from workbench.answering.reading import Reading
from workbench.logic.algebra import Basic, Bind, Call, Expression, Leaf, Part, variables_in, visible
from workbench.logic.datatypes import INTEGER_BOUNDS
from workbench.logic.expressions import Datatype
from workbench.logic.ordinals import NUMBERS, ORDERED, Family, family_and_value
from workbench.logic.queries import Atom, Variable
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import STRING, XSD
from workbench.store import schema
from workbench.store.dictionary import ids_of, terms_of_ids

_ORDERINGS = ("<", ">", "<=", ">=")
_EQUALITIES = ("=", "!=")
_ARITHMETIC = ("+", "-", "*", "/")
_INDIVIDUALS = (Family.IRI, Family.BLANK)
# The families that a function takes, their name, and how to get one.
_TAKES: dict[str, tuple[tuple[Family, ...], str, str]] = {
    **dict.fromkeys(
        (
            "REGEX",
            "REPLACE",
            "CONTAINS",
            "STRSTARTS",
            "STRENDS",
            "STRBEFORE",
            "STRAFTER",
            "STRLEN",
            "SUBSTR",
            "LCASE",
            "UCASE",
        ),
        ((Family.STRING, Family.TAGGED), "text", "Write STR({})."),
    ),
    **dict.fromkeys(
        (*_ARITHMETIC, "SUM", "AVG", "ABS", "ROUND", "FLOOR", "CEIL"),
        (NUMBERS, "a number", "If it is one as text, write xsd:decimal({})."),
    ),
    **dict.fromkeys(
        ("YEAR", "MONTH", "DAY"),
        ((Family.DATE, Family.DATE_TIME), "a date", "If it is one as text, write xsd:date({})."),
    ),
}
_COMPARABLE = {
    **dict.fromkeys([*INTEGER_BOUNDS, XSD + "decimal", XSD + "float", XSD + "double"], NUMBERS),
    XSD + "dateTime": (Family.DATE_TIME,),
    XSD + "date": (Family.DATE,),
    XSD + "boolean": (Family.BOOLEAN,),
    STRING: (Family.STRING,),
}
_MAX_CALLS = 200  # each may read a property's values


class Mismatches:
    def __init__(self, reading: Reading, parts: Sequence[Part]) -> None:
        self._reading, self._names = reading, reading.names
        # The properties that each variable is the object of. None stands for any other place, and "" for a subject.
        self._places: dict[Variable, set[str | None]] = defaultdict(set)
        for part in parts:
            for variable in visible(part) if isinstance(part, Bind | Leaf) else ():
                self._places[variable].add(None)
            for condition in part.conditions if isinstance(part, Basic) else ():
                for at, term in enumerate(condition.terms):
                    place = (condition.predicate if at else "") if isinstance(condition, Atom) else None
                    for variable in variables_in([term]):
                        self._places[variable].add(place)
        self._misfits: dict[tuple[str, Collection[Family]], Term | None] = {}

    def of(self, calls: Iterable[Call]) -> Iterator[str]:
        wanted = (call for call in _in_pairs(calls) if call.function in (*_TAKES, *_ORDERINGS, *_EQUALITIES))
        for call in islice(wanted, _MAX_CALLS):
            if call.function in _TAKES:
                for argument in call.arguments[: 2 if call.function in _ARITHMETIC else 1]:
                    yield from self._of_argument(call.function, argument)
            elif all(isinstance(each, Variable) for each in call.arguments):
                yield from islice(self._of_variables(call.function, *call.arguments), 1)
            else:
                yield from self._of_comparison(call.function, *call.arguments)
                yield from self._of_comparison(call.function, *call.arguments[::-1])

    def _of_argument(self, function: str, argument: Expression) -> Iterator[str]:
        families, kind, cast = _TAKES[function]
        shown = f"The operator {function}" if function in _ARITHMETIC else function
        if self._is_never(argument, families):
            yield f"{shown} takes {kind}, and {argument} never is. {cast.format(argument)}"
        elif (known := self._known(argument)) and known[0] not in families:
            yield f"{shown} takes {kind}, and so has no value for {known[1]}."

    def _of_variables(self, relation: str, left: Expression, right: Expression) -> Iterator[str]:
        for variable in (left, right) if relation in _ORDERINGS else ():
            if self._is_never(variable, (*NUMBERS, *ORDERED)):
                yield f"{variable} has no order. To compare texts, write STR({left}) {relation} STR({right})."
        name = min(filter(None, self._places_of(left)), default="")
        if (example := self._misfit(name, ())) is not None:
            like = _like(family_and_value(example)[0])
            if self._is_never(right, like) and self._is_never(left, tuple(f for f in Family if f not in like)):
                yield f"{left} has only values such as {self._names.show(example)}, and {right} has none of that kind."

    def _of_comparison(self, relation: str, constant: Expression, other: Expression) -> Iterator[str]:
        if not (known := self._known(constant)):
            return
        (family, shown), places = known, self._places_of(other)
        if isinstance(constant, Literal) and family is Family.OTHER and constant.datatype in _COMPARABLE:
            yield f"{shown} is not a valid {self._names.prefixed(constant.datatype)}."
        elif relation in _ORDERINGS and family not in (*NUMBERS, *ORDERED):
            yield f"Nothing is less or greater than {shown}. To compare texts, use STR()."
        elif places and None not in places:
            reasons = [self._why_not(place, family) for place in sorted(filter(None, places))]
            if reasons and all(reasons):
                yield f"{reasons[0]}, which cannot be compared with {shown}."
            elif places == {""} and isinstance(constant, Literal):
                yield f"{other} is an individual, and so never the literal {shown}."
            elif isinstance(constant, str) and not ids_of(self._reading.connection, [constant]):
                yield f"{shown} is not in the data, so {other} never equals it."

    def _known(self, expression: Expression) -> tuple[Family, str] | None:
        """Its family and how to speak of it, where no row is needed to tell."""
        if isinstance(expression, str | Literal):
            return family_and_value(expression)[0], self._names.show(expression)
        if isinstance(expression, Call) and expression.function == "NOW":
            return Family.DATE_TIME, "NOW(), an xsd:dateTime"
        if isinstance(expression, Call) and expression.function in _COMPARABLE:
            return _COMPARABLE[expression.function][0], f"an {self._names.prefixed(expression.function)}"
        return None

    def _is_never(self, expression: Expression, families: Collection[Family]) -> bool:
        places, is_individual = self._places_of(expression), Family.IRI in families
        return bool(places) and all(
            not is_individual if place == "" else place and self._misfit(place, families) for place in places
        )

    def _why_not(self, name: str, family: Family) -> str | None:
        names = self._names
        if isinstance(range_ := names.ranges.get(name), Datatype) and family not in _COMPARABLE.get(range_.iri, Family):
            return f"The range of {names.prefixed(name)} is {names.prefixed(range_.iri)}"
        example = self._misfit(name, _like(family))
        return None if example is None else f"{names.prefixed(name)} has only values such as {names.show(example)}"

    def _places_of(self, expression: Expression) -> set[str | None]:
        return self._places.get(expression, set()) if isinstance(expression, Variable) else set()

    def _misfit(self, name: str, families: Collection[Family]) -> Term | None:
        """One of the property's values, if it has some and none is of these families."""
        if (name, families) not in self._misfits:
            self._misfits[name, families] = None
            if extent := self._reading.model.extents.get((name, 2)):
                connection, scan, term = self._reading.connection, extent.scan("t"), schema.term
                # As a look-up for each fact, it stops at the first that fits, and never reads the whole dictionary.
                family = select(term.c.family).where(term.c.id == scan.terms[1]).scalar_subquery()
                values = select(scan.terms[1]).where(*scan.conditions, scan.terms[1] > 0).limit(1)
                fitting = values.where(family.in_([int(each) for each in families]))
                if connection.scalar(fitting) is None and (id_ := connection.scalar(values)):
                    self._misfits[name, families] = terms_of_ids(connection, [id_])[id_]
        return self._misfits[name, families]


def _like(family: Family) -> tuple[Family, ...]:
    return next((kind for kind in (NUMBERS, _INDIVIDUALS) if family in kind), (family,))


def _in_pairs(calls: Iterable[Call]) -> Iterator[Call]:
    for call in calls:
        if call.function == "IN":
            yield from (Call("=", (call.arguments[0], member)) for member in call.arguments[1:])
        else:
            yield call
