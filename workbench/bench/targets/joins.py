"""The eleven queries against their bare joins, and the filter against the same SQL without it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from sqlalchemy import ColumnElement, select

from workbench.answering.plan import Plan
from workbench.answering.planning import make_plan
from workbench.answering.reading import Reading
from workbench.bench.measure import best_seconds, print_header, print_row
from workbench.logic.queries import Query, QueryTerm, Variable
from workbench.project.project import Project


def compare_joins(project: Project) -> None:
    print_header(
        "Query", "Answers", "Spurious", "Bare join", "`auto`", "Ratio", "`filter`'s SQL", "Unfiltered", "Ratio"
    )
    totals, over = [0.0, 0.0], []
    for name in project.saved_queries():
        answers, spurious = project.query(name).count(), project.matches(name, sample=0).spurious
        with project.reading() as reading:
            query = project.question(name, ground=False).parse(reading)
            assert isinstance(query, Query)
            plan = make_plan(query, reading.model, "filter", ground=False)
            unfiltered = replace(plan, joins=tuple(replace(join, filtered=frozenset()) for join in plan.joins))
            statements = [bare_join(reading, query), _sql(reading, query, plan), _sql(reading, query, unfiltered)]
            is_run = any(map(reading.builder().can_match, plan.joins))
            runs: list[Callable[[], object]] = [
                partial(project.query, name),
                *(partial(_fetch, reading, sql) for sql in statements),
            ]
            auto, bare, filtered, plain = best_seconds(runs)
        totals = [totals[0] + bare, totals[1] + auto]
        over += [name] if auto > 2 * bare + 0.02 else []
        print_row(
            [
                name,
                f"{answers:,}",
                f"{spurious:,}",
                *_cells(bare, auto, auto / bare),
                *(_cells(filtered, plain, filtered / plain) if is_run else ["not run", "", ""]),
            ]
        )
    print_row(["All", "", "", *_cells(totals[0], totals[1], totals[1] / totals[0]), "", "", ""])
    print(f"\nOver twice their bare join and 20 ms: {', '.join(over) or 'none'}.")


def bare_join(reading: Reading, query: Query) -> str:
    """The query as it is written, over named individuals only."""
    (branch,), model = query.branches, reading.model
    columns: dict[QueryTerm, ColumnElement[int]] = {}
    conditions: list[ColumnElement[bool]] = []
    for number, atom in enumerate(branch.atoms):
        if (extent := model.extents.get((atom.predicate, len(atom.terms)))) is None:
            return "SELECT 0 WHERE 1 = 0"
        scan = extent.scan(f"t{number}")
        conditions += scan.conditions
        for term, column in zip(atom.terms, scan.terms, strict=True):
            assert isinstance(term, Variable)
            if columns.setdefault(term, column) is not column:
                conditions.append(columns[term] == column)
    conditions += [reading.database.is_named(columns[term]) for term in model.anonymous.candidates(branch.atoms)]
    rows = select(*(columns[term].label(term.name) for term in branch.head if term)).where(*conditions)
    return reading.builder().text(rows.distinct())


def _sql(reading: Reading, query: Query, plan: Plan) -> str:
    builder = reading.builder()
    return builder.text(builder.statement(plan, len(query.columns), reading.progress))


def _fetch(reading: Reading, sql: str) -> None:
    for _ in reading.database.fetch(reading.connection, sql):
        pass


def _cells(first: float, second: float, ratio: float) -> list[str]:
    return [f"{first * 1000:,.1f} ms", f"{second * 1000:,.1f} ms", f"{ratio:.2f}"]
