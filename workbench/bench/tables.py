"""A benchmark's results for people: the same tables and words in the terminal and in the window."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workbench.bench.experiments import EXPERIMENTS, PROJECT
from workbench.bench.growth import ALL_QUERIES, growth, reached
from workbench.bench.records import Records, Sizes, Timing
from workbench.bench.setups import Value
from workbench.logic.plurals import counted
from workbench.logic.scales import duration

DISAGREE = "DISAGREE"
_NOTHING = "–"


class Table(NamedTuple):
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int  # so many columns name the row. The rest hold figures.

    def __str__(self) -> str:
        """A heading of two lines takes two lines."""
        headers = zip(*(header.rpartition("\n")[::2] for header in self.headers), strict=True)
        lines = [*filter(any, headers), *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        aligned = (
            "  ".join(f"{cell:{'<' if i < self.labels else '>'}{widths[i]}}" for i, cell in enumerate(line)).rstrip()
            for line in lines
        )
        return "\n".join([self.title, *aligned])


def times_table(records: Records) -> Table:
    setup, rows = records.setup, []
    for value in dict.fromkeys(timing.value for timing in records.timings):
        for query in (query for query in setup.queries if (value, query) in records.by_question):
            timings = records.by_question[value, query]
            answers = " or ".join(dict.fromkeys(_count(t.answers) for t in timings.values() if t.answers is not None))
            agree = {True: "yes", False: DISAGREE, None: _NOTHING}[records.agrees(value, query)]
            times = (_cell(timings.get(series)) for series in setup.series)
            rows.append([*_label(value), query, answers or _NOTHING, *times, agree])
        if setup.queries[1:]:
            totals = (records.total(value, series) for series in setup.series)
            rows.append([*_label(value), ALL_QUERIES, "", *(_time(total and total[0]) for total in totals), ""])
    names = [f"{db}\n{strategy}" if setup.dbs[1:] else strategy for db, strategy in setup.series]
    labels = [*_axis(records), "Query"]
    return Table("Time to answer", [*labels, "Answers", *names, "Agree"], rows, len(labels))


def sizes_table(records: Records) -> Table:
    rows = [
        [
            *_label(each.value),
            each.db,
            *map(_count, each.sizes or [None] * len(Sizes._fields)),
            _time(each.load_seconds),
            _time(each.completion_seconds),
            f"{each.peak_bytes / 1e6:,.0f} MB" if each.peak_bytes else _NOTHING,
        ]
        for each in records.data_sets
    ]
    labels = [*_axis(records), "Database"]
    kinds = [
        f"{kind}\n{state}" for kind in ("Class facts", "Role facts", "Individuals") for state in ("told", "completed")
    ]
    headers = [*labels, *kinds, "Load\ntime", "Completion\ntime", "Peak\nmemory"]
    return Table("The data, as told and as completed (Figure 5)", headers, rows, len(labels))


def matches_table(records: Records) -> Table:
    title, queries = "Matches in the canonical model (Figure 6)", records.setup.queries
    if records.setup.experiment == PROJECT:  # it may have too many queries for a column each
        rows = [[each.query, _count(each.spurious), _count(each.genuine)] for each in records.matches]
        return Table(title, ["Query", "Spurious", "Genuine"], rows, 1)
    counts = {(each.value, each.query): each for each in records.matches}
    rows = [
        [*_label(value), verdict, *(_count(getattr(counts.get((value, query)), verdict, None)) for query in queries)]
        for value in dict.fromkeys(each.value for each in records.matches)
        for verdict in ("spurious", "genuine")
    ]
    return Table(title, [*_axis(records), "Matches", *queries], rows, 2)


def growth_table(records: Records) -> Table:
    setup, values = records.setup, reached(records)
    title = f"Growth from {setup.data_name(values[0])} to {setup.data_name(values[-1])}" if values[1:] else "Growth"
    ratios = {"Time": "time_ratio", "At worst": "worst_time_ratio"}
    if setup.experiment == "universities":
        ratios = {"Time": "time_ratio", "Per fact": "per_fact_ratio", "Per answer": "per_answer_ratio"}
    rows = [
        [
            *(each.db, each.strategy or "", each.what, _time(each.first_seconds), _time(each.last_seconds)),
            *(_NOTHING if (ratio := getattr(each, name)) is None else f"×{ratio:.2f}" for name in ratios.values()),
        ]
        for each in growth(records)
        if setup.queries[1:] or each.what != ALL_QUERIES
    ]
    return Table(title, ["Database", "Strategy", "What", "First", "Last", *ratios], rows, 3)


TABLES = {"Times": times_table, "Sizes": sizes_table, "Matches": matches_table, "Growth": growth_table}


def disagreements(records: Records) -> Iterator[str]:
    setup = records.setup
    for (value, query), timings in records.by_question.items():
        if records.agrees(value, query) is False:
            camps: dict[tuple[str, int | None], list[str]] = {}
            for timing in timings.values():
                if timing.digest:
                    camps.setdefault((timing.digest, timing.answers), []).append(f"{timing.strategy} on {timing.db}")
            sides = (f"{_count(answers)} from {', '.join(names)}" for (_, answers), names in camps.items())
            yield f"{setup.data_name(value)}, {query}: the answers differ: {'; '.join(sides)}."


def remarks(records: Records) -> Iterator[str]:
    """Why a figure is missing, or needs care."""
    name = records.setup.data_name
    yield from (
        f"{name(each.value)}, {each.db}: not loaded. {each.problem}" for each in records.data_sets if each.problem
    )
    for (value, query), timings in records.by_question.items():
        problems: dict[str, list[str]] = {}
        for timing in timings.values():
            if timing.problem:
                problems.setdefault(timing.problem, []).append(f"{timing.strategy} on {timing.db}")
        yield from (f"{name(value)}, {query}, {', '.join(names)}: {problem}" for problem, names in problems.items())
        if any(timing.seconds is not None and timing.digest is None for timing in timings.values()):
            yield f"{name(value)}, {query}: its rows may differ from run to run, so they are not compared."
        for caveat in dict.fromkeys(caveat for timing in timings.values() for caveat in timing.caveats):
            yield f"{name(value)}, {query} may be incomplete: {caveat}"
    for each in records.matches:
        if each.problem and any(not timing.problem for timing in records.by_question[each.value, each.query].values()):
            yield f"{name(each.value)}, {each.query}: the matches were not counted. {each.problem}"


def verdict(records: Records) -> str:
    found = [records.agrees(*question) for question in records.by_question]
    compared = len(found) - found.count(None)
    if False in found:
        text = (
            f"The answers {DISAGREE} in {found.count(False):,} of {compared:,} comparisons. That is a fault in Winnow."
        )
    elif compared:
        text = f"The answers agree: {counted(compared, 'comparison')}, no difference."
    else:
        text = "No answers were compared: that takes a result from two strategies or two databases."
    if failed := sum(bool(timing.problem) for timing in records.timings):
        text += f" {failed:,} of {len(records.timings):,} timings did not finish."
    if unloaded := dict.fromkeys(each.db for each in records.data_sets if each.problem):
        text += f" Data could not be loaded into {', '.join(unloaded)}."
    return text


def _axis(records: Records) -> list[str]:
    return [axis] if (axis := EXPERIMENTS[records.setup.experiment].axis) else []


def _label(value: Value) -> list[str]:
    return [] if value is None else [f"{value:g}"]


def _count(number: int | None) -> str:
    return _NOTHING if number is None else f"{number:,}"


def _time(seconds: float | None) -> str:
    return _NOTHING if seconds is None else duration(seconds)


def _cell(timing: Timing | None) -> str:
    return timing.outcome if timing and timing.problem else _time(timing.seconds if timing else None)
