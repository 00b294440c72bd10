"""From the local spellings of numbers, dates and Booleans to those of XML Schema, column by column."""

import re
from collections.abc import Callable, Hashable
from contextlib import suppress
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.tables import dates, numbers
from workbench.formats.tables.options import ColumnMapping
from workbench.formats.tables.remnants import MISSING
from workbench.formats.tables.source import Exact, Source, cite
from workbench.formats.tables.survey import Evidence, Survey, Tally
from workbench.formats.tables.values import ValueReader, datatypes_in, value_reader
from workbench.logic.datatypes import INTEGER_BOUNDS
from workbench.logic.expressions import DataRange
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import OWL, XSD

_DECIMALS = frozenset({*INTEGER_BOUNDS, XSD + "decimal", OWL + "real"})
_NUMBERS = _DECIMALS | {XSD + "double", XSD + "float"}
_DATES = frozenset({XSD + "date", XSD + "dateTime", XSD + "dateTimeStamp"})
_BOOLEANS = {
    **dict.fromkeys(("yes", "y", "t", "wahr", "ja", "vrai", "oui", "verdadero", "vero", "waar"), "true"),
    **dict.fromkeys(("no", "n", "f", "falsch", "nein", "faux", "non", "falso", "onwaar"), "false"),
}
_FLOATING_WORDS = {"nan": "NaN", "inf": "INF", "infinity": "INF", "-inf": "-INF", "-infinity": "-INF"}
_MANY_INTEGERS = 10
_could_be_thousands: Callable[[str], object] = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}").fullmatch
_is_local_date: Callable[[str], object] = re.compile(r"[0-9]{1,2}[./\- ]|[0-9]{4}[./]").match
_has_a_unit: Callable[[str], object] = re.compile(r"-?[$€£¥]\s?-?\d[\d.,]*|-?\d[\d.,]*\s?[$€£¥%]").fullmatch
_is_a_gap: Callable[[str], object] = re.compile(f"{MISSING}|-?[Ii]nf").fullmatch
_NOT_AN_INTEGER = re.compile(r"(?![+-]?[0-9]+\Z)[\W\d]")
_NOT_A_PLAIN_NUMBER = re.compile(r"(?![+-]?(?:[0-9]+|0\.[0-9]+|[0-9]+\.(?![0-9]{3}\Z)[0-9]+)\Z)[\W\d]")


class AmbiguityError(InputError):
    """A cell can be read in several ways, and nothing in its column says which. Only the user can."""

    option = ""  # the field of `TableOptions` that settles it
    heading: str | None = None  # of the column, if the answer must not count for the others
    choices: dict[str, str]  # each of its values, with what the cell would then mean
    path: Path
    sheet: str | None


class Spelling:
    """That of one column, or in a fact table of one property's values."""

    def __init__(
        self, source: Source, survey: Survey, column: Hashable, title: str, chosen: ColumnMapping | None = None
    ) -> None:
        self._source, self._survey, self._column, self._title = source, survey, column, title
        self._decimal = (chosen and chosen.decimal) or source.options.decimal
        self._date_order = (chosen and chosen.date_order) or source.options.date_order
        self._has_mapping = chosen is not None
        self._said: set[str] = set()

    @property
    def tally(self) -> Tally:
        return self._survey.of(self._column)

    def reader(self, stated: DataRange) -> ValueReader:
        """A cell that is a value as it stands is kept so, unless it could also be a number with thousands."""
        read, datatypes = value_reader(stated), datatypes_in(stated)
        if datatypes.isdisjoint({*_NUMBERS, *_DATES, XSD + "time", XSD + "boolean"}):
            return read
        has_numbers = not datatypes.isdisjoint(_NUMBERS)

        def respelling(cell: str) -> Literal:
            if not (has_numbers and "." in cell and (self._decimal == "comma" or _could_be_thousands(cell))):
                try:
                    return read(cell)
                except InputError:
                    pass
            for spelt in self._respelt(cell, datatypes):
                with suppress(InputError):
                    return read(spelt)
            return read(self._as_read(cell, datatypes))

        return respelling

    def by_looks(self, read: Callable[[str], Term]) -> Callable[[str], Term]:
        """With no datatype to go by, a local spelling is a number only in a column of nothing but numbers."""

        is_doubtful = (_NOT_AN_INTEGER if self._decimal == "comma" else _NOT_A_PLAIN_NUMBER).match

        def respelling(cell: str) -> Term:
            if not is_doubtful(cell) or type(cell) is Exact:
                return read(str(cell))
            if set(numbers.readings(cell).values()) <= {cell}:
                if "date" not in self._said and _is_local_date(cell) and dates.readings(cell):
                    self._say("date", f"{cite(cell)} was kept as text. Give it the range xsd:date if it is a date.")
                return read(cell)
            number = self.number(cell) if self.tally.is_numbers or _could_be_thousands(cell) else None
            if number and number != cell and not self._decimal:
                self._say("looks", f"{cite(cell)} was read as the number {number}. Give it a range if it is text.")
            return read(number or cell)

        return respelling

    def likely_datatype(self) -> str | None:
        """The one that all the column's values have. None if it has no values."""
        tally = self.tally
        shapes = tally.shapes.keys()
        if not shapes:
            return None
        if tally.is_numbers:
            is_odd = self._source.detected.separator == "," and not self._decimal
            if example := tally.doubtful or (is_odd and tally.marks.against.get("point")):
                self._say("looks", f"{cite(example)} was read as a number. Give the column a datatype if it is text.")
            marks = {self._decimal} if self._decimal else {"point", "comma"} - tally.marks.against.keys()
            is_whole = tally.fractions.isdisjoint(marks or ("point", "comma")) or (len(marks) > 1 and self._counts())
            return XSD + ("double" if tally.has_exponent else "integer" if is_whole else "decimal")
        if tally.is_dates:
            return XSD + ("dateTime" if "dateTime" in shapes else "date")
        has_one_gap = tally.counts["text"] == 1 and len(shapes) > 1 and _is_a_gap(tally.shapes["text"])
        if has_one_gap or ("text" in shapes and 2 * tally.counts["text"] < tally.counts.total() - tally.counts["link"]):
            self._say("text", f"all values were read as text, since {cite(tally.shapes['text'])} is among them.")
        elif _has_a_unit(example := tally.shapes.get("text", "")):
            self._say("text", f"values such as {cite(example)} were read as text. For numbers, take out the unit.")
        return XSD + ("boolean" if shapes == {"boolean"} else "string")

    def check_guess(self, datatype: str) -> None:
        """That of an earlier import, since which the cell that made the column text may have been mended."""
        tally, advice = self.tally, "Choose its datatype (--column), or pass --afresh."
        if datatype == XSD + "string" and tally.shapes and (tally.is_numbers or tally.is_dates):
            kind = "numbers" if tally.is_numbers else "dates"
            self._say("guess", f"the {kind} were read as text, as at the last import. {advice}")
        elif datatype in _NUMBERS and (code := tally.shapes.get("code")):
            self._say("guess", f"{cite(code)} was read as a number, as the column was at the last import. {advice}")

    def number(self, cell: str, *, whole: bool = False) -> str | None:
        """None if it is no number. `whole` says that the column should have integers."""
        found = numbers.readings(cell)
        if type(cell) is Exact or not found:
            return str(cell) if found else None
        if self._decimal:
            if self._decimal not in found:
                raise InputError(f"{cite(cell)} is not a number with a decimal {self._decimal}.")
            return found[self._decimal]
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        evidence = self.tally.marks
        if not evidence.against:
            if elsewhere := self._survey.decimal_comma:
                reason = f"{cite(elsewhere)} in another column fits only a decimal comma"
                if whole and "." in cell:
                    return self._assume(cell, found, "comma", reason)
                raise self._question_beside_commas(cell, found, reason)
            # Where the comma marks decimals, programs separate cells with something else: mostly with semicolons.
            separator = self._source.detected.separator
            if separator == "," and "." in cell and not whole:
                return found["point"]
            if separator == "," and whole:
                return self._assume(cell, found, "point", "commas separate the cells")
            if whole and len(marks := found.keys() - self.tally.fractions) == 1:
                return self._assume(cell, found, marks.pop(), "the values are integers")
            if separator not in (";", None) and "." in cell and not whole:
                return self._assume(cell, found, "point", "it is a number as it stands")
        return self._settled(cell, found, evidence, "decimal", found)

    def date(self, cell: str) -> str | None:
        """With its time, if it has one. None if it is no date."""
        if not (found := dates.readings(cell)):
            return None
        if self._date_order and self._date_order not in found:
            raise InputError(f"{cite(cell)} is not a date in the order {self._date_order}.")
        if self._date_order or len(set(found.values())) == 1:
            day = found[self._date_order or next(iter(found))]
        else:
            meanings = {order: dates.in_words(reading) for order, reading in found.items()}
            day = self._settled(cell, found, self.tally.orders, "date_order", meanings)
        if (
            self._source.sheet is not None
            and _is_local_date(cell)
            and "" < max(self.tally.stored_days, default="") <= "12"
        ):
            doubt = "A spreadsheet leaves that when it has swapped their days and months: check them."
            self._say("swapped", f"{cite(cell)} is text, and no cell that is a date has a day above 12. {doubt}")
        if "century" not in self._said and dates.has_short_year(cell):
            first = 1900 + dates.CENTURY_TURNS_AT
            self._say("century", f"{cite(cell)} was read as {day}: a year of two digits is {first} to {first + 99}.")
        return day

    def _counts(self) -> bool:
        """Among many integers, and with no shorter fraction anywhere, 1,644 is no decimal with three places."""
        tally, has_commas = self.tally, self._source.detected.separator == ","
        is_one_sign = tally.fractions == {"comma"} or (tally.fractions == {"point"} and not has_commas)
        return is_one_sign and tally.unmarked >= _MANY_INTEGERS

    def _respelt(self, cell: str, datatypes: frozenset[str]) -> list[str]:
        """What the cell could be in each of these datatypes."""
        if not datatypes.isdisjoint(_NUMBERS) and (number := self._number_in(cell, datatypes)):
            return [number]
        if not datatypes.isdisjoint(_DATES) and (day := self.date(cell)):
            return [day, day.removesuffix("T00:00:00"), f"{day}T00:00:00"]
        words = (dates.time_of_day(cell), _BOOLEANS.get(cell.lower()), _FLOATING_WORDS.get(cell.lower()))
        return [word for word in words if word]

    def _as_read(self, cell: str, datatypes: frozenset[str]) -> str:
        """For the error: 1.000 that was read as 1000 must not pass as the decimal 1."""
        return (not datatypes.isdisjoint(_NUMBERS) and self._number_in(cell, datatypes)) or cell

    def _number_in(self, cell: str, datatypes: frozenset[str]) -> str | None:
        whole = datatypes & _NUMBERS <= INTEGER_BOUNDS.keys()
        number = self.number(cell, whole=whole)
        return numbers.without_exponent(number, whole=whole) if number and datatypes & _NUMBERS <= _DECIMALS else number

    def _assume(self, cell: str, found: dict[str, str], mark: str, reason: str) -> str:
        advice = "If that is wrong, choose the decimal mark (--decimal)."
        self._say("mark", f"{cite(cell)} was read as {found[mark]}, since {reason}. {advice}")
        return found[mark]

    def _say(self, topic: str, message: str) -> None:
        if topic not in self._said:
            self._said.add(topic)
            self._source.warn(f"Under {cite(self._title)}, {message}")

    def _settled(
        self, cell: str, found: dict[str, str], evidence: Evidence, option: str, meanings: dict[str, str]
    ) -> str:
        """The one reading that the rest of the column leaves."""
        left = [convention for convention in found if convention not in evidence.against]
        if len({found[convention] for convention in left}) == 1:
            return found[left[0]]
        choices = {convention: meanings[convention] for convention in left or found}
        examples = " and ".join(map(cite, dict.fromkeys(evidence.against.get(convention, "") for convention in found)))
        reason = "no other value in the column says which" if left else f"the column has both {examples}"
        raise self._question(cell, option, choices, reason)

    def _question_beside_commas(self, cell: str, found: dict[str, str], reason: str) -> AmbiguityError:
        """A decimal point for the whole table would make bad rows of those commas."""
        error = self._question(cell, "decimal", found, reason)
        error.heading = self._title if self._has_mapping else None
        point = f"--column {cite(self._title)} decimal=point" if error.heading else "write all numbers with a point"
        error.hint = f"Say which: --decimal comma for {found['comma']}, or {point} for {found['point']}."
        return error

    def _question(self, cell: str, option: str, choices: dict[str, str], reason: str) -> AmbiguityError:
        flag = "--" + option.replace("_", "-")
        error = AmbiguityError(
            f"{cite(cell)} could be {' or '.join(dict.fromkeys(choices.values()))}, and {reason}.",
            hint=f"Say which: {', or '.join(f'{flag} {choice} for {meaning}' for choice, meaning in choices.items())}.",
        )
        error.option, error.choices = option, choices
        error.path, error.sheet = self._source.path, self._source.sheet
        return error
