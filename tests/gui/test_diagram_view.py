from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QFont, QImage, QTextDocument, QWheelEvent

from workbench.errors import InputError
from workbench.gui import theme
from workbench.gui.diagram import DiagramView, Legend, arrange
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Emphasis, Node, NodeKind

LEFT = Qt.MouseButton.LeftButton
FORK = Diagram(
    (
        Node("s1", "ann", NodeKind.INDIVIDUAL, "Student", "?x", expandable=True),
        Node("s2", "<b>bob</b>\x01", NodeKind.INDIVIDUAL, "Student"),
        Node("w", "some course", NodeKind.WITNESS),
    ),
    (Edge("s1", "w", "takes", EdgeKind.INFERRED), Edge("s2", "w", "takes", EdgeKind.TOLD)),
)


@pytest.fixture
def view(qtbot, qapp):
    palette, font = qapp.palette(), qapp.font()
    qapp.setPalette(theme.palette(theme.LIGHT))
    view = DiagramView()
    qtbot.addWidget(view)
    view.resize(600, 400)
    view.show_diagram(FORK)
    with qtbot.waitActive(view):
        view.show()
    yield view
    qapp.setPalette(palette)
    qapp.setFont(font)


def shows_all(view):
    return all(view.viewport().rect().contains(view.node_rect(node.id)) for node in view.diagram.nodes)


def is_near(one, other):
    return (one - other).manhattanLength() <= 3


def test_it_refits_on_resize_until_the_user_zooms(view):
    assert 1 <= view.magnification < 1.2
    view.resize(200, 150)
    assert shows_all(view)
    view.zoom(2)
    zoomed = view.magnification
    view.resize(220, 160)
    assert view.magnification == zoomed
    assert not shows_all(view)


def test_the_wheel_zooms_at_the_pointer(view, qapp):
    at, before = view.node_rect("w").center(), view.magnification
    buttons, keys, phase = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(QPointF(at), QPointF(at), QPoint(), QPoint(0, 240), buttons, keys, phase, False)
    qapp.sendEvent(view.viewport(), event)
    assert view.magnification > before
    assert is_near(view.node_rect("w").center(), at)


def test_dragging_pans_and_is_no_click(view, qtbot):
    start = view.node_rect("s1").center()
    end = start + QPoint(60, 40)
    with qtbot.assertNotEmitted(view.clicked):
        qtbot.mousePress(view.viewport(), LEFT, pos=start)
        qtbot.mouseMove(view.viewport(), end)
        qtbot.mouseRelease(view.viewport(), LEFT, pos=end)
    assert is_near(view.node_rect("s1").center(), end)


def test_the_clicked_node_stays_in_place_when_it_expands(view, qtbot):
    at = view.node_rect("s1").center()
    qtbot.mouseMove(view.viewport(), at)
    assert view.viewport().cursor().shape() == Qt.CursorShape.PointingHandCursor
    with qtbot.waitSignal(view.clicked) as click:
        qtbot.mouseClick(view.viewport(), LEFT, pos=at)
    assert click.args == ["s1"]
    friends = tuple(Node(name, name, NodeKind.INDIVIDUAL) for name in "abcdef")
    edges = tuple(Edge(friend.id, "s1", "knows", EdgeKind.TOLD) for friend in friends)
    view.show_diagram(Diagram(FORK.nodes + friends, FORK.edges + edges), keep_view=True)
    assert is_near(view.node_rect("s1").center(), at)


def test_the_keyboard_reaches_and_opens_nodes(view, qtbot):
    selected, clicked, unfocused = [], [], view.grab().toImage()
    view.selected.connect(selected.append)
    view.clicked.connect(clicked.append)
    view.setFocus()
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Return):
        qtbot.keyClick(view, key)
    assert (selected, clicked) == (["s1", "s2", "w"], ["w"])
    assert view.accessibleDescription().startswith("some course, witness")
    assert view.grab().toImage() != unfocused


def test_the_keyboard_zooms_and_fits(view, qtbot):
    sizes = []
    for key in "+0-":
        qtbot.keyClick(view, key)
        sizes.append(view.magnification)
    assert sizes[0] > sizes[1] > sizes[2]


def test_search_centres_each_match_in_turn(view):
    for expected in ("s1", "s2", "s1"):
        assert view.search("STUD") == 2
        assert is_near(view.node_rect(expected).center(), view.viewport().rect().center())
    assert view.search("nobody") == view.search(" ") == 0


def test_long_text_is_elided_and_whole_and_plain_in_the_tooltip(view):
    label = "<b>bold</b> &amp; " + "long " * 30 + "end"
    view.show_diagram(Diagram((Node("a", label, NodeKind.LITERAL),)))
    assert "…" in (shown := view.arrangement.boxes["a"].face.label.shown)
    assert shown.endswith("end")
    tip = QTextDocument()
    tip.setHtml(view.tip_at(view.node_rect("a").center()))
    assert tip.toPlainText() == label


def test_each_kind_and_emphasis_has_its_own_look(view):
    ends = FORK.nodes[:2]
    diagrams = [Diagram((Node("a", "a", kind),)) for kind in NodeKind]
    diagrams += [Diagram(ends, (Edge("s1", "s2", "", kind),)) for kind in EdgeKind]
    for emphasis in (Emphasis.FAINT, Emphasis.FOCUS, Emphasis.FAULT):
        diagrams.append(Diagram((replace(diagrams[0].nodes[0], emphasis=emphasis),)))
        diagrams.append(Diagram(ends, (Edge("s1", "s2", "", EdgeKind.TOLD, emphasis),)))
    pictures = set()
    for diagram in diagrams:
        view.show_diagram(diagram)
        image = view.grab().toImage()
        pictures.add(bytes(image.constBits()))
    assert len(pictures) == len(diagrams)


def test_it_follows_the_palette_and_the_font(view, qapp):
    early = arrange(FORK)
    qapp.setPalette(theme.palette(theme.DARK))
    qapp.setFont(QFont(qapp.font().family(), 18))
    qapp.processEvents()
    assert view.grab().toImage().pixelColor(2, 2).name() == theme.DARK.base
    assert view.arrangement.bounds.height() > 1.3 * early.bounds.height()
    assert shows_all(view)
    view.show_diagram(FORK, early)
    assert view.arrangement.bounds.height() > 1.3 * early.bounds.height()


def test_a_message_replaces_the_diagram(view, qtbot):
    view.search("ann")
    view.show_message("")
    blank = view.grab().toImage()
    view.show_message("Select a match.")
    with qtbot.assertNotEmitted(view.clicked):
        qtbot.keyClick(view, Qt.Key.Key_Right)
        qtbot.keyClick(view, Qt.Key.Key_Return)
    assert (view.diagram, view.accessibleDescription()) == (Diagram(), "Select a match.")
    assert view.grab().toImage() != blank


def test_export_writes_the_whole_diagram(view, tmp_path):
    view.zoom(4)
    view.export(tmp_path / "été.svg")
    view.export(tmp_path / "été.PNG")
    texts = {element.text for element in ElementTree.parse(tmp_path / "été.svg").iterfind(".//{*}text")}
    assert {"ann", "<b>bob</b>", "some course", "takes", "?x"} <= texts
    image = QImage(str(tmp_path / "été.PNG"))
    assert image.width() > 2 * view.arrangement.bounds.width()
    assert image.pixelColor(0, 0).name() == theme.LIGHT.base


@pytest.mark.parametrize(("name", "cause"), [("missing/a.png", "cannot be written"), ("a.gif", "SVG or PNG")])
def test_export_says_why_it_cannot_write(view, tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        view.export(tmp_path / name)


def test_the_legend_names_the_kinds_present_and_wraps(qtbot):
    legend = Legend()
    qtbot.addWidget(legend)
    assert legend.sizeHint().height() == 0
    legend.show_for(FORK)
    legend.grab()
    assert legend.accessibleDescription() == "individual, witness, told, inferred"
    row = legend.sizeHint()
    assert legend.heightForWidth(row.width()) == row.height() < legend.heightForWidth(row.width() // 2)
