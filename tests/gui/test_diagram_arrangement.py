import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import QPointF

from workbench.gui.diagram import arrange
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Emphasis, Node, NodeKind

pytestmark = pytest.mark.usefixtures("qapp")


def sketch(text):
    """From "a>b b=W": capitals are witnesses, and = is an edge between two that would have to be one."""
    edges = [
        Edge(word[0], word[2], "r", EdgeKind.TOLD if word[1] == ">" else EdgeKind.MUST_EQUAL) for word in text.split()
    ]
    names = dict.fromkeys(char for char in text if char.isalpha())
    nodes = [Node(name, name, NodeKind.WITNESS if name.isupper() else NodeKind.INDIVIDUAL) for name in names]
    return Diagram(tuple(nodes), tuple(edges))


def centres(diagram, direction="right"):
    return {name: box.rect.center() for name, box in arrange(diagram, direction).boxes.items()}


def random_diagram(seed):
    chance = random.Random(seed)

    def text():
        return "m" * chance.choice([0, 0, 1, 5, 12, 60])

    ids = [str(number) for number in range(chance.randint(1, 16))]
    nodes = [Node(id_, text(), chance.choice(list(NodeKind)), text(), text(), chance.random() < 0.3) for id_ in ids]
    labelled = chance.choice([0, 0.3, 1])
    edges = [
        Edge(*chance.choices(ids, k=2), text() if chance.random() < labelled else "", chance.choice(list(EdgeKind)))
        for _ in range(chance.randint(0, 2 * len(ids) + 2))
    ]
    return Diagram(tuple(nodes), tuple(edges))


def points_on(path):
    return [point for polygon in path.toSubpathPolygons() for point in polygon.toList()] + [
        path.pointAtPercent(step / 40) for step in range(41)
    ]


@pytest.mark.parametrize("direction", ["right", "down"])
def test_nodes_and_labels_never_overlap(direction):
    for seed in range(150):
        arrangement = arrange(random_diagram(seed), direction)
        rects = [box.rect for box in arrangement.boxes.values()]
        rects += [route.label.rect for route in arrangement.routes if route.label.shown]
        assert not any(one.intersects(other) for one, other in combinations(rects, 2)), seed
        assert all(arrangement.bounds.adjusted(-1, -1, 1, 1).contains(rect) for rect in rects), seed


@pytest.mark.parametrize("direction", ["right", "down"])
def test_edges_join_their_ends_and_avoid_other_nodes_and_labels(direction):
    for seed in range(40):
        diagram = random_diagram(seed)
        arrangement = arrange(diagram, direction)
        near = {id_: box.rect.adjusted(-3, -3, 3, 3) for id_, box in arrangement.boxes.items()}
        for edge, route in zip(diagram.edges, arrangement.routes, strict=True):
            assert route.arrowhead.isEmpty() == (edge.kind is EdgeKind.MUST_EQUAL)
            tip = route.path.currentPosition() if route.arrowhead.isEmpty() else route.arrowhead.first()
            assert near[edge.source].contains(route.path.pointAtPercent(0)), seed
            assert near[edge.target].contains(tip), seed
            others = [rect for id_, rect in near.items() if id_ not in (edge.source, edge.target)]
            others += [each.label.rect.adjusted(1, 1, -1, -1) for each in arrangement.routes if each is not route]
            assert not any(rect.contains(point) for point in points_on(route.path) for rect in others), seed


def test_the_same_on_any_thread_and_with_any_emphasis():
    diagram = random_diagram(5)
    stressed = Diagram(
        tuple(replace(node, emphasis=Emphasis.FOCUS) for node in diagram.nodes),
        tuple(replace(edge, emphasis=Emphasis.FAINT) for edge in diagram.edges),
    )
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(arrange, stressed).result() == arrange(diagram)


@pytest.mark.parametrize(("direction", "along"), [("right", QPointF.x), ("down", QPointF.y)])
def test_witnesses_come_after_what_generates_them_whichever_way_the_arrows_point(direction, along):
    at = centres(sketch("W>V V>a"), direction)
    assert along(at["a"]) < along(at["V"]) < along(at["W"])


def test_a_fork_is_symmetric():
    at = centres(sketch("a>W b>W"))
    assert at["W"].y() == pytest.approx((at["a"].y() + at["b"].y()) / 2)


def test_witnesses_that_would_have_to_be_one_are_joined_straight_across():
    arrangement = arrange(sketch("a>V b>W V=W"))
    assert arrangement.routes[2].path.boundingRect().width() == pytest.approx(0)


def test_a_cycle_of_four_opens_into_a_ring():
    at = centres(sketch("a>b b>c c>d d>a"))
    assert at["a"].x() < at["b"].x() == at["d"].x() < at["c"].x()


def test_crossings_are_undone():
    at = centres(sketch("a>x a>y a>z b>x c>z c>y"))
    assert (at["b"].y() < at["a"].y() < at["c"].y()) or (at["c"].y() < at["a"].y() < at["b"].y())
    assert (at["b"].y() < at["c"].y()) == (at["x"].y() < at["y"].y()) == (at["x"].y() < at["z"].y())


def test_a_large_fan_is_shared_between_both_sides():
    at = centres(sketch(" ".join(f"a>{leaf}" for leaf in "bcdefghijklmnopq")))
    assert sum(point.x() < at["a"].x() for point in at.values()) == 8


def test_a_long_chain_needs_no_recursion():
    nodes = tuple(Node(str(number), "n", NodeKind.WITNESS) for number in range(1100))
    edges = tuple(Edge(str(number), str(number + 1), "", EdgeKind.GENERATES) for number in range(1099))
    assert len({point.x() for point in centres(Diagram(nodes, edges)).values()}) == 1100
