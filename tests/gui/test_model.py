from tests.support.driver import Key
from workbench.logic.diagrams import Emphasis


def test_a_loop_is_highlighted_with_its_axioms_and_its_cost(user):
    model = user.open(example="payroll", workspace="model").window.model
    model.tabs.setCurrentWidget(loops := model.loops)
    user.settle()
    assert (loops.list.item(0).text(), loops.cost.text()) == (
        "paysSalaryOf ⇄ worksFor",
        "Cost: 4 witnesses in place of 2.",
    )
    assert {node.emphasis for node in loops.panel.view.diagram.nodes} == {Emphasis.FOCUS}
    assert "Caused by  6" in user.axioms(loops.axioms)
    user.window.show_workspace("ontology")
    user.settle()
    user.window.ontology.details.axioms.setCurrentItem(user.axioms()["paysSalaryOf SubPropertyOf isAffiliatedWith"])
    user.press(user.window.ontology.details.axioms, Key.Key_Delete)
    user.menu("Model")
    assert loops.heading.text() == "No loops"


def test_expanding_folding_and_unravelling(user, tmp_path):
    pane = user.open(example="university", workspace="model").window.model.canonical
    view = pane.panel.view
    user.enter(pane.start, "U0D0_ResearchGroup1")
    assert user.nodes(view) == ["U0D0", "U0D0_ResearchGroup1", "some researchProject"]
    user.click_node(view, "U0D0")
    fold = max((node.label for node in view.diagram.nodes if node.label.endswith(" more")), key=len)
    before = len(view.diagram.nodes)
    user.click_node(view, fold)
    opened = len(view.diagram.nodes) - before
    assert (opened > 4, f"{int(fold.split()[0]) - opened} more" in user.nodes(view)) == (True, True)
    user.click_node(view, "U0D0")
    assert len(view.diagram.nodes) == 3
    pane.unravel.setChecked(True)
    pane.levels.setValue(2)
    user.settle()
    assert user.nodes(view)[2:] == ["some publicationResearch⁻", "some researchProject"]
    view.export(tmp_path / "model.svg")
    assert "<svg" in (tmp_path / "model.svg").read_text()
    pane.unravel.setChecked(False)
    user.click(pane.anonymous)
    assert len(view.diagram.nodes) == user.context.status.size.witnesses
