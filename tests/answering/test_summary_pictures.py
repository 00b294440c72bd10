from itertools import product

from workbench.answering.summary.record import Stage, SummaryEdge, SummaryIndividual, SummaryJustification, SummaryRun
from workbench.answering.summary_pictures import MAX_EDGES, MAX_NODES, draw_stage
from workbench.logic.diagrams import Emphasis


def test_a_large_summary_is_cut_around_the_whole_justification():
    nodes = tuple(SummaryIndividual(number, ("A",), 1_000, ("<http://ex.org/a>", "b")) for number in range(150))
    edges = [SummaryEdge(near, "r", far) for near, far in product(range(20), repeat=2)]
    broken = SummaryEdge(148, "s", 149)
    edges += [SummaryEdge(148, "r", 149), broken, SummaryEdge(120, "r", 149)]
    clash = SummaryJustification((148, 149, 700), (broken, SummaryEdge(149, "s", 700)), (), False)
    run = SummaryRun(900, 9_000, 0, 0, 0, stages=(Stage("", 900, 9_000, nodes, tuple(edges), (clash,), {}),))
    picture = draw_stage(run, 0, 0)
    diagram = picture.diagram
    assert (len(diagram.nodes), len(diagram.edges), picture.whole) == (MAX_NODES, MAX_EDGES, False)
    assert [node.id for node in diagram.nodes if node.emphasis is Emphasis.FAULT] == ["s148", "s149"]
    assert [edge.label for edge in diagram.edges if edge.emphasis is Emphasis.FAULT] == ["s"]
    assert ("s120", "s149") in [(edge.source, edge.target) for edge in diagram.edges]
    assert diagram.nodes[0].label == "a, b and 998 more"
