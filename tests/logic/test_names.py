import pyoxigraph
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.errors import InputError
from workbench.logic.axioms import AnnotationAssertion, DataPropertyRange, Declaration, SubDataPropertyOf
from workbench.logic.expressions import AnnotationProperty, Class, DataProperty, Datatype
from workbench.logic.names import FALLBACK_NAMESPACE, Names, default_namespace, iri_in
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LABEL, LANG_STRING, XSD

EX = "http://ex.org/"
OTHER = "http://other.org#"


def classes(*iris):
    return tuple(Declaration(Class(iri)) for iri in iris)


NAMES = Names.of(
    Ontology(
        (
            *classes(EX + "Student", EX + "C1", EX + "Bank", OTHER + "Bank", EX + "Aids", EX + "AIDS"),
            AnnotationAssertion(AnnotationProperty(LABEL), EX + "C1", Literal("graduate student")),
            AnnotationAssertion(AnnotationProperty(LABEL), EX + "C1", Literal("Student")),
            DataPropertyRange(DataProperty(EX + "size"), Datatype(XSD + "integer")),
            SubDataPropertyOf(DataProperty(EX + "label"), DataProperty(EX + "size")),
        ),
        prefixes={"o": OTHER},
    )
)


@pytest.mark.parametrize(
    ("ontology", "namespace"),
    [
        (Ontology(), FALLBACK_NAMESPACE),
        (Ontology(iri="http://ex.org/o"), "http://ex.org/o#"),
        (Ontology(classes(EX + "A", EX + "B", OTHER + "C"), prefixes={"": OTHER}), OTHER),
        (Ontology(classes(EX + "A", EX + "B", OTHER + "C"), prefixes={"": "urn:unused:"}), EX),
    ],
)
def test_default_namespace(ontology, namespace):
    assert default_namespace(ontology) == namespace


def test_a_local_name_beats_a_label_and_the_ontology_beats_the_standard():
    assert NAMES.find("class", "Student") == EX + "Student"
    assert NAMES.find("class", "graduate student") == EX + "C1"
    assert NAMES.find("property", "label") == EX + "label"
    assert NAMES.find("property", "Student") is None


def test_case_is_ignored_only_on_request_and_only_where_that_is_unambiguous():
    assert NAMES.find("class", "STUDENT") is None
    assert NAMES.find_ignoring_case("class", "STUDENT") == EX + "Student"
    assert NAMES.find_ignoring_case("class", "AIDS") == EX + "AIDS"
    with pytest.raises(InputError, match=":AIDS, :Aids"):
        NAMES.find_ignoring_case("class", "aids")


def test_an_ambiguous_name_lists_the_candidates():
    with pytest.raises(InputError, match=":Bank, o:Bank"):
        NAMES.find("class", "Bank")


def test_suggestions():
    assert NAMES.suggest("class", "studnet") == "Student"
    assert NAMES.suggest("class", "gradaute s.") == "graduate student"
    assert NAMES.suggest("class", "xyz") is None


def test_an_index_is_built_once_for_each_vocabulary():
    def build(names):
        return sorted(names.classes)

    assert NAMES.derived(build) is NAMES.derived(build)
    assert EX + "New" in NAMES.with_data([EX + "New"], []).derived(build)


def test_ranges_are_inherited():
    assert NAMES.ranges[EX + "label"] == Datatype(XSD + "integer")


def test_names_from_the_data_count_as_known():
    names = NAMES.with_data([EX + "New"], [EX + "likes", EX + "size"])
    assert names.find("class", "New") == EX + "New"
    assert names.other_properties == {EX + "likes"}


def test_a_name_with_a_space_is_shown_with_its_prefix():
    shown = [NAMES.show(iri_in(EX, name)) for name in ("my margherita", "Lee, Ann")]
    assert shown == [":my%20margherita", f"<{EX}Lee,%20Ann>"]


@pytest.mark.parametrize(
    ("name", "local"),
    [("0420", "0420"), ("Bar & Grill", "Bar%20&%20Grill"), ("5%/yr", "5%25/yr"), ("C#", "C%23"), ("Zoe\u0308", "Zoë")],
)
def test_a_bare_name_as_an_iri(name, local):
    assert iri_in(EX, name) == EX + local


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text(max_size=6) | st.sampled_from(["\U0001fffe", "\U0003ffff", "\ufffd", "[%4]"]))
def test_any_bare_name_makes_a_valid_iri(name):
    assert pyoxigraph.NamedNode(iri_in(OTHER, name)).value.startswith(OTHER)


@pytest.mark.parametrize(
    ("term", "shown"),
    [
        (EX + "alice", "alice"),
        (EX + "42", ":42"),
        (EX + "true", ":true"),
        (OTHER + "a", "o:a"),
        (EX + "a/b", "<http://ex.org/a/b>"),
        (BlankNode("n"), "_:n"),
        (Literal("007", XSD + "integer"), "007"),
        (Literal('a\t"b"'), r'"a\t\"b\""'),
        (Literal("a", LANG_STRING, "en"), '"a"@en'),
        (Literal("1", XSD + "int"), '"1"^^xsd:int'),
    ],
)
def test_show(term, shown):
    assert NAMES.show(term) == shown
