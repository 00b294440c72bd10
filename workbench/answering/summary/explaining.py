"""Why a row is an answer that only the strategy `summary` finds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbench.answering.caveats import query_caveats
from workbench.answering.explaining import patterns
from workbench.answering.explaining.instances import Instance, instances_of, parts, some_matches
from workbench.answering.explaining.steps import Justification
from workbench.answering.explaining.why import Explanation, show_row, why, why_same
from workbench.answering.prepared import prepare
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.answering.sparql.doubts import predicates_of
from workbench.answering.summary.conjunctive import Solving
from workbench.answering.summary.doubts import liftable
from workbench.answering.summary.goals import Goals
from workbench.answering.summary.grounds import Proof, in_horn_model, together
from workbench.answering.summary.overlay import extended
from workbench.answering.summary.strategy import asked, with_all_facts
from workbench.logic.queries import Atom, Query, Variable, components
from workbench.logic.terms import Term
from workbench.store.dictionary import ids_of, terms_of_ids

_BY_CASES = "It follows in each case that the axioms leave open. The cases are not listed."
_HINT = "It may hold by axioms that only the strategy summary uses. Ask with that strategy."
_NO_PATTERN = "It rests on a path or on a variable class or property. Ask about one fact."


def why_by_summary(reading: Reading, question: Question, row: Row, limit: int) -> Explanation:
    query, reading = question.parse(reading), with_all_facts(reading, question.semantics)
    horn, doubts, goals = why(reading, question, row, limit), *asked(reading, query, question.ground)[1:]
    if goals is None:
        return horn
    solving = Solving(reading, goals)
    if horn.holds and isinstance(query, Query):
        return replace(horn, all_listed=False)
    wider = extended(solving.refinement.summary.abox, solving.solve_cq(tests_all=True))
    subject = show_row(row, reading.names)
    if not _has_row(wider, goals, question.ground, row):
        no = f"{subject} is not an answer" if row else "The query does not hold"
        caveats = doubts.caveats(goals.by_cases, goals.asks_about_axioms)
        return Explanation(f"{no}{', as far as is known' * bool(caveats)}.", False, [], True, caveats)
    if horn.holds:
        return replace(horn, all_listed=False)
    conclusion = f"{subject} is an answer" if row else "The query holds"
    if isinstance(goals.query, Query):
        unions: Sequence[Sequence[Instance]] = [instances_of(goals.query.branches, row, question.ground)]
    else:
        unions = patterns.behind(wider, goals.query, row, question.ground) or ()
    teller = _Teller(reading, wider, solving, goals)
    if not (premises := [each for union in unions for each in teller.of_union(union)]):
        return Explanation(f"{conclusion}.", True, [], False, [_NO_PATTERN])
    return Explanation(f"{conclusion}.", True, [together(reading, conclusion, (), premises)], False, [_BY_CASES])


def with_hint(reading: Reading, question: Question, explanation: Explanation) -> Explanation:
    """For one under another strategy, which may have missed the row."""
    if explanation.holds or question.semantics != "certain":
        return explanation
    query = question.parse(reading)
    caveats = query_caveats(reading, query.predicates if isinstance(query, Query) else predicates_of(query.select))
    return replace(explanation, notes=[*explanation.notes, _HINT]) if liftable(reading, caveats)() else explanation


def _has_row(wider: Reading, goals: Goals, ground: bool, row: Row) -> bool:
    prepared = prepare(wider, goals.query, "auto", ground)
    rows = [each for page in prepared.pages() for each in page]
    terms = prepared.decode({id_ for each in rows for id_ in each}) if row else {}
    return any(tuple(map(terms.get, each[: len(row)])) == row for each in rows)


class _Teller:
    def __init__(self, reading: Reading, wider: Reading, solving: Solving, goals: Goals) -> None:
        self._reading, self._wider, self._solving, self._rolled = reading, wider, solving, goals.rolling.rolled
        self._summary, self._proof = solving.refinement.summary, Proof(solving.refinement)

    def of_union(self, union: Sequence[Instance]) -> Iterator[Justification]:
        """Of each part of one match."""
        for instance in union:
            found = [some_matches(self._wider, part, instance.named, 1) for part in parts(instance.filled)]
            if all(found):
                ids = {variable: id_ for (match,) in found for variable, id_ in match.items() if id_ > 0}
                terms = terms_of_ids(self._reading.connection, ids.values())
                values = {**instance.values, **{variable: terms[id_] for variable, id_ in ids.items()}}
                for atoms in components(instance.atoms, lambda term: isinstance(term, Variable) and term not in values):  # noqa: B023
                    yield self._of_part(Instance(atoms, values))
                return

    def _of_part(self, part: Instance) -> Justification:
        atom, *more = part.filled
        if not more and (found := self._of_new_fact(atom)):
            return found
        if rolled := self._rolled.get(atom.predicate):
            return in_horn_model(self._reading, instances_of(rolled.known.branches, _terms(atom), ground=False))
        return in_horn_model(self._reading, [part])

    def _of_new_fact(self, atom: Atom) -> Justification | None:
        if any(isinstance(term, Variable) for term in atom.terms):
            return None
        summary, solving, terms = self._summary, self._solving, _terms(atom)
        ids = list(map(ids_of(self._reading.connection, terms).__getitem__, terms))
        near, *rest = [summary.abox.first_names.get(id_, id_) for id_ in ids]
        if rest:
            role, tested = summary.abox.shin.role(atom.predicate), solving.relationships.tests
            tests = [(0, tested.get((near, role, rest[0]))), (1, tested.get((rest[0], role ^ 1, near)))]
            tests += [(0, solving.relationships.loop_test(role))] * (rest == [near])
        else:
            tests = [(0, solving.membership.concept(atom.predicate) ^ 1)]
        for side, test in tests:
            if test is not None and (placing := self._proof.solving(test, ids[side])):
                rolled = self._rolled.get(atom.predicate)
                text = rolled.title if rolled else self._reading.state.wording.atom(atom)
                found = self._proof.justification(text, placing, ids[::-1] if side else ids)
                same = why_same(self._reading, terms[0], terms[-1], 1)
                return together(self._reading, text, (), [found, *same.justifications]) if same else found
        return None


def _terms(atom: Atom) -> tuple[Term, ...]:
    return tuple(term for term in atom.terms if not isinstance(term, Variable))
