"""The filter's verdict in SQL. Plain comparisons settle most rows, and the filter's function gets the rest."""

from collections.abc import Callable, Collection, Mapping
from functools import reduce
from itertools import combinations
from typing import Any

from sqlalchemy import Boolean, ColumnElement, and_, case, false, func, or_, true

from workbench.logic.queries import QueryTerm, Variable
from workbench.reasoning.filter import Filter
from workbench.reasoning.witnesses import edges_from

_MAX_COMPARISONS = 100  # they grow with the square of a term's edges, and the function can do without them


def verdict(
    filter_: Filter,
    filtered: Collection[Variable],
    values: Mapping[QueryTerm, ColumnElement[Any]],
    install: Callable[[Filter], str],
) -> ColumnElement[bool]:
    """Only `filtered` can be on a witness. `install` makes the function, and gives its name."""
    open_ = [term for term in filter_.terms if term in filtered]
    forks = [
        # Two individuals above one witness: most spurious matches are of this kind.
        and_(values[term] < 0, values[one] > 0, values[other] > 0, values[one] != values[other])
        for term in open_
        for one, other in combinations(dict.fromkeys(far for _, far in edges_from(term, filter_.atoms)), 2)
    ]
    inner_edges = [
        and_(*(values[term] < 0 for term in atom.terms))
        for atom, _, _ in filter_.role_atoms
        if all(term in filtered for term in atom.terms)
    ]
    cases: list[tuple[ColumnElement[bool], ColumnElement[bool]]] = [(and_(*(values[t] > 0 for t in open_)), true())]
    if len(forks) + len(inner_edges) <= _MAX_COMPARISONS:
        cases += [(or_(*forks), false())] if forks else []
        cases += [(~or_(*inner_edges), true())] if inner_edges else []
        if not inner_edges:
            return case(*cases, else_=true())
    function: Any = reduce(getattr, install(filter_).split("."), func)
    return case(*cases, else_=function(*values.values(), type_=Boolean))
