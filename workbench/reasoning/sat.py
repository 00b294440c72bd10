"""The one door to the SAT solver, which is loaded only when it is needed."""

from collections.abc import Callable, Collection, Sequence
from contextlib import AbstractContextManager
from typing import Protocol, cast

from workbench.progress import Progress

_CONFLICTS_BETWEEN_CHECKS = 2_000


class Solver(Protocol):
    add_clause: Callable[[Sequence[int]], None]
    conf_budget: Callable[[int], None]
    solve: Callable[[], bool]
    solve_limited: Callable[[], bool | None]
    get_model: Callable[[], Sequence[int]]


def sat_solver() -> AbstractContextManager[Solver]:
    from pysat.solvers import Minisat22

    return cast(AbstractContextManager[Solver], Minisat22())


def is_satisfiable(clauses: Collection[Sequence[int]], progress: Progress) -> bool:
    with sat_solver() as solver:
        for clause in clauses:
            solver.add_clause(clause)
        return solves(solver, progress)


def solves(solver: Solver, progress: Progress) -> bool:
    """As `solver.solve`, but it can be cancelled."""
    while True:
        progress.check()
        solver.conf_budget(_CONFLICTS_BETWEEN_CHECKS)
        if (verdict := solver.solve_limited()) is not None:
            return verdict
