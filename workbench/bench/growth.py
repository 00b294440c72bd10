"""How the times grow from the first data set to the last."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workbench.bench.records import DataSet, Records

ALL_QUERIES = "all queries"


class Growth(NamedTuple):
    """Each ratio is of the last data set to the first, and None where either lacks its figure."""

    db: str
    strategy: str | None
    what: str  # a query, all queries, loading or completion
    first_seconds: float | None
    last_seconds: float | None
    time_ratio: float | None
    worst_time_ratio: float | None  # of the slowest data set, wherever it lies
    per_fact_ratio: float | None
    per_answer_ratio: float | None


def growth(records: Records) -> Iterator[Growth]:
    values = reached(records)
    if len(values) < 2:
        return
    data_sets = {(each.value, each.db): each for each in records.data_sets}
    for db in records.setup.dbs:
        sets = [data_sets.get((value, db), DataSet(value, db)) for value in values]
        facts, none = [each.facts for each in sets], [None] * len(values)
        yield _growth(db, None, "loading", [each.load_seconds for each in sets], facts, none)
        yield _growth(db, None, "completion", [each.completion_seconds for each in sets], facts, none)
        for strategy in records.setup.strategies:
            for query in records.setup.queries:
                timings = [records.timing(value, query, (db, strategy)) for value in values]
                seconds, answers = (
                    [t.seconds if t else None for t in timings],
                    [t.answers if t else None for t in timings],
                )
                yield _growth(db, strategy, query, seconds, facts, answers)
            totals = [records.total(value, (db, strategy)) for value in values]
            seconds, answers = [t and t[0] for t in totals], [t and t[1] for t in totals]
            yield _growth(db, strategy, ALL_QUERIES, seconds, facts, answers)


def reached(records: Records) -> list[float]:
    return list(dict.fromkeys(each.value for each in records.data_sets if each.value is not None))


def _growth(
    db: str,
    strategy: str | None,
    what: str,
    seconds: Sequence[float | None],
    facts: Sequence[int | None],
    answers: Sequence[int | None],
) -> Growth:
    time = _ratio(seconds[-1], seconds[0])
    worst = None if None in seconds else _ratio(max(filter(None, seconds), default=None), seconds[0])
    per_fact, per_answer = (_ratio(time, _ratio(counts[-1], counts[0])) for counts in (facts, answers))
    return Growth(db, strategy, what, seconds[0], seconds[-1], time, worst, per_fact, per_answer)


def _ratio(above: float | None, below: float | None) -> float | None:
    return above / below if above and below else None
