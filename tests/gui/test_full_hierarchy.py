"""The class tree's Full choice."""

import pytest
from PySide6.QtWidgets import QPlainTextEdit

from tests.support.driver import Key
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


def test_the_details_give_the_reasons_for_what_only_the_full_tree_shows(user, browsing):
    browser = browsing(
        "SubClassOf(:Pet ObjectUnionOf(:Cat :Dog)) SubClassOf(:Cat :Animal) SubClassOf(:Dog :Animal) "
        "SubClassOf(:Rock :Pet) DisjointClasses(:Rock :Animal) SubClassOf(:Rock :Heavy)"
    )
    details, cases = user.window.ontology.details, ["Cat SubClassOf Animal", "Dog SubClassOf Animal"]
    browser.source.choose("full")
    user.settle()
    user.select("owl:Thing", "owl:Nothing", "Rock")
    assert details.subtitle.text().startswith("Unsatisfiable class")
    heading, *axioms = [*user.axioms()][:6]
    assert heading == "Unsatisfiable because of  5" and {*cases} < {*axioms} and "Rock SubClassOf Heavy" not in axioms

    user.select("owl:Thing", "Animal", "Pet")
    details.axioms.setCurrentItem(user.axioms()["Animal"])
    user.press(details.axioms, Key.Key_Return)
    shown = user.dialog().findChild(QPlainTextEdit).toPlainText()
    assert sorted(shown.splitlines()) == [*cases, "Pet SubClassOf Cat or Dog"]


def test_an_axiom_that_this_data_keeps_from_full_use_is_marked_as_in_health(user, browsing):
    browsing(
        "TransitiveObjectProperty(:in) SubClassOf(:Room ObjectSomeValuesFrom(:in :House)) "
        "SubClassOf(:House ObjectSomeValuesFrom(:in :Town)) ClassAssertion(:Room :attic)"
    )
    partly = [text.splitlines()[0] for text, item in user.axioms().items() if item.text(1) == "partly used"]
    assert len(partly) == len(user.context.project.check().ignored_axioms) == 1 and "Transitive" in partly[0]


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
