"""Conflicts as the engine finds them."""

from collections.abc import Collection
from typing import NamedTuple

from workbench.answering.told_patterns import ToldRow
from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.terms import Term


class Clash(NamedTuple):
    facts: tuple[Statement, ...]
    broken: Axiom | None  # None if OWL itself rules them out
    apart: tuple[Term, ...] = ()
    is_minimal: bool = True  # if not, Horn rules lead too far from the facts to try them one by one


class Clashing(NamedTuple):
    clashes: list[Clash]
    is_whole: bool
    rows: dict[Statement, Collection[ToldRow]]  # of their facts
