"""The tableau on knowledge bases that each need one of its techniques."""

import threading

import pytest

from tests.support.pigeons import pigeonhole
from tests.support.texts import NS, ontology_text
from workbench import CancelledError, Progress, UnfinishedError
from workbench.formats.owl import read_ontology
from workbench.reasoning.normal_form import Exists, Role
from workbench.reasoning.tableau import ConceptAssertion, Different, RoleAssertion, Shin, Tableau, graph, minimal
from workbench.reasoning.tbox import TBox


@pytest.fixture
def read(tmp_path):
    def ontology(axioms):
        (file := tmp_path / "o.ofn").write_text(ontology_text(axioms), encoding="utf-8")
        return read_ontology(file)

    return ontology


@pytest.fixture
def shin(read):
    return lambda axioms: Shin(read(axioms).axioms)


def instance(shin, individual, name):
    return ConceptAssertion(individual, shin.concept(NS + name.lstrip("¬")) ^ name.startswith("¬"))


def edge(shin, name, subject, object_):
    return RoleAssertion(shin.role(NS + name), subject, object_)


def test_horn_axioms_cause_no_choice(shin):
    kb = shin(
        """EquivalentClasses(:A ObjectIntersectionOf(:B some(:r ObjectIntersectionOf(:C some(:s :D)))))
        SubClassOf(:B ObjectAllValuesFrom(:r ObjectUnionOf(ObjectComplementOf(:E) :C))) TransitiveObjectProperty(:s)
        SubClassOf(:B some(:r :E)) SubClassOf(:E some(:s some(:s :D))) FunctionalObjectProperty(:r)"""
    )
    tableau = Tableau(kb)
    assert not tableau.add([instance(kb, 1, "B")])
    assert tableau.forest().is_deterministic(1, kb.concept(NS + "A"))
    assert kb.is_horn and tableau.branches == 0


@pytest.mark.parametrize(("more", "is_consistent"), [("", True), ("SubClassOf(:Start some(inv(:f)))", False)])
def test_blocking_ends_an_infinite_model(shin, more, is_consistent):
    """The only models of the first are infinite."""
    kb = shin(
        f"""SubClassOf(:Start ObjectIntersectionOf(ObjectComplementOf(:Later) some(:f :Later)))
        SubClassOf(:Later some(:f :Later)) InverseFunctionalObjectProperty(:f) ObjectPropertyRange(:f :Later) {more}"""
    )
    assert (Tableau(kb).add([instance(kb, 1, "Start")]) is None) == is_consistent


def test_equal_labels_do_not_block_under_unlike_parents(shin):
    kb = shin(
        """SubClassOf(:Start ObjectIntersectionOf(:Good some(:r :Mid) some(:s :Bad))) SubClassOf(:Bad some(:r :Mid))
        SubClassOf(:Mid some(inv(:r) :Good)) InverseFunctionalObjectProperty(:r) DisjointClasses(:Good :Bad)"""
    )
    assert Tableau(kb).add([instance(kb, 1, "Start")])


def test_backjumping_skips_the_choices_that_play_no_part(shin):
    idle = " ".join(f"SubClassOf(:A ObjectUnionOf(:B{n} :C{n}))" for n in range(40))
    kb = shin(f"{idle} SubClassOf(:A some(:r :D)) SubClassOf(:D :Crowded) {pigeonhole(3)}")
    tableau = Tableau(kb)
    assert tableau.add([instance(kb, 1, "A")]) and tableau.branches < 60


def test_a_long_chain_needs_no_recursion(shin):
    kb = shin("SubClassOf(:A ObjectAllValuesFrom(:r :A)) SubClassOf(:A ObjectUnionOf(:B :C))")
    chain = [instance(kb, 0, "A"), *(edge(kb, "r", n, n + 1) for n in range(3000))]
    tableau = Tableau(kb)
    assert not tableau.add(chain)
    assert len(tableau.test([instance(kb, 3000, "¬A")]).assertions) == 3002


@pytest.mark.parametrize("kinds", [3, 4])
def test_a_hub_merges_its_neighbours(shin, kinds):
    kb = shin("SubClassOf(:Hub ObjectMaxCardinality(3 :r)) DisjointClasses(:K0 :K1 :K2 :K3)")
    abox = [instance(kb, "hub", "Hub"), *(edge(kb, "r", "hub", n) for n in range(300))]
    tableau = Tableau(kb)
    clash = tableau.add([*abox, *(instance(kb, 299 - n, f"K{n}") for n in range(kinds))])
    if kinds == 4:
        assert len(minimal(kb, clash).assertions) == 9
    else:
        forest = tableau.forest()
        assert len(forest.neighbours("hub", kb.role(NS + "r"))) == 3
        assert forest.at_most("hub") == [(3, kb.role(NS + "r"))]
        assert sum(len(forest.same_as(n)) for n in (297, 298, 299)) == 300


def test_large_numbers_make_no_nodes_unless_they_are_counted(shin):
    kb = shin("SubClassOf(:A ObjectMinCardinality(100000000 :r)) SubClassOf(:B ObjectMaxCardinality(99999999 :r))")
    tableau = Tableau(kb)
    assert not tableau.add([instance(kb, 1, "A")])
    assert tableau.test([instance(kb, 1, "B")])


def test_nested_exact_cardinalities_are_translated_once(shin):
    assert shin(f"SubClassOf(:A {'ObjectExactCardinality(1 :r ' * 90}:B{')' * 90})").unused


def test_an_individual_does_not_differ_from_itself(shin):
    assert Tableau(shin("")).add([Different((1, 2, 1))])


def test_many_disjoint_classes(shin):
    kb = shin(f"DisjointClasses({' '.join(f':C{n}' for n in range(64))})")
    tableau = Tableau(kb)
    assert not tableau.add(instance(kb, n, f"C{n}") for n in range(64))
    assert len(tableau.clashes(instance(kb, n, f"C{(n + 32) % 64}") for n in range(64))) == 64


def test_a_search_can_be_cancelled_from_another_thread(shin):
    kb, progress = shin(pigeonhole(14)), Progress()
    threading.Timer(0.05, progress.cancel).start()
    with pytest.raises(CancelledError):
        Tableau(kb, progress).add([instance(kb, 1, "Crowded")])


def test_a_vast_model_is_given_up(shin, monkeypatch):
    monkeypatch.setattr(graph, "_MAX_TRAIL", 10_000)
    kb = shin("SubClassOf(:A ObjectExactCardinality(100000000 :r))")
    with pytest.raises(UnfinishedError, match="too large a model"):
        Tableau(kb).add([instance(kb, 1, "A")])


def test_the_helper_classes_of_a_store_keep_their_meaning(read):
    adult = 'DataSomeValuesFrom(:age DatatypeRestriction(xsd:integer xsd:minInclusive "18"^^xsd:integer))'
    tbox = TBox(
        read(
            f"""SubClassOf({adult} :Goal) DataPropertyDomain(:age :Aged) DataPropertyRange(:age xsd:integer)
            SubClassOf(ObjectOneOf(:a :b) :Goal) ClassAssertion(ObjectIntersectionOf(:Goal :Aged) :c)"""
        )
    )
    kb = tbox.derived(Shin.of)
    helpers = {*tbox.form.value_tests, *(fact[0] for fact in tbox.form.facts)}
    assert len(helpers) == 4 and not kb.unused
    for told, entailed in [*((helper, "¬Goal") for helper in helpers), (Exists(Role(NS + "age")), "¬Aged")]:
        assert Tableau(kb).add([ConceptAssertion(1, kb.concept(told)), instance(kb, 1, entailed)])


@pytest.mark.parametrize(
    ("axiom", "reason"),
    [
        ("SubClassOf(ObjectHasValue(:r :a) :A)", None),
        ("SubClassOf(:A ObjectComplementOf(ObjectOneOf(:a)))", None),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :r) :r)", None),
        ("SubClassOf(:A ObjectMaxCardinality(0 :r :B)) FunctionalDataProperty(:d)", None),
        ("SubClassOf(:A ObjectHasValue(:r :a))", "nominal"),
        ("SubClassOf(ObjectComplementOf(ObjectOneOf(:a)) :A)", "nominal"),
        ("SubClassOf(:A ObjectMaxCardinality(1 :r :B))", "qualified"),
        ("TransitiveObjectProperty(:r) SubObjectPropertyOf(:r :s) FunctionalObjectProperty(:s)", "transitive"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :r)", "chains"),
        ("ReflexiveObjectProperty(:r)", "Self"),
        ("HasKey(:A (:r) ())", "keys"),
        ("SubClassOf(:A ObjectAllValuesFrom(owl:topObjectProperty :B))", "top property"),
        ("SubClassOf(:A DataSomeValuesFrom(:d xsd:boolean))", "may have few"),
        ("SubClassOf(:A DataMaxCardinality(1 :d))", "not counted"),
    ],
)
def test_what_is_beyond_shin_is_listed(shin, axiom, reason):
    assert [reason in each.reason for each in shin(axiom).unused] == [True] * bool(reason)
