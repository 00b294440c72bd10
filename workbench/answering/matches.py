"""The matches of a query in the canonical model, each with the filter's verdict."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from workbench.answering.result import Decoder, Paged, Row
from workbench.answering.wording import Wording
from workbench.logic.queries import QueryTerm, Variable
from workbench.reasoning.filter import Filter, Reason, Rejection


@dataclass(frozen=True)
class Match:
    terms: Row  # one for each variable; a witness is a `WitnessNode`
    reason: str | None = None  # "fork", "cycle" or "anonymous answer"; None if the match is genuine
    variable: str | None = None  # where it comes apart
    explanation: str | None = None

    @property
    def genuine(self) -> bool:
        return self.reason is None

    @property
    def cause(self) -> str:
        """Such as "fork on ?z"; empty if the match is genuine."""
        return f"{self.reason} on {self.variable}" if self.reason else ""


class Judged(NamedTuple):
    filter: Filter
    ids: tuple[int, ...]
    rejection: Rejection | None


class Tally:
    """Counts every finished row, and keeps the first `sample` of each verdict."""

    def __init__(self, sample: int | None) -> None:
        self._sample = sample
        self.counts: Counter[tuple[str, QueryTerm] | None] = Counter()
        self.spurious_is_exact = True
        self.kept: list[Judged] = []

    def add(self, filter_: Filter, rows: Iterable[tuple[int, ...]], width: int) -> None:
        for row in rows:
            rejection = filter_.rejection(row) if width and min(row) < 0 else None
            verdict = (rejection.reason, rejection.term) if rejection else None
            self.counts[verdict] += 1
            if self._sample is None or self.counts[verdict] <= self._sample:
                self.kept.append(Judged(filter_, row[:width], rejection))


@dataclass(frozen=True, eq=False)
class Matches(Paged[Match]):
    """Its rows are the matches that were kept. The counts are of all that were judged."""

    variables: tuple[str, ...]
    genuine: int
    causes: dict[str, int]  # the number of spurious matches by `Match.cause`, the commonest first
    all_judged: bool  # if not, there may be more than the counts say
    all_spurious_counted: bool
    caveats: list[str]
    warnings: list[str]
    sql: str = field(repr=False)
    _columns: tuple[Variable, ...] = field(repr=False)
    # Not public.
    judged: Sequence[Judged] = field(repr=False)
    _decode: Decoder = field(repr=False)
    wording: Wording = field(repr=False)

    @property
    def spurious(self) -> int:
        return sum(self.causes.values())

    def count(self) -> int:
        return self.genuine + self.spurious

    @property
    def kept(self) -> int:
        return len(self.judged)

    def most_telling(self) -> int:
        """Not public: the first fork or cycle, else the first spurious match, else the first."""
        spurious = [
            (r.rejection.reason is Reason.ANONYMOUS_ANSWER, i) for i, r in enumerate(self.judged[:5_000]) if r.rejection
        ]
        return min(spurious, default=(False, 0))[1]

    def pick(self, indices: Iterable[int]) -> list[Match]:
        page = [self.judged[index] for index in indices]
        named = {id_ for row in page for id_ in row.ids if id_ > 0}
        known = self._decode(named)
        terms = {id_: known[id_] for id_ in named} | self.wording.nodes
        matches = []
        for filter_, ids, rejection in page:
            values = [terms[id_] for id_ in ids]
            row = tuple(map(dict(zip(filter_.terms, values, strict=True)).get, self._columns))
            if rejection is None:
                matches.append(Match(row))
            else:
                explanation = self.wording.explain(rejection, values)
                matches.append(Match(row, rejection.reason.value, str(rejection.term), explanation))
        return matches


def column_names(variables: Sequence[Variable]) -> tuple[str, ...]:
    """Names that a result format can hold, and that differ from each other and from the verdict's columns."""
    taken = {"verdict", "reason"}
    names = []
    for variable in variables:
        name = "".join(character if character.isalnum() else "_" for character in variable.name.replace("_:", "_"))
        while name in taken:
            name += "_"
        taken.add(name)
        names.append(name)
    return tuple(names)
