"""A query with one row put in for its answer variables, and its matches in the database."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from workbench.answering.plan import Join
from workbench.answering.planning import make_plan
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, QueryTerm, Variable, components, variables_of
from workbench.logic.terms import Term
from workbench.reasoning.chase import Chase, Element, Finding, claim_of


class Instance(NamedTuple):
    atoms: tuple[Atom, ...]
    values: Mapping[Variable, Term]
    named: frozenset[Variable] = frozenset()  # the other variables that cannot lie on a witness

    @property
    def filled(self) -> tuple[Atom, ...]:
        return tuple(map(self.fill, self.atoms))

    def fill(self, atom: Atom) -> Atom:
        terms = (self.values.get(term, term) if isinstance(term, Variable) else term for term in atom.terms)
        return Atom(atom.predicate, cast(tuple[QueryTerm, ...], tuple(terms)))

    def match(self, chase: Chase) -> Finding | None:
        for binding in chase.matches(self.atoms, {variable: Element(term) for variable, term in self.values.items()}):
            if all(binding[variable].name is not None for variable in self.named.intersection(binding)):
                return Finding(tuple(claim_of(atom, binding) for atom in self.atoms), binding=binding)
        return None


def instances_of(branches: Sequence[ConjunctiveQuery], row: Row, ground: bool) -> list[Instance]:
    """Of the branches that could give the row."""
    found = []
    for branch in branches:
        values = {
            variable: term for variable, term in zip(branch.head, row, strict=True) if variable and term is not None
        }
        if tuple(values.get(variable) if variable else None for variable in branch.head) == row and values.keys() >= {
            variable for variable in branch.head if variable
        }:
            found.append(Instance(branch.atoms, values, frozenset(branch.variables if ground else ()) - values.keys()))
    return found


def holds(reading: Reading, atoms: Sequence[Atom], named: Collection[Variable]) -> bool:
    head = tuple(variable for variable in variables_of(atoms) if variable in named)
    query = Query(tuple(variable.name for variable in head), (ConjunctiveQuery(head, tuple(atoms)),))
    plan, builder = make_plan(query, reading.model, "auto", False, reading.progress), reading.builder(is_whole=True)
    plan = replace(plan, joins=tuple(replace(join, head=()) for join in plan.joins))
    sql = builder.text(builder.statement(plan, 0, reading.progress))
    return not builder.is_empty and any(list(reading.fetch(sql)))


def some_matches(
    reading: Reading, atoms: Sequence[Atom], named: Collection[Variable], limit: int, *, genuine: bool = True
) -> list[dict[Variable, int]]:
    """In the canonical model."""
    atoms = reading.model.under_first_names(atoms)
    variables, builder = variables_of(atoms), reading.builder(is_whole=True)
    possible = frozenset(reading.model.anonymous.candidates(atoms))
    filtered = possible.difference(named) if genuine else frozenset()
    if not builder.can_match(join := Join(variables, tuple(atoms), possible.intersection(named), filtered=filtered)):
        return []
    rows = reading.fetch(builder.text(builder.select(join, as_set=False).limit(limit)))
    return [dict(zip(variables, row, strict=False)) for page in rows for row in page]


def parts(atoms: Sequence[Atom]) -> list[tuple[Atom, ...]]:
    return components(atoms, lambda term: isinstance(term, Variable))
