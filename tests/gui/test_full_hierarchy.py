"""The class tree's Full choice."""

import pytest

from tests.support.pigeons import pigeonhole
from tests.support.texts import ontology_text


@pytest.fixture
def browsing(user, tmp_path):
    def open_(axioms):
        (file := tmp_path / "o.ofn").write_text(ontology_text(axioms), encoding="utf-8")
        user.open(files=(str(file),))
        user.window.show_workspace("ontology")
        user.settle()
        return user.window.ontology.browser

    return open_


def test_the_full_tree_follows_edits_and_shows_its_caveats(user, browsing):
    browser = browsing("SubClassOf(:Pet ObjectUnionOf(:Cat :Dog)) SubClassOf(:Cat :Animal) SubClassOf(:Dog :Animal)")
    browser.source.choose("full")
    user.settle()
    assert user.tree() == {"owl:Thing": {"Animal": {"Cat": {}, "Dog": {}, "Pet": {}}}}
    assert not browser.full.isVisible()

    for axiom in ("Pet SubClassOf not (Cat or Dog)", "Cat EquivalentTo Dog", "Irreflexive: chases"):
        user.add_axiom(axiom)
    user.item("owl:Thing", "owl:Nothing", "Pet"), user.item("owl:Thing", "Animal", "Cat ≡ Dog")
    assert browser.count.text() == "4 classes, 1 unsatisfiable"
    assert browser.full.label.text() == "It may be incomplete: 1 caveat."
    user.click(browser.full.button)
    user.dialog().close()

    browser.source.choose("inferred")
    user.settle()
    assert not browser.full.isVisible()
    user.item("owl:Thing", "Animal", "Cat")


def test_classifying_can_be_cancelled_and_stops_when_it_is_not_wanted(user, browsing):
    browser = browsing(pigeonhole(14))
    browser.source.choose("full")
    assert browser.full.label.text().startswith("Classifying…")
    user.click(browser.full.button)
    assert browser.full.label.text() == "Classifying was cancelled. This is only the inferred tree."
    assert "Crowded" in user.tree()["owl:Thing"]
    browser.full.button.click()
    assert browser.full.button.text() == "Cancel"
    browser.source.choose("told")
    user.settle()
    assert not browser.full.isVisible()
