"""What all the values of a column show: its decimal mark, its order of dates, and what datatype it could have."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property

from workbench.formats.tables import dates, numbers
from workbench.formats.tables.remnants import ROUNDED
from workbench.formats.tables.source import Exact, Faulty

_CELLS_PER_BATCH = 20_000
_MAX_COLUMNS = 100_000  # in a fact table each property is one
_NO_AMOUNT = re.compile(r"\+|-?0[0-9]")  # 0420 and +4930123 are codes
_could_be_a_date_or_number: Callable[[str], object] = re.compile(r"[\W\d]{0,3}\d|\D*\d+\D+\d").match
# An IP address, a telephone number, a room such as 12E3, and what a spreadsheet leaves of a long code.
_could_be_a_code: Callable[[str], object] = re.compile(
    rf"\d+(?:\.\d{{3}}){{3}}|\d+(?: \d{{3}}){{2,}}|\d+E\d+|{ROUNDED}"
).fullmatch
is_link: Callable[[str], object] = re.compile(r"<\w+:\S+>|(?:\w+://|urn:|_:)\S+").fullmatch


class Evidence:
    """The conventions that fit every value so far, and for each other one a cell that rules it out."""

    def __init__(self) -> None:
        self.against: dict[str, str] = {}

    def add(self, cell: str, readings: dict[str, str], conventions: Iterable[str]) -> None:
        for convention in conventions:
            if convention not in readings:
                self.against.setdefault(convention, cell)


class Tally:
    def __init__(self) -> None:
        self.marks, self.orders = Evidence(), Evidence()
        # An example of each of integer, number, code, date, dateTime, boolean, link and text.
        self.shapes: dict[str, str] = {}
        self.counts: Counter[str] = Counter()  # of different values, roughly
        self.fractions: set[str] = set()  # the decimal marks with which some number is not whole
        self.has_exponent = False
        self.stored_days: set[str] = set()  # the days of the month in the dates that a workbook stores as such
        self.doubtful: str | None = None  # a number that could as well be a code
        self.unmarked = 0  # how many values have neither a point nor a comma

    @property
    def is_numbers(self) -> bool:
        return self.shapes.keys() <= {"integer", "number"}

    @property
    def is_dates(self) -> bool:
        return self.shapes.keys() <= {"date", "dateTime"}

    def add(self, cell: str) -> None:
        if cell and type(cell) is not Faulty:
            self.shapes.setdefault(shape := self._shape(cell), cell)
            self.counts[shape] += 1
            self.unmarked += "." not in cell and "," not in cell

    def _shape(self, cell: str) -> str:
        if cell.isdigit() and cell.isascii():
            return "code" if _NO_AMOUNT.match(cell) else "integer"
        if _could_be_a_date_or_number(cell) and not cell.isidentifier():
            if found := numbers.readings(cell):
                if type(cell) is Exact:
                    found = dict.fromkeys(("point", "comma"), cell)
                self.marks.add(cell, found, ("point", "comma"))
                self.fractions.update(mark for mark, number in found.items() if "." in number)
                if type(cell) is not Exact and _could_be_a_code(cell):
                    self.doubtful = self.doubtful or cell
                self.has_exponent |= "e" in cell.lower()
                return "code" if _NO_AMOUNT.match(cell) else "number"
            if found := dates.readings(cell):
                if type(cell) is Exact:
                    self.stored_days.add(cell[8:10])
                self.orders.add(cell, found, ("dmy", "mdy", "ymd"))
                return "dateTime" if "T" in next(iter(found.values())) else "date"
        return "boolean" if cell.lower() in ("true", "false") else "link" if ":" in cell and is_link(cell) else "text"


class Survey:
    """One more pass over the table. It is made only when some column has to be judged as a whole."""

    def __init__(self, cells: Callable[[], Iterable[tuple[Hashable, str]]]) -> None:
        """`cells` gives each value with its column."""
        self._cells = cells

    def of(self, column: Hashable) -> Tally:
        return self._tallies[column]

    @cached_property
    def decimal_comma(self) -> str | None:
        """A cell, in any column that is not mostly text, that is a number only with a decimal comma."""
        amounts = (each for each in self._tallies.values() if each.counts["number"] >= each.counts["text"])
        return next((each.marks.against["point"] for each in amounts if "point" in each.marks.against), None)

    @cached_property
    def _tallies(self) -> dict[Hashable, Tally]:
        tallies: dict[Hashable, Tally] = defaultdict(Tally)
        seen: set[tuple[Hashable, str, type]] = set()  # columns repeat their values
        for column, cell in self._cells():
            if (entry := (column, cell, type(cell))) in seen or (len(tallies) > _MAX_COLUMNS and column not in tallies):
                continue
            if len(seen) > _CELLS_PER_BATCH:
                seen.clear()
            seen.add(entry)
            tallies[column].add(cell)
        return tallies
