"""Why a row is not an answer, and why a result is empty."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

from workbench.answering.answers import answer
from workbench.answering.caveats import query_caveats
from workbench.answering.explaining import patterns
from workbench.answering.explaining.abduction import hypotheses
from workbench.answering.explaining.failing import Prober, failing_atoms, smallest_empty
from workbench.answering.explaining.groundings import metaquery
from workbench.answering.explaining.instances import Instance, instances_of, parts, some_matches
from workbench.answering.explaining.steps import AxiomText
from workbench.answering.explaining.ungrounded import fewest_empty, sorted_out
from workbench.answering.explaining.why import Explanation, mark_of, must_fit, show_row, why
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.answering.stored_fact import show_fact
from workbench.answering.tolerance.semantics import beyond_doubt
from workbench.answering.virtual.support import for_why, for_why_not, names_read
from workbench.logic.algebra import AlgebraQuery, Triple
from workbench.logic.fact_edits import Statement
from workbench.logic.names import local_name, nearest
from workbench.logic.plurals import counted
from workbench.logic.queries import Atom, Query, QueryTerm, Variable
from workbench.logic.terms import Term
from workbench.reasoning.cases.branches import conditions_in
from workbench.reasoning.filter import Filter
from workbench.store.dictionary import ids_of

_MAX_SUGGESTIONS = 5
_MAX_CAVEATS_SHOWN = 5
_NO_ANSWER = "The query has no answer."


@dataclass(frozen=True)
class Suggestion:
    facts: tuple[str, ...]  # as `Project.edit_facts` reads them
    invented: tuple[str, ...]  # the names and values in them that stand for ones that the data lacks
    statements: tuple[Statement, ...] = field(repr=False)  # not public

    def __str__(self) -> str:
        made_up = f"  ({' and '.join(self.invented)} {'are' if self.invented[1:] else 'is'} made up)"
        return ", ".join(self.facts) + (made_up if self.invented else "")


@dataclass(frozen=True)
class WhyNot:
    statement: str
    is_answer: bool = False
    matching: list[str] = field(default_factory=list)  # the largest part of the query that holds, with one match
    failing: list[str] = field(default_factory=list)  # the other atoms
    empty: list[list[str]] = field(default_factory=list)  # for each branch, the fewest atoms that have no match
    spurious: str | None = None  # why the matches that the model has are not genuine
    caveats: list[str] = field(default_factory=list)  # what was not used, and could make it an answer
    suggestions: list[Suggestion] = field(default_factory=list)
    smallest: bool = True  # whether it is known that fewer facts will not do
    notes: list[str] = field(default_factory=list)
    doubted: Explanation | None = None  # its justification, if it follows only from facts that are in conflict

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def sections(self) -> dict[str, list[str]]:
        """Not public."""
        adding = "Adding any one of these sets of facts would make it an answer"
        more = len(self.caveats) - _MAX_CAVEATS_SHOWN
        found = {
            "This much matches": self.matching,
            "These atoms fail": self.failing,
            "Already empty": [", ".join(atoms) for atoms in self.empty],
            "The model has matches, but all are spurious": [self.spurious] if self.spurious else [],
            "These could matter": self.caveats[:_MAX_CAVEATS_SHOWN] + [f"and {more:,} more"] * (more > 0),
            adding if self.smallest else f"{adding}, though fewer might do": [*map(str, self.suggestions)],
        }
        return {title: entries for title, entries in found.items() if entries}

    def _lines(self) -> Iterator[str]:
        yield self.statement
        for title, entries in self.sections().items():
            yield f"\n{title}:"
            yield from (f"  {entry}" for entry in entries)
        yield from (f"\n{note}" for note in self.notes)
        yield from [f"\n{self.doubted}"] if self.doubted else ()


def why_not(reading: Reading, question: Question, row: Row) -> WhyNot:
    query, subject = question.parse(reading), show_row(row, reading.names)
    must_fit(row, query.columns)
    few_matches_do = reading.virtual and reading.consistent and isinstance(query, Query)  # which spares a big copy
    if few_matches_do and mark_of(for_why(reading, query, row, question.ground, 1)[0], question, row):
        return _is_answer(subject, row)
    reading = for_why_not(reading, query, row) if reading.virtual else reading
    beyond_doubt(reading, question.semantics)
    statement = f"{subject} is not an answer." if row else "The query does not hold."
    is_plain = isinstance(query, Query) and reading.consistent
    if isinstance(query, AlgebraQuery):
        patterns.must_be_explicable(query)
        instances = patterns.required(reading, query, row, question.ground)
        if any(isinstance(each, Triple) for each in conditions_in(query.select)) and mark_of(reading, question, row):
            return _is_answer(subject, row)
        if (branches := metaquery(query)) and (sorted_ := sorted_out(reading, branches, row, question.ground))[1]:
            matching, failed = ([*map(reading.state.wording.condition, own)] for own in sorted_)
            caveats = answer(reading, question, "auto").caveats
            notes = [*_strangers(reading, row)]
            return _hedged(WhyNot(statement, matching=matching, failing=failed, caveats=caveats, notes=notes))
    else:
        instances = instances_of(query.branches, row, question.ground)
    reading.progress.start("Finding the atoms that fail")
    failures = [failing_atoms(Prober(reading, instance.named), instance.filled) for instance in instances]
    if not all(failures) or not (isinstance(query, Query) or failures):
        if is_plain or mark_of(reading, question, row):
            return _is_answer(subject, row)
        if not reading.consistent and (doubted := why(reading, question, row, 1)).conflicts:
            return WhyNot(f"{statement[:-1]} under {question.semantics}.", doubted=doubted)
        return WhyNot(statement, notes=[_operators(query)])
    notes = list(_strangers(reading, row))
    found = _hedged(WhyNot(statement, caveats=_caveats(reading, instances), notes=notes))
    if not instances:
        return replace(found, notes=[*notes, "No branch of the query gives a row of this form."])
    failing, instance = min(zip(failures, instances, strict=True), key=lambda pair: len(pair[0]))
    matching, failed = _with_a_match(reading, instance, failing)
    notes += _unsatisfiable(reading, failing)
    found = replace(found, matching=matching, failing=failed, spurious=_spurious(reading, instances))
    if not is_plain:
        why_none = (
            patterns.OTHER_OPERATORS if reading.consistent else "Facts are suggested once the data is consistent."
        )
        return replace(found, notes=[*notes, why_none])
    reading.progress.start("Finding the facts that are missing")
    guesses, is_smallest, obstacles = hypotheses(reading, instances, _MAX_SUGGESTIONS)
    names = reading.names
    suggestions = [
        Suggestion(tuple(show_fact(fact, names) for fact in facts), tuple(map(names.show, invented)), facts)
        for facts, invented in guesses
    ]
    none = "No facts were found that would make it an answer and leave the data consistent."
    if obstacles:
        none += f" Those that were tried contradict: {'; '.join(AxiomText.of(each, names) for each in obstacles[:3])}."
    return replace(found, suggestions=suggestions, smallest=is_smallest, notes=notes + [none] * (not suggestions))


def why_empty(reading: Reading, question: Question) -> WhyNot:
    query, result = question.parse(reading), answer(reading, question, "auto")
    if result:
        return WhyNot(f"The query has {counted(result.count(), 'answer')}.", is_answer=True)
    reading = reading.with_facts(names_read(query))
    if (cores := [fewest_empty(reading, branch, question.ground) for branch in metaquery(query)]) and all(cores):
        shown = [[*map(reading.state.wording.condition, core)] for core in cores]
        return _hedged(WhyNot(_NO_ANSWER, empty=shown, caveats=result.caveats, notes=result.warnings))
    if isinstance(query, AlgebraQuery):
        instances = patterns.required(reading, query, (None,) * len(query.select.columns), question.ground)
    else:
        heads = (frozenset(each.variables if question.ground else filter(None, each.head)) for each in query.branches)
        instances = [Instance(each.atoms, {}, named) for each, named in zip(query.branches, heads, strict=True)]
    reading.progress.start("Finding the atoms that fail")
    empty, notes = [], list(result.warnings)
    for instance in instances:
        if not (prober := Prober(reading, instance.named)).holds(instance.atoms):
            empty.append([*map(reading.state.wording.atom, fewest := smallest_empty(prober, instance.atoms))])
            notes += _unsatisfiable(reading, fewest)
    if len(empty) < len(instances) or not instances:
        doubt = f"It has matches, but none that counts under {question.semantics}: they rest on facts in conflict."
        notes.append(doubt if isinstance(query, Query) else _operators(query))
    spurious = _spurious(reading, instances) if len(empty) == len(instances) else None
    return _hedged(WhyNot(_NO_ANSWER, empty=empty, spurious=spurious, caveats=result.caveats, notes=notes))


def _hedged(found: WhyNot) -> WhyNot:
    """With a caveat, it may be an answer after all."""
    return replace(found, statement=f"{found.statement[:-1]}, as far as is known.") if found.caveats else found


def _is_answer(subject: str, row: Row) -> WhyNot:
    return WhyNot(f"{subject} is an answer." if row else "The query holds.", is_answer=True)


def _operators(query: Query | AlgebraQuery) -> str:
    is_sliced = isinstance(query, AlgebraQuery) and query.select.is_sliced
    rest = "LIMIT or OFFSET, a path, a union or a filter" if is_sliced else "a path, a union, a filter or the like"
    return f"No triple pattern that every row needs is at fault, so the cause is in the rest of the query: {rest}."


def _unsatisfiable(reading: Reading, atoms: Sequence[Atom]) -> list[str]:
    empty = (atom.predicate for atom in atoms if atom.is_class and reading.model.tbox.is_unsatisfiable(atom.predicate))
    return [f"{reading.names.show(name)} is unsatisfiable: it can have no instance." for name in dict.fromkeys(empty)]


def _caveats(reading: Reading, instances: Sequence[Instance]) -> list[str]:
    return query_caveats(reading, {atom.predicate for instance in instances for atom in instance.atoms})


def _strangers(reading: Reading, row: Row) -> Iterator[str]:
    for term in row:
        if isinstance(term, str) and not reading.has(term):
            near = {local_name(other): other for other in reading.like(term)}
            close = nearest(local_name(term), near)
            doubt = f" Did you mean {reading.names.show(near[close])}?" if close else ""
            yield f"The data says nothing of {reading.names.show(term)}.{doubt}"


def _with_a_match(reading: Reading, instance: Instance, failing: Sequence[Atom]) -> tuple[list[str], list[str]]:
    """The atoms that hold, with the terms of one match, and the others as the query has them."""
    rest = [atom for atom in instance.filled if atom not in failing]
    match: dict[Variable, int] = {}
    for part in parts(rest):
        match |= some_matches(reading, part, instance.named, 1)[0]
    wording = reading.state.wording
    terms = reading.decode(list(match.values()))
    values = Instance((), {each: wording.nodes[id_] if id_ < 0 else terms[id_] for each, id_ in match.items()})
    shown = [(wording.atom(atom), wording.atom(values.fill(atom))) for atom in rest]
    return [one if one == other else f"{one}, as in {other}" for one, other in shown], [*map(wording.atom, failing)]


def _spurious(reading: Reading, instances: Sequence[Instance]) -> str | None:
    """For instances that have no genuine match."""
    wording = reading.state.wording
    for instance in instances:
        is_row = bool(instance.values)
        for match in some_matches(reading, instance.filled, instance.named if is_row else (), 1, genuine=False):
            filter_ = Filter(instance.filled, instance.named, reading.model.anonymous)
            constants = [cast(Term, term) for term in filter_.terms if not isinstance(term, Variable)]
            known = cast(dict[QueryTerm, int], ids_of(reading.connection, constants) | match)
            ids = [known[term] for term in filter_.terms]
            if rejection := filter_.rejection(ids):
                terms = reading.decode(ids)
                return wording.explain(rejection, [wording.nodes[id_] if id_ < 0 else terms[id_] for id_ in ids])
    return None
