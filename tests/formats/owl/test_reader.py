"""Whole files: those that are refused, those that are damaged, and those that people have published."""

import random
import re
from collections import Counter

import pytest

from tests.formats.owl.samples import CASES, unordered
from tests.support.shared import CORPUS, needs_shared
from workbench.errors import CancelledError, InputError
from workbench.formats.owl import read_ontology
from workbench.logic.axioms import Uninterpreted
from workbench.progress import Progress

REAL = CORPUS / "real"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \n", "is empty"),
        ("\n<!DOCTYPE html>\n<html lang=en><p>Not found", "web page"),
        ("<html><body>Moved</body></html>", "web page"),
        ('{"@context": {}}', "JSON-LD"),
        ("<project>\n<name>x</name></project>", "not RDF/XML"),
    ],
)
def test_other_syntaxes_are_refused_by_name(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"absent\.owl: There is no such file"):
        read_ontology(tmp_path / "absent.owl")


@pytest.mark.parametrize("text", ["<urn:a> a <urn:A> .", "Ontology(ClassAssertion(<urn:A> <urn:a>))"])
def test_the_work_after_the_last_byte_can_be_cancelled(tmp_path, text):
    (tmp_path / "o").write_text(text)
    reads = []

    def cancel_at_the_end(stage, done, total):
        reads.append(done)
        if reads[-2:] == [total, total]:
            progress.cancel()

    progress = Progress(cancel_at_the_end)
    with pytest.raises(CancelledError):
        read_ontology(tmp_path / "o", progress)


@pytest.mark.parametrize("side", [0, 1], ids=["turtle", "functional"])
def test_mutated_files_give_axioms_or_an_error_with_a_line(turtle, functional, shown, capfd, side):
    texts = [re.findall(r"[\w:]+|\s+|.", case[side]) for case in CASES]
    names = [token for text in texts for token in text if token[0].isalpha() or token[0] == ":"]
    rng, outcomes = random.Random(side), Counter()
    for _ in range(400):
        tokens = list(rng.choice(texts))
        places = [index for index, token in enumerate(tokens) if len(token) > 1 and not token.isspace()]
        for index in rng.sample(places, 2):
            tokens[index] = rng.choice(names) if rng.random() < 0.8 else rng.choice(["", "(", ")", '"x"', "_:b", "[]"])
        try:
            shown((turtle, functional)[side]("".join(tokens)))
            outcomes["read"] += 1
        except InputError as error:
            assert error.line
            outcomes["refused"] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 10
    assert not capfd.readouterr().err


@needs_shared
@pytest.mark.parametrize(
    ("name", "axioms", "uninterpreted"),
    [
        ("real/ontologies/cl-edit.owl.gz", 26_374, 0),
        ("real/ontologies/foaf.rdf", 545, 7),  # six inverse functional data properties, and one below rdfs:label
        ("real/ontologies/oeo-social.omn", 1068, 0),
        ("real/ontologies/orphanet_import.obo.gz", 60_495, 0),
        ("real/ontologies/prov-o.ttl", 979, 1),  # a second header
        ("real/with-hierarchy/galen-ians-full-undoctored.xml.gz", 8140, 0),
    ],
)
def test_large_and_untidy_ontologies(name, axioms, uninterpreted):
    found = read_ontology(CORPUS / name).axioms
    assert len(found) == pytest.approx(axioms, rel=0.01)
    assert sum(isinstance(axiom, Uninterpreted) for axiom in found) == uninterpreted


@needs_shared
@pytest.mark.parametrize(
    "pattern",
    [
        "real/ontologies/sosa.ttl",
        "real/with-hierarchy/[pw]*",
        "npd/npd-v2-ql.owl.gz",
        "lubm-ex/eugen/ontologies/lubm-ex-20.owl",
        "lubm-ex/data-uni1/University0_1.owl.gz",
        "ontop/completeness/*/*.owl",
    ],
)
def test_ontologies_that_are_owl_2_are_wholly_understood(pattern):
    found = [axiom for path in CORPUS.glob(pattern) for axiom in read_ontology(path).axioms]
    assert found
    assert [axiom for axiom in found if isinstance(axiom, Uninterpreted)] == []


@needs_shared
def test_pizza_is_the_same_in_both_syntaxes(read):
    from_rdf = read_ontology(REAL / "ontologies/pizza.owl")
    text = (REAL / "ontologies/pizza.fss.owl").read_text(encoding="utf-8")
    from_functional = read(text.replace("http://www.co-ode.org/ontologies/pizza/pizza.owl", from_rdf.iri))
    assert len(from_rdf.axioms) == 939
    assert set(map(unordered, from_rdf.axioms)) == set(map(unordered, from_functional.axioms))
