"""What is written means what was meant, or is refused."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

from tests.support.shared import CORPUS, needs_shared
from workbench.errors import InputError
from workbench.formats.mappings import flattened, mapping_text, parse_mapping, read_mapping, syntax_of
from workbench.logic.mappings import Assertion, Column, LogicalTable, Mapping, Parent, TermMap, TermType, TripleMap
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, STRING, TYPE, XSD

ANY = [*"ab1 .,;:#\"'\\{}<>[]^@`\n\r\té😀", '""', "\\u0041", "\\n", "\u2028", "]]"]
IN_IRIS = [*"ab1.,;:/=-_('é", "%20"]
SQL = ["SELECT 1", 'SELECT "a" FROM "t"', 'SELECT \'\\\', """"\n  FROM t -- it\'s', "SELECT 'a\nb',\nsource\nFROM t"]
REFUSED = {
    "test0.obda": "XML syntax",
    "university-canonical.obda": "obda:isCanonicalIRIOf",
    "R2RMLTC0004b": "A subject cannot be a literal",
    "R2RMLTC0007h": "A graph cannot be a literal",
    "R2RMLTC0012c": "has no rr:subjectMap",
    "R2RMLTC0012d": "2 values of rr:subjectMap",
    "R2RMLTC0015b": "not a language tag",
    **{f"university-complete_named.{suffix}": "Named graphs" for suffix in ("obda", "r2rml")},
    **{f"R2RMLTC000{case}": "Named graphs" for case in ("6a", "7b", "7e", "7f", "8a", "9b")},
}
FACT = (TripleMap("urn:s", "urn:p", "urn:o"),)


class Maker(random.Random):
    def text(self, alphabet):
        return "".join(self.choices(alphabet, k=self.randint(1, 4)))

    def column(self, of_parent=False):
        name, quoted = self.choice([(self.choice(["a", "Bé_1"]), False), (self.text(ANY), True)])
        return Column(name, quoted, of_parent)

    def iri(self):
        return self.choice(["http://x/", "http://x/v#", "urn:x:"]) + self.text(IN_IRIS)

    def resource(self, blank=True, of_parent=False):
        one, other = self.column(of_parent), self.column(of_parent)
        makers = [self.iri(), TermMap(TermType.IRI, (one,), True)]
        makers += [TermMap(TermType.IRI, (self.iri(), one, self.text(IN_IRIS), other))] * 2
        return self.choice(makers + [TermMap(TermType.BLANK_NODE, (self.text(ANY), one, self.text(ANY)))] * blank)

    def object(self):
        datatype, language = self.choice([(None, None), (XSD + "date", None), (self.iri(), None), (None, "en-gb")])
        constant = Literal(self.text(ANY), LANG_STRING if language else datatype or STRING, language)
        column = TermMap(TermType.LITERAL, (self.column(),), True, datatype, language)
        template = TermMap(TermType.LITERAL, (self.text(ANY), self.column()), False, datatype, language)
        return self.choice([self.resource(), constant, column, template, replace(column, is_column=False)])

    def assertion(self, number):
        name, source = f"m {number}{self.text(IN_IRIS)}", LogicalTable(self.choice(SQL))
        if self.random() < 0.3:
            joins = ((Column("a"), Column("B c", True)),)
            subject, object_ = (TermMap(TermType.IRI, (self.iri(), Column("a", False, side))) for side in (False, True))
            triple = TripleMap(subject, self.iri(), self.choice([object_, self.iri()]))
            return Assertion(name, LogicalTable("t", True), (triple,), Parent(LogicalTable('"u"', True), joins))
        subjects = [self.resource(), self.resource()]
        triples = (
            TripleMap(self.choice(subjects), self.choice([TYPE, self.resource(blank=False)]), self.object())
            for _ in range(self.randint(1, 4))
        )
        return Assertion(name, source, tuple(triples))


def meaning(mapping):
    flat = map(flattened, mapping.assertions)
    return {(" ".join(each.source.sql.split()), triple) for each in flat for triple in each.targets}


def through(mapping, *syntaxes):
    for syntax in syntaxes:
        mapping = parse_mapping(mapping_text(mapping, syntax), "")
    return mapping


def test_random_mappings_keep_their_meaning():
    for seed in range(80):
        maker = Maker(seed)
        prefixes = {"": "http://x/", "v": "http://x/v#", "rr": "urn:x:", "xsd": "urn:other:"}
        mapping = Mapping(tuple(map(maker.assertion, range(3))), prefixes, maker.choice([None, "http://b/"]))
        for route in ("obda", "r2rml", "obda"), ("r2rml", "obda"):
            back = through(mapping, *route)
            assert (meaning(back), back.base) == (meaning(mapping), mapping.base), seed
            assert {each.id for each in back.assertions} >= {each.id for each in mapping.assertions}


@needs_shared
def test_the_corpus_is_read_and_converted_or_refused_by_name():
    files = [*CORPUS.rglob("*.obda"), *CORPUS.rglob("*.r2rml*"), *CORPUS.glob("r2rml/*/r2rml*.ttl")]
    read, refused = {}, set()
    for file in sorted(files):
        if (name := file.parent.name if file.parent.name in REFUSED else file.name) in REFUSED:
            with pytest.raises(InputError, match=REFUSED[name]):
                read_mapping(file)
            refused.add(name)
            continue
        mapping = read[file.name] = read_mapping(file)
        assert all(each.line for each in mapping.assertions), file
        some = replace(mapping, assertions=mapping.assertions[:80])
        assert meaning(through(some, "r2rml")) == meaning(some), file
        as_obda = through(some, "obda")
        assert meaning(through(as_obda, "r2rml", "obda")) == meaning(as_obda), file
    assert refused == set(REFUSED)
    ours, theirs = (read[f"npd-v2-ql.{suffix}"].assertions for suffix in ("obda", "r2rml.gz"))
    assert len(ours) == 1177
    assert {(a.id, a.source.sql, len(a.targets)) for a in ours} == {(a.id, a.source.sql, 1) for a in theirs}


def test_obda_gets_the_base_written_into_relative_templates():
    subject = TermMap(TermType.IRI, ("s/", Column("a")))
    mapping = Mapping((Assertion("m", LogicalTable("t", True), (TripleMap(subject, TYPE, "urn:C"),)),), {}, "http://b/")
    assert "target\t\t<http://b/s/{a}> a <urn:C> .\nsource\t\tSELECT * FROM t\n" in mapping_text(mapping, "obda")


def test_a_join_that_r2rml_has_no_words_for_is_written_as_a_query():
    value = TermMap(TermType.LITERAL, (Column("a", of_parent=True),), True)
    parent = Parent(LogicalTable("SELECT * FROM u -- all"), ((Column("a"), Column("b")),))
    assertion = Assertion("m", LogicalTable("t", True), (TripleMap("urn:s", "urn:p", value),), parent)
    assert through(Mapping((assertion,)), "r2rml").assertions == (flattened(assertion),)
    assert "-- all\n)" in flattened(assertion).source.sql


@pytest.mark.parametrize(
    ("syntax", "sql", "targets", "said"),
    [
        ("obda", "SELECT 'a\n\nb'", FACT, "empty line"),
        ("obda", "SELECT 'a\n b'", FACT, "spaces next to a line break"),
        ("obda", "SELECT [[\n]]\n", FACT, 'can be "]]"'),
        ("obda", " ", FACT, "no source"),
        ("r2rml", "SELECT 1", (), "no target"),
        ("r2rml", "SELECT 1", (TripleMap(Literal("s"), "urn:p", "urn:o"),), "must be an IRI"),
        ("r2rml", "SELECT 1", (TripleMap("s", "urn:p", "urn:o"),), "another meaning"),
    ],
)
def test_what_a_syntax_cannot_say_is_refused(syntax, sql, targets, said):
    assertions = Assertion("good", LogicalTable("SELECT 1"), FACT), Assertion("bad", LogicalTable(sql), targets, line=9)
    with pytest.raises(InputError, match=f'm.ttl, line 9: The mapping "bad" cannot be written.*{said}'):
        mapping_text(Mapping(assertions, file="m.ttl"), syntax)


@pytest.mark.parametrize("syntax", ["obda", "r2rml"])
def test_an_empty_mapping_is_read_back(syntax):
    assert through(Mapping(), syntax) == Mapping()


def test_the_name_tells_the_syntax_to_write():
    assert [syntax_of(Path(name)) for name in ("m.OBDA", "m.ttl", "m.r2rml.gz")] == ["obda", "r2rml", "r2rml"]
    with pytest.raises(InputError, match=r"m\.owl: .*name"):
        syntax_of(Path("m.owl"))
