"""What the complete check of consistency adds to that of the Horn model."""

from collections.abc import Iterable
from dataclasses import dataclass

from workbench.answering.consistency.conflicts import Conflict
from workbench.answering.explaining.steps import Justification
from workbench.answering.reading import Reading
from workbench.answering.summary.checking import report_by_summary, run_summary


@dataclass(frozen=True)
class FirstConflict:
    """It reads like `Conflicts`. The tableau stops at one, so there may be more."""

    conflict: Conflict
    proof: Justification
    whole, kept = False, 1

    @property
    def causes(self) -> dict[str, int]:
        return {self.conflict.cause: 1}

    def pick(self, indices: Iterable[int]) -> list[Conflict]:
        return [self.conflict for _ in indices]

    def why(self, index: int) -> Justification:
        return self.proof


@dataclass(frozen=True)
class Verdict:
    found: FirstConflict | None
    fully_checked: bool


def check_in_shin(reading: Reading) -> Verdict:
    report = report_by_summary(reading, 1)
    if report.consistent:
        return Verdict(None, report.fully_checked)
    run = run_summary(reading)
    assert run.conflict and run.proof
    return Verdict(FirstConflict(run.conflict, run.proof), report.fully_checked)
