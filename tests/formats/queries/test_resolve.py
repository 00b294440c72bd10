from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.formats.queries import parse_query
from workbench.logic.names import iri_in
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, STRING, XSD


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("q(x) <- ▶Studnet(x)", 'There is no class "Studnet".\nDid you mean Student?'),
        ("q(x) <- ▶Advisor(x, y)", "Did you mean advisor?"),
        ("q(x) <- ▶'graduate studnt'(x)", "Did you mean"),
        ("q(x) <- ▶Student(x, y)", '"Student" is a class, not a property'),
        ("q(x) <- ▶advisor(x)", '"advisor" is a property, not a class'),
        ("q(x) <- ▶Twin(x)", "it could be :Twin, o:Twin"),
        ("q(?x) <- p(?x, ▶phisics)", "Did you mean :physics? For a variable, write ?phisics."),
        ("q(?x) <- p(?x, ▶remote)", "Did you mean o:remote?"),
        ("q(?x) <- name(?x, ▶Ann)", 'Write "Ann" for text'),
    ],
)
def test_a_bare_name_must_be_known(parse, marked, words):
    parse.refuses(marked, words)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (":Studnet(?x), :Studnet(?y)", "The class :Studnet is in neither the ontology nor the data"),
        (":Far(?x)", "Did you mean o:Far?"),
        ("<urn:p>(?x, ?y)", "The property <urn:p>"),
        (":Student(?x, ?y)", ":Student is a class, not a property"),
        ("p(?x, :s2), r(?x, :s2)", "The individual :s2 is not in the data"),
        ("p(?x, 42)", "write :42"),
        ("p(42, ?x)", "write :42"),
        ("age(?x, :s1)", ":age is a data property"),
        ("floors(?x, 3)", 'Did you mean "3"^^xsd:int?'),
    ],
)
def test_an_atom_that_is_unlikely_to_match_gives_one_warning(parse, body, words):
    (warning,) = parse(f"q(?x) <- {body}").warnings
    assert words in warning


def test_while_an_import_is_unresolved_unknown_names_only_warn(parse):
    query = parse("q(?x) <- Animal(?x), eats(?x, grass)", replace(parse.names, incomplete=True))
    assert query.predicates == {"http://ex.org/Animal", "http://ex.org/eats"}
    assert query.branches[0].atoms[1].terms[1] == "http://ex.org/grass"
    assert len(query.warnings) == 3


class Everything:
    def has(self, iri):
        return True

    def like(self, iri):
        return ()


texts = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=8)
tricky = st.sampled_from(["42", "1e5", "1.5", "true", "_", "_a", "a.", "a-", "-a", "a:b", "a⁻", "a²", "", "2020-01-01"])
terms = st.one_of(
    st.builds(iri_in, st.sampled_from(["http://ex.org/", "http://other.org/", "urn:x:"]), texts | tricky),
    st.just("http://ex.org/Zoe\u0308"),
    st.builds(Literal, texts | tricky, st.sampled_from([STRING, XSD + "integer", XSD + "boolean", "urn:t"]), st.none()),
    st.builds(Literal, texts, st.just(LANG_STRING), st.just("de-at")),
)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(term=terms)
def test_a_shown_term_reads_back(parse, term):
    query = parse_query(f"q(?x) <- label(?x, {parse.names.show(term)})", parse.names, Everything())
    assert query.branches[0].atoms[0].terms[1] == term
