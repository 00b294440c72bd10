"""Why a row is an answer, and why an axiom or a fact follows.

The database finds a few matches. The told facts about their terms are then enough for the chase to work on.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple, TypeAlias

from workbench.answering.answers import answer
from workbench.answering.cases import may_need_cases
from workbench.answering.consistency.behind import MAX_FACTS, Behind
from workbench.answering.consistency.conflicts import Conflict, all_conflicts
from workbench.answering.explaining import groundings, patterns
from workbench.answering.explaining.gathering import Gathering
from workbench.answering.explaining.instances import Instance, holds, instances_of
from workbench.answering.explaining.steps import Justification, Origins, justification, unproved
from workbench.answering.explaining.tbox_steps import with_tbox_steps
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.result import MARKS, Row
from workbench.answering.told_abox import ToldABox
from workbench.answering.told_patterns import ToldRow
from workbench.answering.tolerance.doubts import Doubts
from workbench.answering.tolerance.semantics import beyond_doubt, weighed
from workbench.answering.virtual.support import for_why
from workbench.errors import InputError
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.queries import Query
from workbench.logic.terms import Term
from workbench.logic.vocabulary import SAME_AS, THING
from workbench.reasoning.abox import Listed
from workbench.reasoning.chase import Chase, Element, Finding, Link
from workbench.reasoning.horn.concluding import TooLongError
from workbench.reasoning.justifications import Goal, Grounds, Justifier
from workbench.reasoning.normal_form import Role
from workbench.store.dictionary import ids_of
from workbench.store.told import ONTOLOGY_SOURCE, sources
from workbench.store.unions import UNBOUND

_Wanted: TypeAlias = Callable[[Reading], Sequence[Sequence[Instance]] | None]  # over one model
_QUALIFIERS = {
    "sure": "",
    "likely": ", likely: it holds in every repair",
    "possible": ", possibly: it holds in some repair",
}
_NO_PATTERN = (
    "It rests on a path or on the ontology alone, which is not explained here. Ask about one fact or inclusion."
)
_BY_CASES = "It may hold by cases. To see them, ask for its pattern with no other operator than UNION and FILTER."
_MAX_CONFLICTS_SHOWN = 20
_MAX_TRACED = 100  # told facts in one proof. Each is left out in turn
_MAX_TRIED = 500  # told facts among which several justifications are looked for
_MAX_PASSED_OVER = 20  # justifications that contradict themselves


@dataclass(frozen=True)
class Explanation:
    statement: str
    holds: bool
    justifications: list[Justification]  # a row that is no answer has some if it follows from facts in conflict
    all_listed: bool  # whether it is known that there is no other
    notes: list[str] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)  # some of those that the justifications' facts are in

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        yield self.statement
        for number, each in enumerate(self.justifications, 1):
            yield f"\nJustification {number}: {counted(len(each.facts), 'fact')}, {counted(len(each.axioms), 'axiom')}"
            yield from each.proof.lines("  ")
        if self.justifications:
            yield "\nThere is no other." if self.all_listed else "\nThere may be others."
        yield from (f"\nIn conflict:\n{conflict}" for conflict in self.conflicts)
        yield from self.notes


def show_row(row: Row, names: Names) -> str:
    shown = ", ".join("unbound" if term is None else names.show(term) for term in row)
    return f"({shown})" if row[1:] else shown


def must_fit(row: Row, columns: Sequence[str]) -> None:
    if len(row) != len(columns):
        listed = f": {', '.join(f'?{column}' for column in columns)}" if columns else ""
        cause = f"The query has {counted(len(columns), 'answer variable')}{listed}."
        raise InputError(cause, hint=f"Give one term for each, and not {len(row)}.")


def why(reading: Reading, question: Question, row: Row, limit: int) -> Explanation:
    query, subject = question.parse(reading), show_row(row, reading.names)
    must_fit(row, query.columns)
    if reading.virtual:
        fragment, is_whole = for_why(reading, query, row, question.ground, limit)
        part = why(fragment, question, row, limit)
        return replace(part, all_listed=part.all_listed and (is_whole or not part.holds))
    if isinstance(query, AlgebraQuery):
        patterns.must_be_explicable(query)
    sure = beyond_doubt(reading, question.semantics)
    # Over consistent data, a union of conjunctive queries has the row just if there is a justification.
    mark = "sure" if isinstance(query, Query) and reading.consistent else mark_of(reading, question, row)
    no = f"{subject} is not an answer" if row else "The query does not hold"

    branches = groundings.metaquery(query)
    attempts = (groundings.grounding_of(over, branches, row, question.ground) for over in (sure, reading))
    grounding = next(filter(None, attempts), None)

    def wanted(over: Reading) -> list[list[Instance]] | None:
        if branches:
            return [[grounding.instance]] if grounding and grounding.instance.atoms else None
        if isinstance(query, Query):
            return [instances_of(query.branches, row, question.ground)]
        return patterns.behind(over, query, row, question.ground)

    conclusion = (f"{subject} is an answer" if row else "The query holds") if mark else f"{subject} follows".strip()
    notes = [patterns.OTHER_OPERATORS] * isinstance(query, AlgebraQuery)
    if grounding:
        notes = [*grounding.notes(reading.state.wording), *notes * bool(grounding.branch.filters)]
    found = explained(reading, wanted, conclusion if row or mark else "The query follows", limit, notes)
    if mark is None and found and found.conflicts:
        statement = f"{no} under {question.semantics}: it rests on facts that are in conflict."
        return replace(found, statement=statement, holds=False)
    if mark is None or (found is None and isinstance(query, Query)):
        return Explanation(f"{no}.", False, [], True)
    statement = f"{conclusion}{_QUALIFIERS[mark]}."
    if grounding:
        own: Sequence[Justification | None] = found.justifications if found else [None]
        whole = [with_tbox_steps(reading, each, conclusion, grounding.axioms, _sameness) for each in own]
        return Explanation(statement, True, whole, False, notes, found.conflicts if found else [])
    if found:
        return replace(found, statement=statement)
    if branches and (cases := groundings.cases_of(sure, branches, row)):
        return Explanation(f"{statement[:-1]}, by cases: no single grounding proves it.", True, [], False, [cases])
    return Explanation(statement, True, [], False, [_BY_CASES if may_need_cases(query) else _NO_PATTERN])


def why_same(reading: Reading, one: Term, other: Term, limit: int) -> Explanation | None:
    """None if they are not two names of one individual."""
    first, link = reading.model.first_names, Link(Element(one), Role(SAME_AS), Element(other))
    if one == other or one not in first or first[one] != first.get(other):
        return None
    text = f"{reading.names.show(one)} is the same as {reading.names.show(other)}"
    sought = Sought((), (), (one, other), 1 if limit == 1 else 10 * limit)
    return traced(reading, reading, lambda chase: Finding((link,)) if chase.holds(link) else None, text, limit, sought)


def _sameness(reading: Reading, one: Term, other: Term) -> Justification | None:
    return found.justifications[0] if (found := why_same(reading, one, other, 1)) else None


def mark_of(reading: Reading, question: Question, row: Row) -> str | None:
    """None if the row is no answer under the question's semantics."""
    query = question.parse(reading)
    if isinstance(query, AlgebraQuery) or (question.ground and not reading.consistent):
        result = answer(reading, question, "auto")
        return next((result.mark(index) for index, each in enumerate(result) if each == row), None)
    instances = instances_of(query.branches, row, question.ground)

    def is_answer(over: Reading) -> bool:
        return any(holds(over, instance.filled, instance.named) for instance in instances)

    if is_answer(beyond_doubt(reading, question.semantics)):
        return MARKS[0]
    if reading.consistent or question.semantics == "iar" or not is_answer(reading):
        return None
    known = ids_of(reading.connection, [term for term in row if term is not None])
    ids = tuple(UNBOUND if term is None else known[term] for term in row) or (1,)
    mark = weighed(reading, query, [ids], "auto", question.semantics).get(ids)
    return None if mark is None else MARKS[mark]


def explained(reading: Reading, wanted: _Wanted, conclusion: str, limit: int, notes: list[str]) -> Explanation | None:
    """Justifications without a conflicting fact come first."""
    sure = reading if reading.consistent else reading.remembered(Doubts).of_sure(reading)
    found = _over(reading, sure, wanted(sure) or (), conclusion, limit, notes)
    if sure is reading or (found and len(found.justifications) == limit):
        return found
    if (every := _over(reading, reading, wanted(reading) or (), conclusion, limit, notes)) is None or found is None:
        return every or found
    merged = {(frozenset(j.facts), frozenset(j.axioms)): j for j in (*found.justifications, *every.justifications)}
    return replace(
        every, justifications=list(merged.values())[:limit], all_listed=every.all_listed and len(merged) <= limit
    )


def _over(
    reading: Reading, over: Reading, wanted: Sequence[Sequence[Instance]], conclusion: str, limit: int, notes: list[str]
) -> Explanation | None:
    """From the facts of the model `over`. Each of `wanted` is a union, and those that hold are justified together."""
    reading.progress.start("Finding the facts behind it")
    doubtful = frozenset(() if reading.consistent else reading.remembered(Doubts).graph.facts)
    gathering = Gathering(reading, over, breadth := 1 if limit == 1 and not doubtful else 10 * limit, doubtful)
    for instance in (instance for union in wanted for instance in union):
        gathering.add(instance)
    facts, tbox, whole = gathering.facts(), reading.model.tbox, gathering.whole
    sameness = [fact for name in gathering.names for fact in gathering.told.edges(name, Role(SAME_AS))]
    chase = Chase(tbox, abox := Listed(tbox, [*facts, *sameness]), reading.progress, abox.terms)
    holding = [union for union in wanted if any(instance.match(chase) for instance in union)]
    if not holding:
        return None

    def goal(chase: Chase) -> Finding | None:
        found = [next(filter(None, (instance.match(chase) for instance in union)), None) for union in holding]
        matches = [each for each in found if each is not None]
        claims = tuple(claim for each in matches for claim in each.claims)
        binding = {variable: at for each in matches for variable, at in (each.binding or {}).items()}
        return Finding(claims, binding=binding) if len(matches) == len(found) else None

    if whole.model.is_beyond_ql:
        read = tbox.feeding.behind(atom.predicate for union in holding for each in union for atom in each.atoms)
        facts = facts if THING in read or tbox.hierarchy.reflexive else [fact for fact in facts if fact[0] in read]
        supports = (chase.supports(claim) for claim in (goal(chase) or Finding(())).claims)
        fewest = [min(own, key=lambda fact: (not gathering.is_told(fact), repr(fact))) for own in supports if own]
        sought = Sought(fewest, facts, gathering.names, breadth)
        found = traced(reading, whole, goal, conclusion, limit, sought, doubtful)
    else:
        found = justified(reading, goal, conclusion, limit, gathering.told.rows, facts, doubtful)
    is_whole = found.all_listed and gathering.is_whole and not notes and (over is reading or not doubtful)
    return replace(found, all_listed=is_whole, notes=notes)


class Sought(NamedTuple):
    fewest: Collection[Statement]  # given facts that are just enough
    facts: Collection[Statement]  # all that may matter
    names: Collection[Term]  # those of one individual may have to be shown to be so
    breadth: int


def traced(
    reading: Reading,
    over: Reading,
    goal: Goal,
    conclusion: str,
    limit: int,
    sought: Sought,
    doubtful: frozenset[Statement] = frozenset(),
) -> Explanation:
    """From the told facts that the model `over` has behind some given ones."""
    given, rows = ToldABox(over.connection, over.model), dict[Statement, list[ToldRow]]()
    wide = [(sought.facts, breadth, _MAX_TRIED) for breadth in (None, sought.breadth) if sought.breadth > 1]
    for facts, breadth, most in (*wide, (sought.fewest, 1, MAX_FACTS), (sought.fewest, None, MAX_FACTS)):
        with suppress(TooLongError):
            (behind := Behind(over, given, breadth, most)).add(facts, sought.names)
            rows = behind.rows if breadth == 1 else rows
            if len(behind.rows) > _MAX_TRACED and breadth == 1:
                break
            if (found := justified(reading, goal, conclusion, limit, behind.rows, list(behind.rows), doubtful)).holds:
                return replace(found, all_listed=found.all_listed and behind.is_whole and most == _MAX_TRIED)
    if not rows:
        raise TooLongError
    origins = Origins(rows, {source.id: source for source in sources(reading.connection)}, reading.names)
    return Explanation(f"{conclusion}.", True, [unproved(conclusion, rows, origins)], False)


def justified(
    reading: Reading,
    goal: Goal,
    conclusion: str,
    limit: int,
    rows: Mapping[Statement, Collection[ToldRow]],
    facts: Collection[Statement] = (),
    doubtful: frozenset[Statement] = frozenset(),
    supposed: Sequence[Statement] = (),
) -> Explanation:
    if limit < 1:
        raise InputError("Ask for at least one justification.")
    reading.progress.start("Finding justifications")
    files, tbox = {source.id: source for source in sources(reading.connection)}, reading.model.tbox
    asserted: dict[Axiom, list[Statement]] = {}
    imported = {fact: [row for row in rows[fact] if files[row.source].name != ONTOLOGY_SOURCE] for fact in facts}
    for fact in facts:
        for row in set(rows[fact]).difference(imported[fact]):
            asserted.setdefault(tbox.form.stated_by[row.position - 1], []).append(fact)
    justifier = Justifier(
        tbox, goal, reading.progress, filter(imported.get, facts), asserted, supposed, reading.unique_names
    )

    def told_in(grounds: Grounds) -> set[Statement]:
        return {*grounds.facts, *(fact for axiom in grounds.axioms for fact in asserted.get(axiom, ()))}

    if doubtful.isdisjoint(facts):
        found, conflicts = list(islice(justifier, limit)), []
    else:
        is_consistent = reading.remembered(Doubts).graph.is_consistent
        tried = list(islice(justifier, limit + _MAX_PASSED_OVER))
        found = sorted(tried, key=lambda grounds: not is_consistent(told_in(grounds)))[:limit]
        justifier.is_exhausted &= len(found) == len(tried)
        conflicts = all_conflicts(reading).among(set().union(*map(told_in, found))).rows(0, _MAX_CONFLICTS_SHOWN)
    origins = Origins({fact: own for fact, own in imported.items() if own}, files, reading.names)
    justifications = [justification(grounds, conclusion, origins, supposed) for grounds in found]
    return Explanation(f"{conclusion}.", bool(found), justifications, justifier.is_exhausted, [], conflicts)
