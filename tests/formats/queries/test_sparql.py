import pytest

from workbench.formats.queries.limits import MAX_ATOMS, MAX_COLUMNS, MAX_NESTING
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
        ("ASK { ?x :age ?a ▶FILTER(?a > 5) }", "FILTER"),
        ("ASK { ?x :age ?a ; ▶filter not exists { ?x a :A } }", "FILTER"),
        ("ASK { ?x a :A .\n ▶OPTIONAL { ?x :p ?y } }", "OPTIONAL"),
        ("ASK { { ?x a :A } ▶MINUS { ?x a :B } }", "MINUS"),
        ("ASK { [ a :A ] ▶BIND(1 AS ?x) }", "BIND"),
        ("ASK { ▶VALUES ?x { :s1 } }", "VALUES"),
        ("ASK { ?x a :A } ▶VALUES ?x { :s1 }", "VALUES"),
        ("ASK { ▶GRAPH ?g { ?x a :A } }", "GRAPH"),
        ("ASK { ▶SERVICE <urn:s> { ?x a :A } }", "SERVICE"),
        ("SELECT ?x ▶FROM <urn:g> { ?x a :A }", "FROM"),
        ("ASK { { ▶SELECT ?x { ?x a :A } } }", "A subquery"),
        ("SELECT ?x ▶(?a + 1 AS ?b) { ?x :age ?a }", "An expression in SELECT"),
        ("SELECT (▶COUNT(?x) AS ?n) { ?x a :A }", "The aggregate COUNT"),
        ("SELECT ▶count(*) { ?x a :A }", "The aggregate COUNT"),
        ("SELECT ?x { ?x a :A } ▶GROUP BY ?x", "GROUP BY"),
        ("SELECT ?x { ?x a :A } ▶HAVING (?x)", "HAVING"),
        ("SELECT ?x { ?x a :A } ▶ORDER BY ?x", "ORDER BY"),
        ("SELECT ?x { ?x a :A } ▶LIMIT 1", "LIMIT"),
        ("SELECT ?x { ?x a :A } ▶OFFSET 1", "OFFSET"),
        *[(f"ASK {{ ?x :p▶{path} ?y }}", f'A property path ("{path[0]}")') for path in ("+", "*", "?", "/:r", "|:r")],
        *[(f"ASK {{ ?x ▶{path} ?y }}", f'A property path ("{path[0]}")') for path in ("^:p", "!:p", "(:p)")],
        ("ASK { ?x :p ▶(1 2) }", "A collection"),
        ("ASK { ▶<< ?x :p ?y >> :r ?z }", "A quoted triple"),
        ("▶CONSTRUCT { ?x a :B } { ?x a :A }", "CONSTRUCT"),
        ("▶DESCRIBE :s1", "DESCRIBE"),
        ("PREFIX e: <urn:e:>\n▶INSERT DATA { :s1 a :A }", "The update INSERT"),
        ("▶@prefix e: <urn:e:> .", "Turtle's @prefix"),
        ("ASK { ?x ▶?p ?y }", "A variable in place of a property"),
        ("ASK { ?x a ▶?c }", "A variable in place of a class"),
        ("ASK { ?x a ▶[ a owl:Restriction ] }", "A blank node or an expression in place of a class"),
        ("ASK { ?x a ▶owl:Class }", "Querying owl:Class"),
        ("ASK { ?x ▶owl:sameAs ?y }", "Querying owl:sameAs"),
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
    parse.refuses(f"ASK {{ {ten} {ten} {ten} ▶{ten} }}", "limit of 1,000 branches")
    parse.refuses("ASK { " + "{} UNION " * 999 + "{} ▶UNION {} }", "limit of 1,000 branches")
    parse.refuses("ASK ▶{" + "?x :p [] ." * (MAX_ATOMS + 1) + "}", "limit of 1,000 triple patterns")
    parse.refuses("ASK " + "{" * MAX_NESTING + "▶" + "{" * 5000, "nested deeper")
    parse.refuses("ASK { ?x :p " + "[ :p " * (MAX_NESTING - 1) + "▶" + "[ :p " * 5000, "nested deeper")
    parse.refuses("▶SELECT " + " ".join(f"?{n}" for n in range(MAX_COLUMNS + 1)) + " {}", "1,000 answer variables")
