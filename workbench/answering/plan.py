"""The one form between a query and its SQL."""

from dataclasses import dataclass
from typing import NamedTuple

from workbench.answering.rewriting_strategies import first_rule_lines
from workbench.answering.wording import Wording
from workbench.logic.datalog import Program
from workbench.logic.queries import Atom, QueryTerm, Variable, variables_of


class Anchor(NamedTuple):
    """The term is an individual that generates one of these witnesses."""

    term: QueryTerm
    witnesses: frozenset[int]


class Typed(NamedTuple):
    """The term is an individual of one of these told types."""

    term: QueryTerm
    types: frozenset[int]


@dataclass(frozen=True)
class Join:
    """A join over the canonical model."""

    head: tuple[QueryTerm | None, ...]
    atoms: tuple[Atom, ...]
    named: frozenset[Variable] = frozenset()  # these are kept off the witnesses
    anchors: tuple[Anchor | Typed, ...] = ()
    filtered: frozenset[Variable] = frozenset()  # where one of these is on a witness, the filter decides
    not_all_named: frozenset[Variable] = frozenset()  # at least one of these is on a witness

    @property
    def can_repeat(self) -> bool:
        """Whether two matches can give one row."""
        return bool(self.anchors) or not set(self.head).issuperset(variables_of(self.atoms))


@dataclass(frozen=True)
class Plan:
    strategy: str
    reason: str
    joins: tuple[Join, ...]  # a union
    distinct: bool = True
    program: Program | None = None  # a rewriting, in place of joins
    heads: tuple[tuple[Variable | None, ...], ...] = ()  # the query's own, where individuals have several names


def describe(plan: Plan, wording: Wording) -> str:
    lines = [f"Strategy {plan.strategy}: {plan.reason}."]
    if plan.program:
        lines += ["", *first_rule_lines(plan.program, wording.tbox, wording.names)]
    for number, join in enumerate(plan.joins, 1):
        lines += ["", f"Join {number} gives ({', '.join(map(wording.term, join.head))})"]
        lines += [f"  {wording.atom(atom)}" for atom in join.atoms]
        for term, witnesses in join.anchors:
            lines.append(f"  {wording.term(term)} generates {' or '.join(sorted(map(wording.title, witnesses)))}")
        for title, variables in (("named only", join.named), ("checked by the filter", join.filtered)):
            if variables:
                lines.append(f"  {title}: {', '.join(sorted(map(str, variables)))}")
    return "\n".join(lines)
