"""Functionality, keys and identification assertions."""

import pytest

from tests.support.texts import singles
from workbench import InconsistentError


def told(conflict):
    return sorted(fact.text for fact in conflict.facts)


def test_two_values_of_a_functional_property_are_a_conflict(make_project, db):
    (conflict,) = make_project("FunctionalDataProperty(:floors)", ":h :floors 3, 4 .", db).check().conflicts
    assert told(conflict) == ["floors(h, 3)", "floors(h, 4)"]
    assert (conflict.axioms, conflict.assumption) == (("Functional: floors",), "")


@pytest.mark.parametrize(
    "values",
    [
        '3, "03"^^xsd:integer, 3.0, "3"^^xsd:byte',
        '"a", "a"^^xsd:token',
        'true, "1"^^xsd:boolean',
        '"2020-01-01T00:00:00Z"^^xsd:dateTime, "2020-01-01T00:00:00.0+00:00"^^xsd:dateTimeStamp',
    ],
)
def test_two_spellings_of_one_value_are_not(make_project, db, values):
    report = make_project("FunctionalDataProperty(:floors)", f":h :floors {values} .", db).check()
    assert str(report).startswith("Consistent.")


def test_different_names_are_different_things_unless_the_setting_says_otherwise(make_project, db):
    axioms = "InverseFunctionalObjectProperty(:owns) SubObjectPropertyOf(:built :owns) Declaration(Class(:Rich))"
    project = make_project(axioms, ":ann :owns :h ; a :Rich . :bob :built :h .", db)
    (conflict,) = project.check().conflicts
    assert told(conflict) == ["built(bob, h)", "owns(ann, h)"]
    assert "are different names" in conflict.assumption
    with pytest.raises(InconsistentError, match="unique_names"):
        project.query("q(x) <- Rich(x)")
    project.unique_names = False
    assert singles(project, "q(x) <- Rich(x)") == {"ann", "bob"}
    assert project.query("q(x) <- Rich(x)").complete
    assert (project.check().consistent, project.check().fully_checked) == (True, True)


@pytest.mark.parametrize("unique_names", [True, False])
def test_a_constraint_that_the_data_obeys_is_no_caveat(make_project, unique_names):
    axioms = "FunctionalObjectProperty(:mother) SubClassOf(:Person some(:mother)) ObjectPropertyRange(:mother :Person)"
    project = make_project(axioms, ":a a :Person ; :mother [] . :b a :Person .")
    project.unique_names = unique_names
    assert project.query("q(x) <- mother(x, y), mother(y, z)").complete
    assert project.check().fully_checked


def test_a_witness_that_would_be_merged_is_a_caveat(make_project):
    axioms = "FunctionalObjectProperty(:mother) SubClassOf(:Person some(:mother :Woman))"
    assert make_project(axioms, ":a a :Person ; :mother :m . :m a :Woman .").query("q(x) <- Woman(x)").complete
    project = make_project(axioms, ":a a :Person ; :mother :m .")
    (caveat,) = project.query("q(x) <- Woman(x)").caveats
    assert "witnesses are not merged" in caveat
    assert project.query("q(x) <- Person(x)").complete
    assert not project.check().fully_checked


def test_a_key_needs_the_class_and_every_property(make_project, db):
    axioms = "HasKey(:Car (:country) (:plate)) SubClassOf(:Van :Car)"
    facts = """:c1 a :Car ; :country :de ; :plate 7 . :c2 a :Van ; :country :de, :fr ; :plate 07 .
        :c3 a :Car ; :country :it ; :plate 7 . :bike :country :de ; :plate 7 ."""
    (conflict,) = make_project(axioms, facts, db).check().conflicts
    assert told(conflict) == [
        *("Car(c1)", "Van(c2)"),
        *("country(c1, de)", "country(c2, de)", "plate(c1, 7)", "plate(c2, 07)"),
    ]
    assert "Van SubClassOf Car" in conflict.axioms


def test_a_key_speaks_of_named_individuals_only(make_project):
    report = make_project("HasKey(:Car () (:plate))", ":c a :Car ; :plate 7 . [] a :Car ; :plate 7 .").check()
    assert str(report).startswith("Consistent.")


def test_identification_follows_paths_and_tests(make_project, db):
    axioms = """ObjectPropertyDomain(:host :Match) Declaration(ObjectProperty(:playedIn)) Declaration(Class(:League))
        Declaration(ObjectProperty(:partOf))"""
    facts = ":m1 :host :roma ; :playedIn :r1 . :m2 :host :roma ; :playedIn :r2 . :r1 :partOf :cup . :r2 :partOf :cup ."
    project = make_project(axioms, facts, db)
    project.edit(["Match IdentifiedBy host, playedIn o partOf o League?"])
    assert singles(project, "q(x) <- Match(x)") == {"m1", "m2"}
    project.edit(["partOf Range League"])
    (conflict,) = project.check().conflicts
    assert len(conflict.facts) == 6


def test_paths_that_cannot_be_read_are_reported(make_project):
    axiom = 'SubClassOf(Annotation(<urn:winnow:identifiedBy> "host o o") :Match owl:Thing)'
    (ignored,) = make_project(axiom).check().ignored_axioms
    assert "cannot be read" in ignored.reason


def test_a_conflict_with_a_key_has_no_fact_to_spare_even_for_other_twins(make_project):
    """By reflexivity, c is its own neighbour, so one edge from it is enough."""
    project = make_project(
        """ReflexiveObjectProperty(:r) SubClassOf(Annotation(<urn:winnow:identifiedBy> "<http://ex.org/r>")
        :A owl:Thing) SubClassOf(owl:Thing :A)""",
        ":a a :A . :b a :A . :a :r :c . :b :r :c .",
    )
    conflicts = [sorted(fact.text for fact in conflict.facts) for conflict in project.check().conflicts]
    assert sorted(conflicts) == [["r(a, c)"], ["r(b, c)"]]
