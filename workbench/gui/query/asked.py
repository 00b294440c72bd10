"""One run of a query."""

from dataclasses import dataclass

from workbench.answering.question import Question
from workbench.answering.result import Result
from workbench.logic.names import Names


@dataclass(frozen=True)
class Asked:
    question: Question
    strategy: str
    result: Result
    names: Names
    generation: str  # of the model that gave the result
    basis: str  # the same, but for the rows of virtual mappings
    is_virtual: bool
    summary_may_help: bool
