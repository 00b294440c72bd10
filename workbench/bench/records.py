"""What a benchmark has measured so far."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from workbench.bench.setups import Setup, Value


class Sizes(NamedTuple):
    """The columns of the paper's Figure 5."""

    class_facts: int
    completed_class_facts: int
    property_facts: int
    completed_property_facts: int
    individuals: int
    completed_individuals: int  # with the witnesses


@dataclass(frozen=True)
class DataSet:
    """One set of data in one database."""

    value: Value
    db: str
    sizes: Sizes | None = None
    load_seconds: float | None = None  # None where it was in the database already
    completion_seconds: float | None = None
    peak_bytes: int | None = None
    problem: str = ""  # why it could not be loaded

    @property
    def facts(self) -> int | None:
        return self.sizes and self.sizes.class_facts + self.sizes.property_facts


@dataclass(frozen=True)
class Timing:
    value: Value
    db: str
    strategy: str
    query: str
    seconds: float | None = None
    answers: int | None = None
    digest: str | None = None  # None also where two runs may rightly differ
    caveats: tuple[str, ...] = ()
    outcome: str = "done"  # or "timed out" or "refused"
    problem: str = ""


@dataclass(frozen=True)
class MatchCount:
    value: Value
    query: str
    genuine: int | None = None
    spurious: int | None = None
    problem: str = ""


@dataclass(frozen=True)
class Records:
    setup: Setup
    data_sets: tuple[DataSet, ...] = ()
    timings: tuple[Timing, ...] = ()
    matches: tuple[MatchCount, ...] = ()

    @cached_property
    def by_question(self) -> dict[tuple[Value, str], dict[tuple[str, str], Timing]]:
        """For each value and query, the timing on each database under each strategy."""
        found: dict[tuple[Value, str], dict[tuple[str, str], Timing]] = defaultdict(dict)
        for timing in self.timings:
            found[timing.value, timing.query][timing.db, timing.strategy] = timing
        return dict(found)

    def timing(self, value: Value, query: str, series: tuple[str, str]) -> Timing | None:
        return self.by_question.get((value, query), {}).get(series)

    def total(self, value: Value, series: tuple[str, str]) -> tuple[float, int] | None:
        """The seconds and the answers of all queries. None unless each has finished: a part would look fast."""
        timings = [self.timing(value, query, series) for query in self.setup.queries]
        done = [(each.seconds, each.answers or 0) for each in timings if each and each.seconds is not None]
        return (sum(s for s, _ in done), sum(a for _, a in done)) if len(done) == len(timings) else None

    def agrees(self, value: Value, query: str) -> bool | None:
        """None where there are no two results to compare."""
        digests = [each.digest for each in self.by_question[value, query].values() if each.digest]
        return len(set(digests)) == 1 if digests[1:] else None
