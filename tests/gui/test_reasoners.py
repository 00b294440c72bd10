"""Health's tab Reasoners."""

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QFileDialog

from tests.support.oxigraph import contents, serving


@pytest.fixture
def page(user, folder):
    user.open(project=folder).window.show_workspace("health", "reasoners")
    user.settle()
    return user.window.health.reasoners.page


def test_a_gap_has_its_smallest_data_and_leads_to_its_axiom(user, page, monkeypatch, tmp_path):
    assert page.headline.text() == "Chase base: 4 queries, 9 ABoxes" and not page.limits.isVisible()
    assert "takesCourse(b, a)" in page.details.toPlainText()
    user.click(page.measure_button)
    assert user.cells(page.chart)[2] == ["Q3", "q(?x) <- takesCourse(?x, ?y)", "2", "0.50", "0.50", "0.50", "1"]
    assert "OWL 2 RL misses answers to 2 of 4 queries. Winnow passes every test." in page.verdict.text()
    assert "\nStudent(a)\na\nStudent SubClassOf takesCourse some owl:Thing\n" in page.details.toPlainText()

    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "base"), ""))
    user.click(page.export_button)
    assert len(list(tmp_path.glob("base/Q*/*.srj"))) == 9

    page.details.anchorClicked.emit(QUrl("#0"))
    user.settle()
    assert "Student SubClassOf takesCourse some owl:Thing" in str(user.axioms())


def test_a_cycle_is_shown_and_bounds_the_base(user, page):
    user.click(page.measure_button)
    user.add_axiom("Course SubClassOf requires some Course")
    user.window.show_workspace("health", "reasoners")
    user.settle()
    assert page.headline.text().startswith("Depth-bounded base, to depth 2") and not page.found.degrees
    assert "Course needs a new object of requires" in page.limits.label.text()
    page.deepest.setValue(3)
    user.settle()
    assert "?y3" in user.column(page.chart, 1)[-1]


def test_an_endpoint_is_measured_only_once_it_is_confirmed(user, page):
    for box in page.systems.boxes.values():
        box.setChecked(False)
    with serving() as url:
        before = contents(url)
        page.systems.more.menu().actions()[0].trigger()
        (dialog := user.dialog()).url.setText(f"{url}/sparql")
        dialog.consent.setChecked(True)
        dialog.url.setText(f"{url}/query")
        assert f"{url}/update" in dialog.warning.text() and not dialog.confirm.isEnabled()
        dialog.consent.setChecked(True)
        user.answer("Add")
        user.click(page.measure_button)
        assert user.column(page.chart, 3) == ["0.50", "0.33", "0.50", "0.00"] and contents(url) == before
    user.click(page.measure_button)
    assert page.verdict.property("role") == "fault" and url in page.verdict.text()
