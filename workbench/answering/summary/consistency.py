"""𝒜′c, fc and F′c: the summary that is consistent, kept until the model changes."""

from typing import NamedTuple

from workbench.answering.reading import Reading
from workbench.answering.summary.abox import ABox
from workbench.answering.summary.grounds import Contradiction, contradiction
from workbench.answering.summary.recording import Recorder
from workbench.answering.summary.refinement import ContradictionError, Refinement
from workbench.answering.summary.summarising import summarise
from workbench.answering.summary.summary import Graph, Summary
from workbench.errors import InconsistentError
from workbench.reasoning.tableau import Forest


class _Kept(NamedTuple):
    graph: Graph
    recorder: Recorder
    outcome: Forest | Contradiction


def refined(reading: Reading) -> tuple[Refinement, Forest | Contradiction]:
    """A summary of the caller's own, with its completion forest, or with what is inconsistent in 𝒜 itself."""
    if isinstance(kept := reading.state.memory.get(refined), _Kept):
        return Refinement(Summary(ABox(reading), kept.graph.copy()), kept.recorder.copy()), kept.outcome
    refinement = Refinement(summary := summarise(ABox(reading)), Recorder())
    outcome: Forest | Contradiction
    try:
        outcome = refinement.consistent_forest()
    except ContradictionError as error:
        outcome = contradiction(refinement, error.placing)
    graph = summary.graph.copy()
    graph.recipe = summary.f.recipe()
    reading.state.memory[refined] = _Kept(graph, refinement.recorder.copy(), outcome)
    return refinement, outcome


def consistent_summary(reading: Reading) -> tuple[Refinement, Forest]:
    refinement, outcome = refined(reading)
    if isinstance(outcome, Contradiction):
        raise InconsistentError(
            f"The data is inconsistent, so every tuple would be an answer. One conflict:\n{outcome.conflict}"
        )
    return refinement, outcome
