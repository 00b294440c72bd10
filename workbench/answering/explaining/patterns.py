"""The conjunctive patterns behind one row of a query that has other operators too."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice, product

from workbench.answering.explaining.instances import Instance, instances_of
from workbench.answering.prepared import prepare
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.answering.sparql.joining import Projection
from workbench.answering.sparql.leaves import AnyFact, Conjunctive
from workbench.answering.sparql.program import lowered
from workbench.errors import InputError
from workbench.logic import algebra
from workbench.logic.algebra import AlgebraQuery, Group, Part, Select, Values, visible, walk
from workbench.logic.queries import Atom, Variable
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE

OTHER_OPERATORS = "This is about the query's triple patterns. Its filters, paths and other operators are not shown."
_MAX_INSTANCES = 16


def must_be_explicable(query: AlgebraQuery) -> None:
    if query.template is not None:
        raise InputError("The triples of a CONSTRUCT are not explained.", hint="Ask the same pattern with SELECT.")
    if any(isinstance(part, algebra.Aggregation) for part in walk(query.select)):
        raise InputError("A row of aggregates has no one justification.", hint="Ask for the rows that are counted.")


def behind(reading: Reading, query: AlgebraQuery, row: Row, ground: bool) -> list[list[Instance]] | None:
    """For each pattern that one solution of the row binds, its branches. None if there is no such solution."""
    leaves = list(_leaves(lowered(reading, query, ground)[0].pattern, optional=True))
    own = query.select.columns
    columns = tuple(dict.fromkeys([*own, *(variable for leaf in leaves for variable in leaf.variables)]))
    select = Select(Group((query.select.pattern, Values(own, (row,)))), columns)
    names = tuple(column.name for column in columns)
    prepared = prepare(reading, replace(query, select=select, columns=names), "auto", ground)
    for ids in [ids for page in prepared.pages() for ids in page]:
        if (terms := tuple(map(prepared.decode(ids).get, ids[: len(columns)])))[: len(own)] == row:
            solution = {variable: term for variable, term in zip(columns, terms, strict=True) if term is not None}
            return [found for leaf in leaves if (found := _instances(leaf, solution, ground))]
    return None


def required(reading: Reading, query: AlgebraQuery, row: Row, ground: bool) -> list[Instance]:
    """What each solution must match, as a union."""
    pattern = lowered(reading, query, ground)[0].pattern
    values = {variable: term for variable, term in zip(query.select.columns, row, strict=True) if term is not None}
    leaves = list(_leaves(pattern, optional=False))
    for part in pattern.parts if isinstance(pattern, Group) else ():
        others = {
            variable for other in algebra.patterns_in(pattern) if other is not part for variable in visible(other)
        }
        if isinstance(part, algebra.Optional) and values.keys() & set(visible(part)) - others:
            leaves += _leaves(part.pattern, optional=False)  # nothing else can have given the row that term
    named = frozenset(variable for leaf in leaves for variable in leaf.variables) - values.keys()
    unions = [
        [each.atoms for each in (leaf.branches if isinstance(leaf, Conjunctive) else _instances(leaf, values, ground))]
        for leaf in leaves
    ]
    chosen = islice(product(*filter(None, unions)), _MAX_INSTANCES) if any(unions) else ()
    return [Instance(tuple(dict.fromkeys(chain(*each))), values, named) for each in chosen]


def _leaves(part: Part, optional: bool) -> Iterator[Conjunctive | AnyFact]:
    if isinstance(part, Conjunctive | AnyFact):
        yield part
    elif isinstance(part, Group | Projection) or (optional and isinstance(part, algebra.Union | algebra.Optional)):
        for inner in algebra.patterns_in(part):
            yield from _leaves(inner, optional)


def _instances(leaf: Conjunctive | AnyFact, solution: dict[Variable, Term], ground: bool) -> list[Instance]:
    if isinstance(leaf, Conjunctive):
        return [
            instance
            for branch in leaf.branches
            for instance in instances_of(
                [branch], tuple(solution.get(each) if each else None for each in branch.head), ground
            )
        ]
    subject, predicate, object_ = leaf.triple.terms
    name, class_ = (solution.get(term) if isinstance(term, Variable) else term for term in (predicate, object_))
    atom = Atom(str(class_), (subject,)) if name == TYPE else Atom(str(name), (subject, object_))
    is_bound = solution.keys() >= set(leaf.variables) and isinstance(class_ if name == TYPE else name, str)
    return [Instance((atom,), {variable: solution[variable] for variable in leaf.variables})] if is_bound else []
