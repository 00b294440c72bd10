"""What a run of the strategy did, in texts that are ready to show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from workbench.answering.consistency.conflicts import Conflict
    from workbench.answering.explaining.steps import Justification


class SummaryIndividual(NamedTuple):
    number: int
    classes: tuple[str, ...]  # the most specific of those that can matter
    size: int
    members: tuple[str, ...]  # the first few
    tested: tuple[str, ...] = ()  # what it is a candidate for


class SummaryEdge(NamedTuple):
    subject: int
    property: str
    object: int


class SummaryJustification(NamedTuple):
    individuals: tuple[int, ...]
    edges: tuple[SummaryEdge, ...]
    lines: tuple[str, ...]  # its assertions, and then its axioms
    is_precise: bool  # whether it held of the real individuals as it stood


@dataclass(frozen=True)
class Stage:
    """One test of the summary, and the refinement after it. Of a large summary it has a part."""

    title: str
    individuals: int
    assertions: int
    nodes: tuple[SummaryIndividual, ...]
    edges: tuple[SummaryEdge, ...]
    justifications: tuple[SummaryJustification, ...]  # none if it was consistent
    splits: Mapping[int, tuple[int, ...]]  # from a node's number to those of its parts


@dataclass(frozen=True)
class SummaryRun:
    individuals: int  # of the last summary
    assertions: int
    rounds: int  # of refinement, with those that made the summary consistent
    candidates: int  # the facts that were tested
    seconds: float
    conflict: "Conflict | None" = None  # if the data is inconsistent
    # Not public.
    stages: tuple[Stage, ...] = field(default=(), repr=False)
    proof: "Justification | None" = field(default=None, repr=False)  # of the conflict
