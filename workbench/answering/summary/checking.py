"""Consistency in SHIN, with no query."""

from dataclasses import replace
from time import perf_counter

from workbench.answering.consistency.conflicts import all_conflicts
from workbench.answering.data_warnings import unchecked_data
from workbench.answering.reading import Reading
from workbench.answering.report import IgnoredAxiom, Report, make_report
from workbench.answering.summary.consistency import refined
from workbench.answering.summary.doubts import beyond_shin
from workbench.answering.summary.grounds import Contradiction
from workbench.answering.summary.record import SummaryRun
from workbench.answering.summary.strategy import with_all_facts
from workbench.formats.owl.functional_writer import render


def run_summary(reading: Reading) -> SummaryRun:
    start, reading = perf_counter(), with_all_facts(reading)
    if not reading.consistent:  # the Horn model shows it
        conflicts = all_conflicts(reading)
        return SummaryRun(0, 0, 0, 0, perf_counter() - start, conflicts.rows(0, 1)[0], (), conflicts.why(0))
    refinement, outcome = refined(reading)
    run = refinement.recorder.run(refinement.summary, perf_counter() - start)
    return replace(run, conflict=outcome.conflict, proof=outcome.proof) if isinstance(outcome, Contradiction) else run


def report_by_summary(reading: Reading, page: int) -> Report:
    """The tableau stops at its first real conflict."""
    report = make_report(reading, page)
    if not report.consistent:
        return report
    model = (reading := with_all_facts(reading)).model
    if not report.fully_checked and (conflict := run_summary(reading).conflict):
        report = replace(report, conflicts=[conflict], causes={conflict.cause: 1}, all_counted=False, repairs=None)
    ignored = [IgnoredAxiom(render(u.axiom, reading.names), u.reason, u.partly_used) for u in beyond_shin(model, None)]
    is_open = reading.caveats or reading.remembered(unchecked_data) or beyond_shin(model, ())
    return replace(report, ignored_axioms=ignored, fully_checked=report.fully_checked or not is_open)
