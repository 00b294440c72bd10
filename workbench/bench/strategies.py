"""`auto` against `filter` on the eleven queries, with the rows that each has the database produce."""

from dataclasses import replace

from workbench.answering.planning import make_plan
from workbench.answering.sql import SqlBuilder
from workbench.bench.measure import fastest, print_header, print_row
from workbench.formats.queries import parse_query
from workbench.logic.queries import Query
from workbench.project.project import Project

_FIGURE_5 = {"class assertions": 373_000, "role assertions": 593_000, "individuals": 201_000}


def compare_strategies(project: Project, universities: int) -> None:
    size = project.status().size
    ours = (size.told_class_facts, size.told_property_facts, size.individuals)
    for (title, theirs), count in zip(_FIGURE_5.items(), ours, strict=True):
        print(f"{count:,} {title}" + (f" ({count / theirs - 1:+.0%} against Figure 5)" if universities == 10 else ""))
    print()
    print_header("Query", "Answers", "Genuine matches", "Spurious", "Rows under `auto`", "`auto`", "`filter`", "Ratio")
    for name, file in project.saved_queries().items():
        auto, filtered = fastest(project, name, "auto", "filter")
        if set(auto) != set(filtered):
            raise AssertionError(f"the strategies disagree on {name}")
        matches, rows = project.matches(name, sample=0), unfiltered_rows(project, file.read_text("utf-8"), "auto")
        counts = (f"{count:,}" for count in (auto.count(), matches.genuine, matches.spurious, rows))
        times = (f"{result.seconds * 1000:,.0f} ms" for result in (auto, filtered))
        print_row([name, *counts, *times, f"{auto.seconds / filtered.seconds:.2f}"])


def unfiltered_rows(project: Project, text: str, strategy: str) -> int:
    """The rows of the plan's joins, with no filter and duplicates kept. Any beyond the genuine matches are spurious."""
    with project.reading() as reading:
        model, connection = reading.state.model, reading.connection
        query = parse_query(text, reading.state.names, reading)
        assert isinstance(query, Query)
        plan = make_plan(query, model, strategy, ground=False)
        builder = SqlBuilder(reading.database, connection, model)
        joins = [replace(join, filtered=frozenset()) for join in plan.joins if builder.can_match(join)]
        statements = [builder.text(builder.select(join, as_set=False)) for join in joins]
        return sum(len(rows) for sql in statements for rows in reading.database.fetch(connection, sql))
