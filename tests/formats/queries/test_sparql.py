import pytest

from workbench.formats.queries.limits import MAX_ATOMS, MAX_COLUMNS, MAX_NESTING, MAX_PARTS
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, XSD


@pytest.mark.parametrize(
    ("text", "branches"),
    [
        ("SELECT ?x WHERE { ?x a :A }", ["?x <- A(?x)"]),
        ("select $x{?x rdf:type :A.$x :p?y.}", ["?x <- A(?x) p(?x,?y)"]),
        ("SELECT ?x { ?x a :A, :B ;; :p :s1, ?y ; . ?x a :A }", ["?x <- A(?x) B(?x) p(?x,s1) p(?x,?y)"]),
        (
            "SELECT * { ?y :p [ :r ?x ; a :A ; ], [], _:b1 }",
            ["?y ?x <- p(?y,_:b2) r(_:b2,?x) A(_:b2) p(?y,_:b3) p(?y,_:b1)"],
        ),
        ("ASK { [ a :A ] . [ a :B ] :p ?x . [] :r ?x }", ["<- A(_:b1) B(_:b2) p(_:b2,?x) r(_:b3,?x)"]),
        ("ASK {}", ["<-"]),
        ("SELECT ?x { {} UNION { ?x a :A } }", ["None <-", "?x <- A(?x)"]),
        ("SELECT ?x ?x { {{ ?x a owl:NamedIndividual }} . }", ["?x <- owl:Thing(?x)"]),
        ("SELECT ?x ?y { { ?x :p ?y } union { ?x a :A } }", ["?x ?y <- p(?x,?y)", "?x None <- A(?x)"]),
        (
            "ASK { ?x :p ?y { ?x a :A } UNION { ?x a :B } { ?y a :A } UNION { ?y a :B } ?y :r ?x }",
            [f"<- p(?x,?y) {first}(?x) {second}(?y) r(?y,?x)" for first in "AB" for second in "AB"],
        ),
        ("PREFIX : <http://other.org/> prefix e:<http://ex.org/> ASK { :remote a e:A }", ["<- A(o:remote)"]),
        ("BASE <http://ex.org/a/b> PREFIX e: <../> ASK { </s1> a e:A, <../\\u0042> }", ["<- A(s1) B(s1)"]),
        ("SELECT ?x { ?x a Order ; advisor s1 ; :age 21. }", ["?x <- Order(?x) advisor(?x,s1) age(?x,21)"]),
    ],
)
def test_reads(parse, text, branches):
    assert parse.branches(text) == branches
    assert parse(text).warnings == ()


def test_distinct_is_recorded(parse):
    assert [parse(f"SELECT {word} ?x {{ ?x a :A }}").distinct for word in ("distinct", "REDUCED", "")] == [
        True,
        False,
        False,
    ]


def test_a_selected_variable_outside_the_pattern_is_unbound_with_a_warning(parse):
    query = parse("SELECT ?typo { ?x a :A }")
    assert (query.columns, query.branches[0].head) == (("typo",), (None,))
    assert "?typo" in query.warnings[0]


@pytest.mark.parametrize(
    ("written", "term"),
    [
        ("-05", Literal("-05", XSD + "integer")),
        ("+.50", Literal("+.50", XSD + "decimal")),
        ("1.E-3", Literal("1.E-3", XSD + "double")),
        ("TRUE", Literal("true", XSD + "boolean")),
        ('""', Literal("")),
        ("'a # b'", Literal("a # b")),
        ('"""a\n"b" c"""', Literal('a\n"b" c')),
        ("'''it's'''", Literal("it's")),
        (r'"\t\b\n\r\f\"\'\\u0041"', Literal("\t\b\n\r\f\"'\\u0041")),
        (r'"\u00e9\U0001F600\uD83D\uDE00"', Literal("é😀😀")),
        ('"x"@en-GB', Literal("x", LANG_STRING, "en-gb")),
        ('"x"^^xsd:string', Literal("x")),
        ('"1"^^<urn:t>', Literal("1", "urn:t")),
        (r":a\(b\)\.", "http://ex.org/a(b)."),
        (":a%20b.c:d-", "http://ex.org/a%20b.c:d-"),
        (":", "http://ex.org/"),
        ("<#>", "http://ex.org/base#"),
    ],
)
def test_terms(parse, written, term):
    query = parse(f"BASE <http://ex.org/base> ASK {{ ?x rdfs:label {written} . }}")
    assert query.branches[0].atoms[0].terms[1] == term


@pytest.mark.parametrize(
    ("marked", "feature"),
    [
        ("ASK { ▶GRAPH ?g { ?x a :A } }", "GRAPH"),
        ("ASK { ▶SERVICE <urn:s> { ?x a :A } }", "SERVICE"),
        ("SELECT ?x ▶FROM <urn:g> { ?x a :A }", "FROM"),
        ("ASK { ▶<< ?x :p ?y >> :r ?z }", "A quoted triple"),
        ("▶DESCRIBE :s1", "DESCRIBE"),
        ("PREFIX e: <urn:e:>\n▶INSERT DATA { :s1 a :A }", "The update INSERT"),
        ("▶@prefix e: <urn:e:> .", "Turtle's @prefix"),
        ("CONSTRUCT { ?x a :B } ▶FROM <urn:g> { ?x a :A }", "FROM"),
        ("ASK { FILTER(▶STRLENGTH('a')) }", 'The function "STRLENGTH"'),
        ("ASK { FILTER(▶:distance(1, 2)) }", 'The function ":distance"'),
        ("ASK { ?x ▶owl:onProperty ?y }", "Querying owl:onProperty"),
        ("ASK { ?x ▶owl:topDataProperty ?y }", "Querying owl:topDataProperty"),
        (
            "ASK { ?x a [ owl:onProperty :p ; ▶owl:allValuesFrom :A ] }",
            "Querying owl:allValuesFrom in a class expression",
        ),
        ("ASK { ?x a [ owl:onProperty :p ; ▶owl:minCardinality 2 ] }", "A cardinality other than 1"),
        ("ASK { ?x a [ owl:onProperty :age ; owl:someValuesFrom ▶xsd:int ] }", "A datatype in place of a class"),
        (r"ASK { FILTER ▶REGEX(?x, '(a)\\1') }", "A back-reference in a regular expression"),
    ],
)
def test_refuses_by_name(parse, marked, feature):
    parse.refuses(marked, f"{feature} is not supported")


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("SELECT ▶{ ?x a :A }", 'a variable or "*"'),
        ("SELECT ?x { ?x a :A▶", "the query ends here"),
        ("ASK { ?x a :A ▶?x a :B }", 'Expected "." or "}"'),
        ("ASK { ?x a :A } ▶}", "the end of the query"),
        ("ASK { ?x a :A ▶UNION { ?x a :B } }", "between two groups"),
        ("SELECT ▶count(*) { ?x a :A }", "COUNT needs a name"),
        ("SELECT ▶?x (COUNT(*) AS ?n) { ?x a :A }", "?x is neither grouped nor aggregated"),
        ("ASK { ?x a :A FILTER(▶COUNT(?x) > 1) }", "COUNT cannot stand here"),
        ("ASK { ?x a :A BIND(1 AS ▶?x) }", "?x has a value already"),
        ("ASK { VALUES (?x ?y) { ▶(1) } }", "each of the 2 variables"),
        ("ASK { FILTER(▶STRLEN(1, 2)) }", "takes 1 argument"),
        ("ASK { FILTER ▶REGEX(?x, '(') }", "regular expression cannot be used"),
        ("ASK { ?x a ▶[ owl:onProperty :p ] }", "lacks a part"),
        ("ASK {} LIMIT ▶-1", "a whole number"),
        ("ASK { [] ▶}", "Expected a property"),
        ("ASK { ?x a ▶'A' }", "Expected a class"),
        ("ASK { ?x a ▶foaf:Person }", 'The prefix "foaf:" is unknown'),
        ("ASK { ?x a ▶<A> }", "no BASE"),
        ("ASK { ?x a ▶<http://ex.org/a b> }", "holds a space"),
        ("PREFIX ▶ex <urn:a>", 'a prefix such as "ex:"'),
        (r'ASK { ?x :name ▶"\q" }', "not a valid escape"),
        (r'ASK { ?x :name ▶"\UFFFFFFFF" }', "not a valid escape"),
        (r'ASK { ?x :name ▶"\u0000" }', "U+0000"),
        ('ASK { ?x :name ▶"\0" }', "U+0000"),
        (r"ASK { ?x :p ▶<urn:\uD800> }", "lone surrogate"),
        ('ASK { ?x :name ▶"\udc80" }', "lone surrogate"),
        ('ASK { ?x :name "a"^^▶rdf:langString }', "needs a language"),
    ],
)
def test_refuses(parse, marked, words):
    parse.refuses(marked, words)


def test_limits(parse):
    ten = " UNION ".join(["{ ?x a :A }"] * 10)
    assert len(parse(f"ASK {{ {ten} {ten} {ten} }}").branches) == 1000
    assert isinstance(parse(f"ASK {{ {ten} {ten} {ten} {ten} }}"), AlgebraQuery)  # it is not multiplied out
    parse.refuses("ASK { " + "{} " * (MAX_PARTS - 1) + "▶{} }", "limit of 5,000 groups")
    parse.refuses("ASK { FILTER(▶" + "1 + " * 101 + "1) }", "limit of 100 operators")
    parse.refuses("ASK { FILTER" + "(" * (MAX_NESTING - 1) + "▶" + "(" * 5000, "nested deeper")
    parse.refuses("ASK ▶{" + "?x :p [] ." * (MAX_ATOMS + 1) + "}", "limit of 1,000 triple patterns")
    parse.refuses("ASK " + "{" * MAX_NESTING + "▶" + "{" * 5000, "nested deeper")
    parse.refuses("ASK { ?x :p " + "[ :p " * (MAX_NESTING - 1) + "▶" + "[ :p " * 5000, "nested deeper")
    parse.refuses("▶SELECT " + " ".join(f"?{n}" for n in range(MAX_COLUMNS + 1)) + " {}", "1,000 answer variables")
