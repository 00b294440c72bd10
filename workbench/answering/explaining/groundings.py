"""What is behind a row of a metaquery: one grounding, or else some cases."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from workbench.answering.cases.weighing import Weighing, rows_of
from workbench.answering.explaining.instances import Instance
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.answering.wording import Wording
from workbench.logic.algebra import AlgebraQuery, Group, Triple, Values, is_about_axioms, read_by, variables_in
from workbench.logic.queries import Atom, Query, Variable
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE
from workbench.reasoning.cases.branches import Branch, TooLargeError, branches_of, metavariables
from workbench.reasoning.cases.overlaps import Overlap
from workbench.reasoning.cases.search import Budget, Case
from workbench.reasoning.cases.splits import splits_of

_MAX_CASES_SHOWN = 12


class Grounding(NamedTuple):
    branch: Branch
    values: dict[Variable, Term]  # of its answer variables, its metavariables, and those that it compares
    ground: bool

    @property
    def instance(self) -> Instance:
        conditions = (with_predicate(each, self.values) for each in self.branch.conditions)
        atoms = tuple(dict.fromkeys(each for each in conditions if isinstance(each, Atom)))
        variables = set(variables_in(term for atom in atoms for term in atom.terms))
        values = {variable: term for variable, term in self.values.items() if variable in variables}
        return Instance(atoms, values, frozenset(variables.difference(values) if self.ground else ()))

    @property
    def axioms(self) -> list[Triple]:
        """Its atoms about the ontology, and its inequalities."""
        conditions = (filled(each, self.values) for each in self.branch.conditions)
        return [each for each in conditions if isinstance(each, Triple)]

    def notes(self, wording: Wording) -> list[str]:
        shown = _shown({each: self.values[each] for each in metavariables(self.branch.conditions)}, wording)
        return [f"The grounding is {shown}."] if shown else []


def metaquery(query: Query | AlgebraQuery) -> list[Branch]:
    """Its branches, if it is one and has nothing but joins, unions and filters."""
    if isinstance(query, Query):
        return []
    try:
        branches = branches_of(query.select.pattern, query.select.columns)
    except TooLargeError:
        return []
    is_meta = any(isinstance(each, Triple) for branch in branches for each in branch.conditions)
    return branches if is_meta and not any(branch.others for branch in branches) else []


def grounding_of(reading: Reading, branches: Sequence[Branch], row: Row, ground: bool) -> Grounding | None:
    for branch in branches:
        values = branch.values(row)
        while values is not None:
            # A property that turns out to be rdf:type makes its object a metavariable too.
            conditions = [filled(each, values) for each in branch.conditions]
            asked = (each.terms for each in conditions if isinstance(each, Triple) and is_about_axioms(each))
            read = sorted(set[Variable]().union(*map(read_by, branch.filters)), key=str)
            wanted = variables_in((*metavariables(conditions), *(term for terms in asked for term in terms), *read))
            wanted = tuple(each for each in wanted if each not in values and each in branch.variables)
            given = Values(tuple(values), (tuple(values.values()),))
            found = rows_of(reading, Group((given, branch.pattern)), wanted, {}, ground=ground, limit=1)
            if found and not wanted:
                return Grounding(branch, values, ground)
            values = values | {v: t for v, t in zip(wanted, found[0], strict=True) if t is not None} if found else None
    return None


def cases_of(reading: Reading, branches: Sequence[Branch], row: Row) -> str | None:
    """For an answer that has no grounding."""
    try:
        cases = Weighing(reading, splits_of(branches), Budget(reading.progress), {}).cases(row)
    except TooLargeError:
        return None
    lines = [f"  {_case(each, reading.state.wording)}" for each in cases[:_MAX_CASES_SHOWN]]
    more = [f"  And {len(cases) - _MAX_CASES_SHOWN:,} more."] if cases[_MAX_CASES_SHOWN:] else []
    return "\n".join(["Every model is in one of these cases:", *lines, *more]) if cases else None


def with_predicate(condition: Atom | Triple, values: Mapping[Variable, Term]) -> Atom | Triple:
    """With its class or property put in, where that is one of these variables."""
    if isinstance(condition, Atom) or is_about_axioms(condition):
        return condition
    subject, predicate, object_ = condition.terms
    name, class_ = (values.get(term, term) if isinstance(term, Variable) else term for term in (predicate, object_))
    if name == TYPE:
        return Triple(subject, TYPE, object_) if isinstance(class_, Variable) else Atom(str(class_), (subject,))
    return condition if isinstance(name, Variable) else Atom(str(name), (subject, object_))


def filled(condition: Atom | Triple, values: Mapping[Variable, Term]) -> Atom | Triple:
    if isinstance(condition := with_predicate(condition, values), Atom):
        return Instance((), values).fill(condition)
    ends = Instance((), values).fill(Atom("", (condition.subject, condition.object))).terms
    return Triple(ends[0], condition.predicate, ends[1])


def _case(case: Case, wording: Wording) -> str:
    conditions = [_absence(each, wording) for each in dict.fromkeys(case.absent)]
    for part, values in case.present:
        known = dict(zip(part.variables, values, strict=True))
        conditions.append(f"something matches {', '.join(wording.condition(filled(a, known)) for a in part.atoms)}")
    grounding = _shown(case.grounding, wording)
    return f"If {' and '.join(conditions)}, it holds{f' with {grounding}' if grounding else ''}."


def _absence(overlap: Overlap, wording: Wording) -> str:
    names = " and ".join(map(wording.names.show, overlap.names))
    return f"{names} are disjoint" if overlap.names[1:] else f"{names} is empty"


def _shown(values: Mapping[Variable, Term], wording: Wording) -> str:
    return ", ".join(f"{each} = {wording.names.show(values[each])}" for each in sorted(values, key=str))
