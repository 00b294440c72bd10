"""The answers that saved queries gain and lose: against their pins, or against an earlier moment."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from workbench.answering.answers import answer
from workbench.answering.explaining.why import show_row
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.result import Result, Row
from workbench.answering.sparql.doubts import is_arbitrary
from workbench.errors import CancelledError, InputError, WinnowError
from workbench.formats.files import read_text
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.names import Names
from workbench.logic.ordering import natural_key
from workbench.logic.plurals import counted
from workbench.project.files import delete
from workbench.project.pins import Pin, pinned, read_pin, write_pin
from workbench.project.private import private_folder
from workbench.project.saved_queries import PIN_FOLDER, files_by_name, saved_queries

_ROWS_SHOWN = 10
_REMEMBERED = "answers"


@dataclass(frozen=True)
class Difference:
    query: str
    variables: tuple[str, ...] = ()
    gained: list[Row] = field(default_factory=list)
    lost: list[Row] = field(default_factory=list)
    problem: str | None = None  # why it could not be compared
    caveats: list[str] = field(default_factory=list)
    _names: Names = field(default_factory=Names, repr=False)

    @property
    def same(self) -> bool:
        return not (self.gained or self.lost or self.problem)

    @property
    def summary(self) -> str:
        """Not public."""
        if self.problem is not None:
            return self.problem.partition("\n")[0]
        if not self.variables and not self.same:
            return "now holds" if self.gained else "no longer holds"
        counts = [
            f"{counted(len(rows), 'answer')} {word}"
            for word, rows in (("gained", self.gained), ("lost", self.lost))
            if rows
        ]
        return ", ".join(counts) or "the same"

    def show(self, row: Row) -> str:
        """Not public."""
        return show_row(row, self._names)

    def __str__(self) -> str:
        lines = [f"{self.query}: {self.problem or self.summary}"]
        for sign, rows in (("+", self.gained), ("-", self.lost)) if self.variables else ():
            lines += [f"  {sign} {self.show(row)}" for row in rows[:_ROWS_SHOWN]]
            lines += [f"  {sign} and {len(rows) - _ROWS_SHOWN:,} more"] * (len(rows) > _ROWS_SHOWN)
        return "\n".join(lines)


class Asked(NamedTuple):
    text: str
    outcome: Result | str  # or why there is none


def ask(reading: Reading, file: Path, semantics: str = "certain", ground: bool = False) -> Asked:
    text = ""
    try:
        question = Question(text := read_text(file), str(file), ground, semantics)
        _must_be_repeatable(reading, question)
        return Asked(text, answer(reading, question, "auto"))
    except CancelledError:
        raise
    except WinnowError as error:
        return Asked(text, str(error))


def _must_be_repeatable(reading: Reading, question: Question) -> None:
    if isinstance(query := question.parse(reading), AlgebraQuery) and is_arbitrary(query):
        hint = "That comes of RAND() or the like, of LIMIT without ORDER BY, or of blank nodes in a CONSTRUCT."
        raise InputError(
            "Its rows may differ from run to run, so they cannot be compared.", file=question.file, hint=hint
        )


def snapshot(reading: Reading, directory: Path) -> dict[str, Asked]:
    """Over inconsistent data, the sure answers."""
    return {name: ask(reading, file, "iar") for name, file in saved_queries(directory).items()}


def between(before: Mapping[str, Asked], after: Mapping[str, Asked], names: Names) -> list[Difference]:
    """For the queries that read the same at both moments."""
    found = []
    for name, (text, new) in after.items():
        if name in before and before[name].text == text:
            old = before[name].outcome
            if isinstance(old, str) and old == new:  # the edit has no part in that
                continue
            if isinstance(old, str) or isinstance(new, str):
                problem = new if isinstance(new, str) else "It could not be answered before."
                found.append(Difference(name, problem=problem))
            elif old.is_same(new):
                found.append(Difference(name, new.variables, caveats=new.caveats))
            else:
                found.append(_difference(name, old, new, names))
    return found


def pin_answers(reading: Reading, directory: Path, name: str, semantics: str, ground: bool) -> Path:
    if (query := saved_queries(directory).get(name)) is None:
        known = ", ".join(saved_queries(directory)) or "none"
        raise InputError(f'There is no saved query "{name}".', hint=f"The saved queries are: {known}.")
    question = Question(read_text(query), str(query), ground, semantics)
    _must_be_repeatable(reading, question)
    result = answer(reading, question, "auto")
    file = pinned(directory).get(name) or directory / PIN_FOLDER / f"{name}.tsv"
    write_pin(file, Pin(result.variables, list(result), semantics, ground))
    return file


def against_pins(reading: Reading, directory: Path, only: Sequence[str]) -> Iterator[Difference]:
    pins, queries = pinned(directory), saved_queries(directory)
    for name in only:
        if name not in pins:
            raise InputError(f'No answers are pinned for "{name}".', hint=f"They are for: {', '.join(pins) or 'none'}.")
    for name in only or pins:
        pin = read_pin(pins[name], reading.names)
        if name not in queries:
            yield Difference(name, problem="Its answers are pinned, but there is no such saved query.")
        else:
            yield _against(name, pin, ask(reading, queries[name], pin.semantics, pin.ground).outcome, reading.names)


def since_last_time(reading: Reading, directory: Path) -> list[Difference]:
    """And remembers the answers of now. Each query's text is kept beside them, as an edited one is another query."""
    folder, found = private_folder(directory) / _REMEMBERED, []
    now, earlier = snapshot(reading, directory), files_by_name(folder, (".tsv",))
    for name, (text, outcome) in now.items():
        file, heading = earlier.pop(name, folder / f"{name}.tsv"), f"# {text!a}\n"
        if is_known := file.is_file() and read_text(file).startswith(heading):
            found.append(_against(name, read_pin(file, reading.names), outcome, reading.names))
        if not isinstance(outcome, str) and not (is_known and found[-1].same):
            write_pin(file, Pin(outcome.variables, list(outcome)), heading)
    for file in earlier.values():
        delete(file)
    return found


def _against(name: str, pin: Pin, outcome: Result | str, names: Names) -> Difference:
    if isinstance(outcome, str):
        return Difference(name, problem=outcome)
    if sorted(pin.variables) != sorted(outcome.variables):
        ours, theirs = (", ".join(f"?{each}" for each in side.variables) or "nothing" for side in (outcome, pin))
        return Difference(name, problem=f"The query selects {ours}, and its pinned answers have {theirs}.")
    places = [pin.variables.index(variable) for variable in outcome.variables]
    rows = pin.rows if pin.variables == outcome.variables else [tuple(row[at] for at in places) for row in pin.rows]
    return _difference(name, rows, outcome, names)


def _difference(name: str, before: Iterable[Row], after: Result, names: Names) -> Difference:
    times = Counter(after)
    times.subtract(before)
    gained, lost = (sorted(side.elements(), key=lambda row: natural_key(str(row))) for side in (+times, -times))
    return Difference(name, after.variables, gained, lost, None, after.caveats, names)
