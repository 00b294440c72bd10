"""The one form between a query and its SQL."""

from dataclasses import dataclass
from typing import NamedTuple

from workbench.logic.queries import Atom, QueryTerm, Variable


class Anchor(NamedTuple):
    """The term is an individual that generates one of these witnesses."""

    term: QueryTerm
    witnesses: frozenset[int]


@dataclass(frozen=True)
class Join:
    """A join over the canonical model."""

    head: tuple[QueryTerm | None, ...]
    atoms: tuple[Atom, ...]
    named: frozenset[Variable] = frozenset()  # these are kept off the witnesses
    anchors: tuple[Anchor, ...] = ()
    filtered: frozenset[Variable] = frozenset()  # where one of these is on a witness, the filter decides


@dataclass(frozen=True)
class Plan:
    strategy: str
    reason: str
    joins: tuple[Join, ...]  # a union
    distinct: bool = True
