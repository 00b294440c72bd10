"""The full class hierarchy, through `Project`."""

import os
import re
from itertools import product

import pytest

from tests.support.random_shin import RandomHornShin, RandomShin
from tests.support.shared import CORPUS, needs_shared
from tests.support.texts import NS, ontology_text
from workbench import CancelledError, Progress, Project
from workbench.answering.class_hierarchy import classify
from workbench.formats.owl import read_ontology
from workbench.logic.graphs import nx
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.vocabulary import NOTHING, OWL, THING
from workbench.reasoning.tableau import ConceptAssertion, Shin, Tableau
from workbench.reasoning.tbox import TBox

REFERENCES = CORPUS / "real" / "with-hierarchy"


@pytest.fixture
def classified(tmp_path):
    def run(axioms, **options):
        (file := tmp_path / "o.ofn").write_text(ontology_text(axioms), encoding="utf-8")
        with Project.temporary(file) as project:
            return project.hierarchy(**options)

    return run


def subsumptions(edges):
    """All pairs of different classes that the edges imply. An unsatisfiable class is below owl:Nothing alone."""
    graph = nx.DiGraph(edges)
    above = {sub: nx.descendants(graph, sub) - {THING} for sub in graph if sub != NOTHING}
    return {(sub, sup) for sub, sups in above.items() for sup in ({NOTHING} if NOTHING in sups else sups)}


def found_in(hierarchy):
    pairs = [(sub, sup) for table in (hierarchy.parents, hierarchy.equivalents) for sub in table for sup in table[sub]]
    return subsumptions([*pairs, *((iri, NOTHING) for iri in hierarchy.unsatisfiable)])


def expected_in(file):
    text = file.read_text("utf-8")
    prefixes = {"owl": OWL, **dict(re.findall(r"Prefix\((\w*):=<(.*?)>", text))}
    edges = []
    for kind, names in re.findall(r"(SubClassOf|EquivalentClasses)\( (.*?) \)", text):
        parts = [name.partition(":") for name in names.split()]
        iris = [
            prefixes[prefix] + rest if prefix in prefixes else f"{prefix}:{rest}"[1:-1] for prefix, _, rest in parts
        ]
        edges += [iris] if kind == "SubClassOf" else product(iris, iris)
    return subsumptions(edges)


def hierarchy_of(ontology):
    return classify(TBox(ontology), Names.of(ontology), Progress())


@needs_shared
def test_pizza_gets_all_of_its_hierarchy():
    """No subsumption is lost to its nominals, since a class for each individual is enough for them."""
    with Project.temporary(REFERENCES / "pizza.xml") as project:
        hierarchy = project.hierarchy()
    assert found_in(hierarchy) == expected_in(REFERENCES / "pizza.xml.txt")
    assert len(hierarchy.caveats) == 3 and all("nominal" in caveat for caveat in hierarchy.caveats)


@needs_shared
def test_galen_gets_all_of_its_hierarchy():
    hierarchy = hierarchy_of(read_ontology(REFERENCES / "galen-ians-full-undoctored.xml.gz"))
    assert found_in(hierarchy) == expected_in(REFERENCES / "galen-ians-full-undoctored.xml.txt")
    assert hierarchy.complete


@needs_shared
def test_wine_gets_nothing_wrong_and_says_that_something_may_be_missing():
    hierarchy = hierarchy_of(read_ontology(REFERENCES / "wine.xml"))
    found, expected = found_in(hierarchy), expected_in(REFERENCES / "wine.xml.txt")
    assert found <= expected and not hierarchy.complete
    assert (len(found), len(expected)) == (497, 520)


@pytest.mark.parametrize("kind", [RandomShin, RandomHornShin])
def test_random_hierarchies_agree_with_a_test_of_each_pair(kind):
    for seed in range(1500 if os.environ.get("WINNOW_THOROUGH") else 20):
        ontology = Ontology(tuple(kind(seed).tbox))
        hierarchy, shin = hierarchy_of(ontology), Shin(ontology.axioms)
        classes = [*hierarchy.parents, *hierarchy.unsatisfiable]
        edges = [
            (sub, sup)
            for sub, sup in product(classes, [*classes, NOTHING])
            if Tableau(shin).add([ConceptAssertion(0, shin.concept(sub)), ConceptAssertion(0, shin.concept(sup) ^ 1)])
        ]
        assert found_in(hierarchy) == subsumptions(edges), seed


def test_direct_parents_equivalents_and_unsatisfiable_classes(classified):
    hierarchy = classified(
        """SubClassOf(:Pet ObjectUnionOf(:Cat :Dog)) SubClassOf(:Cat :Mammal) SubClassOf(:Dog :Mammal)
        SubClassOf(:Pet :Animal) SubClassOf(:Mammal :Animal) EquivalentClasses(:Dog :Hound)
        SubClassOf(:Pair ObjectMinCardinality(2 :part)) FunctionalObjectProperty(:part)
        SubClassOf(ObjectComplementOf(:Any) :Any)"""
    )
    assert str(hierarchy).splitlines() == [
        "Animal SubClassOf Any",
        "Any EquivalentTo owl:Thing",
        "Any SubClassOf owl:Thing",
        "Cat SubClassOf Mammal",
        "Dog EquivalentTo Hound",
        "Dog SubClassOf Mammal",
        "Hound EquivalentTo Dog",
        "Hound SubClassOf Mammal",
        "Mammal SubClassOf Animal",
        "Pair EquivalentTo owl:Nothing",
        "Pet SubClassOf Mammal",
    ]
    assert hierarchy.complete and hierarchy.parents[NS + "Any"] == ()


def test_what_is_unsatisfiable_in_ql_is_so_here_too(classified):
    hierarchy = classified("SubClassOf(:A some(:r)) SubObjectPropertyOf(:r :s) DisjointObjectProperties(:r :s)")
    assert hierarchy.unsatisfiable == (NS + "A",)
    assert hierarchy.caveats == ["Not used (DisjointObjectProperties is beyond SHIN): DisjointObjectProperties(:r :s)"]


def test_a_missing_import_is_a_caveat(classified):
    assert "<urn:gone> is not loaded" in classified("Import(<urn:gone>) SubClassOf(:A :B)").caveats[0]


def test_it_can_be_cancelled(classified):
    progress = Progress(lambda stage, done, _: progress.cancel() if stage.startswith("Testing") and done else None)
    with pytest.raises(CancelledError):
        classified("SubClassOf(:A :B)", progress=progress)
