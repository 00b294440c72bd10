"""Telling the SPARQL queries that are unions of conjunctive queries, which need no algebra."""

from typing import TypeAlias

from workbench.formats.queries.limits import MAX_ATOMS, MAX_BRANCHES
from workbench.logic.algebra import AlgebraQuery, Basic, Group, Instances, Part, Union, walk
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, variables_of

_Union: TypeAlias = list[tuple[Atom, ...]]


def as_union(query: AlgebraQuery) -> Query | None:
    select = query.select
    if query.template is not None or select.order or select.is_sliced:
        return None
    if any(isinstance(part, Instances) for part in walk(select)):
        return None
    if (union := multiplied_out(select.pattern)) is None:
        return None
    branches = []
    for atoms in union:
        bound = set(variables_of(atoms))
        head = tuple(variable if variable in bound else None for variable in select.columns)
        branches.append(ConjunctiveQuery(head, tuple(dict.fromkeys(atoms))))
    return Query(query.columns, tuple(branches), select.distinct, query.warnings)


def multiplied_out(part: Part) -> _Union | None:
    """A join distributes over the unions in it."""
    if isinstance(part, Basic):
        atoms = tuple(condition for condition in part.conditions if isinstance(condition, Atom))
        return [atoms] if len(atoms) == len(part.conditions) else None
    if isinstance(part, Instances):
        return multiplied_out(part.pattern)
    if isinstance(part, Union):
        union: _Union = []
        for branch in part.branches:
            if (more := multiplied_out(branch)) is None or len(union := union + more) > MAX_BRANCHES:
                return None
        return union
    if not isinstance(part, Group) or part.filters:
        return None
    union = [()]
    for inner in part.parts:
        if (more := multiplied_out(inner)) is None or len(union) * len(more) > MAX_BRANCHES:
            return None
        if max(map(len, union)) + max(map(len, more)) > MAX_ATOMS:
            return None
        union = [first + second for first in union for second in more]
    return union
