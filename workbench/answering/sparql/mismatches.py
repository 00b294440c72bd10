"""Warnings of comparisons and functions that have no value for any row, so that a filter drops all in silence."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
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
from workbench.store.dictionary import terms_of_ids

_ORDERINGS = ("<", ">", "<=", ">=")
_OF_TEXT = ("REGEX", "REPLACE", "CONTAINS", "STRSTARTS", "STRENDS", "STRLEN", "SUBSTR", "LCASE", "UCASE")
_TEXTS = (Family.STRING, Family.TAGGED)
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

    def of(self, calls: Sequence[Call]) -> Iterator[str]:
        for call in islice((call for call in calls if call.function in (*_OF_TEXT, *_ORDERINGS, "=")), _MAX_CALLS):
            if call.function in _OF_TEXT:
                yield from self._of_text(call.function, call.arguments[0])
            else:
                yield from self._of_comparison(call.function, *call.arguments)
                yield from self._of_comparison(call.function, *call.arguments[::-1])

    def _of_text(self, function: str, argument: Expression) -> Iterator[str]:
        places = self._places_of(argument)
        if places and all(place == "" or (place and self._misfit(place, _TEXTS)) for place in places):
            yield f"{function} takes text, and {argument} never is. Write STR({argument})."

    def _of_comparison(self, relation: str, constant: Expression, other: Expression) -> Iterator[str]:
        names = self._names
        if isinstance(constant, str | Literal):
            family, shown = family_and_value(constant)[0], names.show(constant)
        elif isinstance(constant, Call) and constant.function == "NOW":
            family, shown = Family.DATE_TIME, "NOW(), an xsd:dateTime"
        elif isinstance(constant, Call) and constant.function in _COMPARABLE:
            family, shown = _COMPARABLE[constant.function][0], f"an {names.prefixed(constant.function)}"
        else:
            return
        if relation != "=" and family not in (*NUMBERS, *ORDERED):
            yield f"Nothing is less or greater than {shown}. To compare texts, use STR()."
            return
        places = self._places_of(other)
        reasons = [self._why_not(place, family) for place in sorted(filter(None, places))]
        if reasons and all(reasons) and None not in places:
            yield f"{reasons[0]}, which cannot be compared with {shown}."

    def _why_not(self, name: str, family: Family) -> str | None:
        names = self._names
        if isinstance(range_ := names.ranges.get(name), Datatype) and family not in _COMPARABLE.get(range_.iri, Family):
            return f"The range of {names.prefixed(name)} is {names.prefixed(range_.iri)}"
        example = self._misfit(name, NUMBERS if family in NUMBERS else (family,))
        return None if example is None else f"{names.prefixed(name)} has only values such as {names.show(example)}"

    def _places_of(self, expression: Expression) -> Collection[str | None]:
        return self._places.get(expression, ()) if isinstance(expression, Variable) else ()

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
