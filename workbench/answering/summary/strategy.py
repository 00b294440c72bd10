"""A query under the strategy `summary`: the ordinary plan, over the Horn model with what the tableau adds to it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from time import perf_counter
from typing import NamedTuple

from workbench.answering.consistency.conflicts import must_be_consistent
from workbench.answering.planning import SUMMARY
from workbench.answering.prepared import Prepared, prepare
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.sparql.doubts import is_arbitrary
from workbench.answering.summary.conjunctive import Solving
from workbench.answering.summary.doubts import Doubts
from workbench.answering.summary.goals import Goals
from workbench.answering.summary.overlay import extended
from workbench.answering.summary.record import SummaryRun
from workbench.answering.tolerance.semantics import check_semantics
from workbench.answering.virtual.preparing import from_scratch
from workbench.errors import InputError, UnfinishedError
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.plurals import counted
from workbench.logic.queries import Query

_Page = list[tuple[int, ...]]


class Asked(NamedTuple):
    horn: Prepared
    doubts: Doubts
    goals: Goals | None  # None if the tableau could add nothing


def with_all_facts(reading: Reading, semantics: str = "certain") -> Reading:
    """One that a summary can be made of."""
    check_semantics(semantics)
    if semantics != "certain":
        raise InputError(
            f"The strategy summary gives certain answers only, and not those under {semantics}.",
            hint="Use another strategy, or the semantics certain.",
        )
    assert not reading.unique_names
    if not (reading := reading.with_facts()).database.updates_in_place:
        raise UnfinishedError("The strategy summary does not run on Spark. Move the project to another database.")
    return reading


def asked(reading: Reading, query: Query | AlgebraQuery, ground: bool) -> Asked:
    must_be_consistent(reading)
    horn = prepare(reading, query, "auto", ground)
    doubts = Doubts(reading, query, horn.caveats)
    return Asked(horn, doubts, Goals(reading, query, ground, doubts.is_complete) if doubts.can_lift else None)


def prepare_summary(reading: Reading, query: Query | AlgebraQuery, question: Question) -> Prepared:
    stored = with_all_facts(reading, question.semantics)
    prepared = _prepared(stored, query, question.ground)
    return from_scratch(stored, prepared) if reading.virtual else prepared


def _prepared(reading: Reading, query: Query | AlgebraQuery, ground: bool) -> Prepared:
    start = perf_counter()
    horn, doubts, goals = asked(reading, query, ground)
    if goals is None:
        return replace(
            horn, strategy=SUMMARY, reason="no tableau was needed: the Horn model has all that it could find"
        )
    solving = Solving(reading, goals)
    facts, summary = solving.solve_cq(), solving.refinement.summary
    run = solving.refinement.recorder.run(summary, perf_counter() - start)
    prepared = horn
    if facts:
        prepared = prepare(extended(summary.abox, facts), goals.query, "auto", ground)
        prepared = _with_new_marked(reading, query, ground, prepared)
    parts = [f"{name} stands for {each.title}" for name, each in goals.rolling.rolled.items() if facts]
    return replace(
        prepared,
        caveats=doubts.caveats(goals.by_cases, goals.asks_about_axioms),
        warnings=[each for each in horn.warnings if each in prepared.warnings],
        strategy=SUMMARY,
        reason=_reason(run),
        plan="\n".join(
            [f"Strategy {SUMMARY}: {_reason(run)}. The join reads what the tests add.", *parts, "", prepared.plan]
        ),
        summary=run,
    )


def _reason(run: SummaryRun) -> str:
    size, rounds = counted(run.individuals, "summary individual"), counted(run.rounds, "refinement")
    return f"{counted(run.candidates, 'candidate')} tested on {size}, after {rounds}"


def _with_new_marked(reading: Reading, query: Query | AlgebraQuery, ground: bool, prepared: Prepared) -> Prepared:
    """A row is new if the Horn model gives none like it, on any page."""
    if isinstance(query, AlgebraQuery):
        query = replace(query, select=replace(query.select, offset=0, limit=None))
        if is_arbitrary(query):
            return prepared
    horn, new = prepare(reading, query, "auto", ground), list[int]()

    def comparable(page: _Page, of: Prepared) -> Iterator[object]:
        if isinstance(query, Query) or not of.variables:
            return iter(page)
        terms = of.decode(set(chain.from_iterable(page)))  # a computed term has its id in one result only
        return (tuple(map(terms.get, row)) for row in page)

    def pages() -> Iterator[_Page]:
        known, count = {row for page in horn.pages() for row in comparable(page, horn)}, 0
        for page in prepared.pages():
            new.extend(index for index, row in enumerate(comparable(page, prepared), count) if row not in known)
            count += len(page)
            yield page

    return replace(prepared, pages=pages, new=new)
