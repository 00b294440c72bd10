"""Both syntaxes against real queries, and against broken ones."""

import json
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.shared import CASES, CORPUS, needs_shared
from workbench.errors import InputError
from workbench.formats.queries import tokenize
from workbench.logic.names import Names

SAMPLES = [
    "PREFIX e: <http://ex.org/>\n# who\nq(?x, ?y) <- e:A(?x), 'part of'(?x, _), p⁻(?x, ?y) ∧ age(?y, -1.5e3).\n"
    'q(a, b) :- name(a, "\\u00e9"@fr), p(a, b), name(b, "1"^^xsd:int), p(_:n, :s1)',
    "BASE <http://ex.org/> SELECT DISTINCT ?x $y WHERE { ?x a <A>, :B ; :p [ :r ?y ] .\n"
    "{ ?y :name '''a\nb''' } UNION { _:n :age 2.0, true ; :p :a\\(b } }",
]


def check(parse, text):
    """A query, or an error that points into the text."""
    assert all(text[token.start : token.end] == token.text != "" for token in tokenize(text))
    try:
        query = parse(text)
    except InputError as error:
        assert 1 <= error.column <= len(re.split(r"\r\n?|\n", text)[error.line - 1]) + 1
        assert str(error).encode().startswith(b"q.txt, line ")
    else:
        assert {len(branch.head) for branch in query.branches} == {len(query.columns)}


@pytest.mark.parametrize("sample", SAMPLES)
def test_every_prefix_is_a_query_or_an_error(parse, sample):
    assert len(parse(sample).branches) == 2
    for length in range(len(sample)):
        check(parse, sample[:length])


@settings(derandomize=True, max_examples=500, deadline=None)
@given(
    sample=st.sampled_from(SAMPLES),
    start=st.integers(0, 170),
    length=st.integers(0, 6),
    inserted=st.text("(){}[]<>\"'\\.,;:?_^@#-1aé \r\n\0\ud800", max_size=3),
)
def test_a_mutated_query_is_a_query_or_an_error(parse, sample, start, length, inserted):
    check(parse, sample[:start] + inserted + sample[start + length :])


def test_tokens_for_the_highlighter():
    tokens = tokenize('q(?x) <- :p(_:b, <urn:a>) 1.5 "a"@en # note\n§ "open\nA')
    assert [(token.kind, token.text) for token in tokens if token.kind != "symbol"] == [
        ("name", "q"),
        ("variable", "?x"),
        ("arrow", "<-"),
        ("prefixed", ":p"),
        ("blank", "_:b"),
        ("iri", "<urn:a>"),
        ("number", "1.5"),
        ("string", '"a"'),
        ("language", "@en"),
        ("comment", "# note"),
        ("error", "§"),
        ("error", '"open'),
        ("name", "A"),
    ]


@needs_shared
def test_the_ontop_queries(parse):
    paths = list(CORPUS.glob("ontop/completeness/*/*.rq"))
    assert len(paths) == 637
    for path in paths:
        text = path.read_text()
        query = parse(text)
        assert query.columns == tuple(re.findall(r"\?(\w+)", text.partition("{")[0]))
        assert query.predicates
        assert all(iri.startswith("http://obda.inf.unibz.it/") for iri in query.predicates)


@needs_shared
def test_the_rule_queries(parse):
    texts = [json.loads(line)["query"] for path in CASES.glob("*.jsonl") for line in path.read_text().splitlines()]
    texts += [path.read_text() for path in CORPUS.glob("lubm-ex/combo-test-queries/*")]
    assert len(texts) > 20
    for text in texts:
        (branch,) = parse(text, replace(Names(), incomplete=True)).branches
        assert len(branch.atoms) == len(set(re.findall(r"\w+\(.*?\)", text.partition("<-")[2])))
