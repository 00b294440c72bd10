"""What a query means over an ontology, case by case."""

import pytest

from tests.support.texts import answers, short, singles
from workbench import IRI, BlankNode, InputError, Literal
from workbench.logic.vocabulary import XSD
from workbench.store import schema

KITCHEN = """
SubClassOf(:Chef some(:cooks :Dish)) SubClassOf(:Chef :Person) SubClassOf(:Dish :Food) EquivalentClasses(:Chef :Cook)
DisjointClasses(:Person :Food) SubClassOf(:Golem :Chef) SubClassOf(:Golem :Dish) SubObjectPropertyOf(:cooks :makes)
InverseObjectProperties(:makes :madeBy) ObjectPropertyDomain(:makes :Person) Declaration(ObjectProperty(:knows))
DataPropertyRange(:age xsd:integer) SubDataPropertyOf(:exactAge :age) DifferentIndividuals(:c :d)
"""
STAFF = ":c a :Chef ; :knows :d ; :age 30 . :d a :Person ; :age 4 ; :cooks :pie, :soup . :e a :Person ; :knows :c ."


@pytest.fixture
def kitchen(make_project):
    return make_project(KITCHEN, STAFF)


def rows(project, query, **options):
    return [" ".join(short(term) or "-" for term in row) for row in project.query(query, **options)]


def test_an_unknown_value_passes_no_filter(make_project, db):
    axioms = "SubClassOf(:Box DataSomeValuesFrom(:weight rdfs:Literal))"
    project = make_project(axioms, ":b1 a :Box . :b2 :weight 9 . :b3 :weight 2 .", db)
    for query in (
        "SELECT ?x { ?x :weight ?w FILTER(?w > 5) }",
        "q(?x) <- weight(?x, ?w), ?w > 5",
        "q(x) <- weight(x, w), 5<w",
    ):
        assert (singles(project, query), project.query(query).complete) == ({"b2"}, True)
    assert singles(project, "SELECT ?x { ?x :weight ?w }") == {"b1", "b2", "b3"}
    assert singles(project, "SELECT ?x { ?x :weight ?w FILTER(?x != :b2) }") == {"b1", "b3"}


def test_a_variable_property_shows_no_helper_and_no_witness(make_project, db):
    project = make_project("SubClassOf(:Chef some(:cooks :Dish))", ":c a :Chef ; :knows :d .", db)
    assert answers(project, "SELECT ?p ?o { :c ?p ?o }") == {("knows", "d"), ("type", "Chef")}
    assert singles(project, "SELECT ?p { :c ?p ?o }") == {"knows", "type", "cooks"}
    assert singles(project, "SELECT ?t { :c ?p [ a ?t ] }") == {"Dish"}
    assert project.query("SELECT * { ?s ?p ?o }").count() == 2


def test_rules_and_their_comparisons(kitchen):
    assert answers(kitchen, "q(?x, ?y) <- age(?x, ?a), age(?y, ?b), ?a ≤ ?b, ?x != ?y") == {("d", "c")}
    assert singles(kitchen, "q(?x) <- age(?x, ?a), ?a >= 30\nq(?y) <- cooks(?y, ?z), ?z = pie") == {"c", "d"}
    assert singles(kitchen, "q(?t) <- ?t(c), rdfs:subClassOf(?t, :Cook)") == {"Chef", "Cook"}


CASES = {
    "SELECT ?x ?y { ?x a :Person OPTIONAL { ?x :cooks ?y } }": "c -, d pie, d soup, e -",
    "SELECT ?x ?a { ?x a :Person OPTIONAL { ?x :cooks ?y ; :age ?a } }": "c 30, d 4, e -",
    "SELECT ?x { ?x a :Person FILTER NOT EXISTS { ?x :cooks ?y } }": "e",
    "SELECT ?x { ?x a :Person MINUS { ?x :makes [ a :Food ] } }": "d, e",
    "SELECT ?x { ?x :cooks ?y FILTER EXISTS { ?y a :Dish } }": "",
    "SELECT ?x { ?x :cooks ?y OPTIONAL { ?x :age ?a } ?y a :Dish }": "c",
    "SELECT ?x { ?x :cooks ?y } ORDER BY ?y": "d",
    "SELECT ?x { ?x :cooks ?y } ORDER BY DESC(?x)": "c, d",
    "SELECT ?x (COUNT(?y) AS ?n) { ?x a :Person OPTIONAL { ?x :cooks ?y } } GROUP BY ?x": "c 0, d 2, e 0",
    "SELECT (COUNT(*) AS ?n) { ?x :cooks ?y }": "2",
    "SELECT (COUNT(?x) AS ?n) { ?x :cooks [] }": "2",
    "SELECT (COUNT(*) AS ?n) { :d ?p [] . }": "4",
    "SELECT (SUM(?a) AS ?n) { ?dish ^:cooks/:age ?a }": "8",
    "SELECT (COUNT(*) AS ?n) { { ?x a :Chef } UNION { ?x a :Cook } }": "2",
    "SELECT (COUNT(?y) AS ?n) { ?x :knows ?y } GROUP BY ?x": "1, 1",
    "SELECT DISTINCT (COUNT(?y) AS ?n) { ?x :knows ?y } GROUP BY ?x": "1",
    "SELECT (COUNT(?y) + 1 AS ?n) { ?x :knows ?y } GROUP BY ?x HAVING (COUNT(*) > 0) ORDER BY ?x LIMIT 2": "2, 2",
    "SELECT ?n { { SELECT ?x (COUNT(?y) AS ?n) { ?x :knows ?y } GROUP BY ?x } }": "1, 1",
    "SELECT (MAX(?a) AS ?n) { :d :cooks ?y ; :age ?a } GROUP BY ?y": "4, 4",
    "SELECT ?x { ?x :knows/:cooks/a :Dish }": "e",
    "SELECT ?x { ?x :knows* ?y . ?y a :Chef }": "c, e",
    "SELECT ?x { ?x a :Chef ; :knows* ?y }": "c",
    "SELECT ?x { ?x :makes+ :pie }": "d",
    "SELECT (SUM(?a) AS ?n) (MAX(?a) AS ?m) { ?x a :Person OPTIONAL { ?x :age ?a } }": "- 30",
    "SELECT ?x { :e :knows+ ?x }": "c, d",
    "SELECT ?x { ?x a [ owl:onProperty :makes ; owl:someValuesFrom :Food ] }": "c",
    "ASK { ?x :madeBy :c ; a [ owl:unionOf (:Dish :Person) ] }": "",
    "SELECT ?t { :c a ?t }": "Chef, Cook, Person",
    "SELECT ?t { :c :cooks/a ?t }": "Dish, Food",
    "SELECT ?p ?t { ?x a :Chef ; ?p ?y . ?y a ?t, :Food }": "cooks Dish, cooks Food, makes Dish, makes Food",
    "SELECT ?t { ?x a ?t }": "Chef, Cook, Dish, Food, Person",
    "SELECT ?t { :d a/rdfs:subClassOf* ?t }": "Person, Thing",
    "SELECT ?c { ?c rdfs:subClassOf :Person }": "Chef, Cook, Golem, Nothing, Person",
    "SELECT ?c { :Dish rdfs:subClassOf ?c }": "Dish, Food, Thing",
    "SELECT ?c { ?c owl:equivalentClass owl:Nothing }": "Golem, Nothing",
    "SELECT ?c { :Cook owl:disjointWith ?c }": "Dish, Food, Golem, Nothing",
    "SELECT ?p { :cooks rdfs:subPropertyOf ?p }": "cooks, makes",
    "SELECT ?p ?q { ?p owl:inverseOf ?q }": "madeBy makes, makes madeBy",
    "SELECT ?p { ?p rdfs:domain :Person }": "cooks, makes",
    "SELECT ?c { :madeBy rdfs:range ?c }": "Person, Thing",
    "SELECT ?p { ?p a owl:DatatypeProperty }": "age, exactAge",
    "SELECT ?x { :c owl:topObjectProperty ?x }": "c, d, e, pie, soup",
    "SELECT ?x { :c owl:sameAs ?x }": "c",
}


def test_complete_answers(make_project, db):
    project = make_project(KITCHEN, STAFF, db)
    found = {query: ", ".join(sorted(rows(project, query))) for query in CASES}
    assert found == CASES
    assert [query for query in CASES if not (project.query(query).complete and project.compare(query).agree)] == []


@pytest.mark.parametrize(
    ("query", "expected", "caveat"),
    [
        ("SELECT ?r { :exactAge rdfs:range ?r }", ["integer"], "the stated datatypes"),
        ("SELECT ?x { ?x :cooks+ ?y }", ["d"], "?y is matched with named terms only"),
        ("SELECT ?x { ?x (:cooks|:madeBy)+ ?x }", ["d", "pie", "soup"], "could turn at a witness"),
        ("SELECT ?x { ?x owl:topObjectProperty+ [ a :Dish ] }", [], "matched with named terms only"),
        ("SELECT ?x { :c (:cooks|a)+ ?x }", ["Chef", "Cook", "Person"], "could turn at a witness"),
        ("SELECT ?x { ?x :cooks ?y . ?y owl:sameAs ?y }", ["d"], "?y is matched with named terms only"),
    ],
)
def test_what_may_be_missing_is_said(kitchen, query, expected, caveat):
    assert sorted(rows(kitchen, query)) == expected
    assert any(caveat in each for each in kitchen.query(query).caveats)


def test_same_individuals_are_found(make_project):
    project = make_project("SameIndividual(:a :b)", ":b owl:sameAs :c . :c a :A .")
    result = project.query("SELECT ?x { :a owl:sameAs ?x }")
    assert (sorted(short(x) for (x,) in result), result.complete) == (["a", "b", "c"], True)


def test_under_negation_a_caveat_says_that_rows_may_be_wrong(make_project):
    project = make_project("SubClassOf(:A ObjectUnionOf(:B some(:in)))", ":a :in :b . :b :in :c .")
    negated, positive = (
        project.query(f"SELECT ?x {{ ?x :in ?y {rest} }}") for rest in ("MINUS { ?x :in :c }", "FILTER(?x != :a)")
    )
    assert ["make a row wrong" in result.caveats[-1] for result in (negated, positive)] == [True, False]
    assert project.query("SELECT ?x { ?x a owl:ObjectProperty }").complete
    assert not project.query("SELECT ?p { :a ?p :c }").complete


@pytest.mark.parametrize(
    ("query", "warning"),
    [
        ("SELECT (COUNT(?x) AS ?n) { ?x :cooks [] }", "To count each, write a ?variable"),
        ('ASK { ?x :age ?a FILTER(?a > "2000"^^xsd:gYear) }', "Nothing is less or greater"),
        ("q(?x) <- age(?x, ?a), '18' <= ?a", "The range of :age is xsd:integer, which cannot be compared"),
        ("SELECT * { ?c rdfs:subClassOf :Persn }", "in neither the ontology nor the data. Did you mean :Person?"),
        ("SELECT * { :Chef ?p ?o }", "For axioms, name one"),
        ("ASK { ?x :age ?a FILTER(?a < NOW()) }", "cannot be compared with NOW()"),
        ("ASK { ?x :knows ?y FILTER(?y = 'd') }", ":knows has only values such as"),
        ("ASK { ?x :age ?a FILTER CONTAINS(?x, 'c') }", "Write STR(?x)"),
        ("ASK { ?x :age ?a FILTER REGEX(?a, '3') }", "Write STR(?a)"),
        ("ASK { ?x :age ?a { ?x a :Chef FILTER(?a > 3) } }", "?a is read where it has no value"),
        ("SELECT ?b { BIND(?a + 1 AS ?b) ?x :age ?a }", "?a is read where it has no value"),
    ],
)
def test_likely_slips_are_warned_of(kitchen, query, warning):
    assert [warning in each for each in kitchen.query(query).warnings] == [True]


@pytest.mark.parametrize(
    "query",
    [
        "ASK { ?x :age ?a OPTIONAL { ?x :knows ?y FILTER(?a > 3) } FILTER CONTAINS(STR(?x), 'c') }",
        "ASK { ?x :age ?a FILTER NOT EXISTS { ?y :age ?b FILTER(?b > ?a) } }",
        "ASK { { ?x :age ?v } UNION { ?x :knows ?v } FILTER(?v > 3 || ?v = :d) }",
        "SELECT ?x (SUM(?a) AS ?n) (?n * 2 AS ?m) { ?x :age ?a } GROUP BY ?x HAVING (MAX(?a) > 3) ORDER BY ?m",
        "SELECT ?k { ?x :age ?a } GROUP BY (?a > 5 AS ?k) ORDER BY COUNT(?x)",
    ],
)
def test_a_sound_query_gets_no_warning(kitchen, query):
    assert not kitchen.query(query).warnings


def test_a_language_is_found_in_any_letter_case(make_project):
    project = make_project("", ':a :name "Colour"@en-GB . :b :name "Color"@en-US .')
    for test in ('LANG(?n) = "en-GB"', '"en-gb" = LANG(?n)', 'LANG(?n) IN ("en-GB")', 'LANG(?n) NOT IN ("en-US")'):
        assert singles(project, f"SELECT ?x {{ ?x :name ?n FILTER({test}) }}") == {"a"}


def test_a_date_without_quotes_is_told_how_to_be_written(kitchen):
    with pytest.raises(InputError, match=r'write "2020-03-04"\^\^xsd:date'):
        kitchen.query("q(?x) <- age(?x, ?a), ?a < 2020-03-04")


def test_ground_names_every_variable_and_keeps_duplicates(kitchen):
    query = "SELECT ?x { ?x :cooks ?y FILTER(isIRI(?x)) }"
    assert (sorted(rows(kitchen, query)), rows(kitchen, query, ground=True)) == (["c", "d"], ["d", "d"])


def test_construct(kitchen):
    result = kitchen.query(
        "CONSTRUCT { ?x :busy [ :since ?a ] . ?a :isNoSubject ?x } { ?x :cooks ?y OPTIONAL { ?x :age ?a } }"
    )
    assert (result.is_graph, result.variables) == (True, ("subject", "predicate", "object"))
    busy = {short(subject): node for subject, _, node in result if isinstance(node, BlankNode)}
    since = {subject: str(value) for subject, _, value in result if isinstance(subject, BlankNode)}
    assert (result.count(), {name: since[node] for name, node in busy.items()}) == (4, {"c": "30", "d": "4"})


def test_computed_terms_join_with_stored_ones_and_are_not_stored(make_project, db):
    project = make_project("", ":a :n 1 . :b :n 2 .", db)

    def dictionary():
        with project.reading() as reading:
            return reading.connection.execute(schema.term.select()).all()

    before = dictionary()
    binds = "BIND(?n + 1 AS ?m) BIND(IRI(CONCAT('urn:', STR(?m))) AS ?new)"
    query = f"SELECT ?y ?m ?new {{ ?x :n ?n {binds} OPTIONAL {{ ?y :n ?m }} }}"
    two, three = (Literal(text, XSD + "integer") for text in "23")
    assert set(result := project.query(query)) == {("http://ex.org/b", two, "urn:2"), (None, three, "urn:3")}
    assert {type(row[2]) for row in result} == {IRI}
    assert rows(project, "SELECT ?y { { SELECT (COUNT(*) AS ?m) { ?x :n ?n } } ?y :n ?m }") == ["b"]
    assert dictionary() == before


def test_literals_match_as_written_and_compare_by_value(make_project, db):
    project = make_project("", ':a :n 3 . :b :n "03"^^xsd:integer . :c :n 3.0e0 . :d :n 20 . :e :n "3" .', db)
    assert singles(project, "SELECT ?x { ?x :n 3 }") == {"a"}
    assert singles(project, "SELECT ?x { ?x :n ?n FILTER(?n = 3) }") == {"a", "b", "c"}
    assert rows(project, "SELECT ?n { ?x :n ?n } ORDER BY DESC(?n) ?x") == ["3", "20", "3", "03", "3.0e0"]


@pytest.mark.parametrize(
    "query",
    [
        "SELECT ?x { ?x :age ?a FILTER(?a > 5 && ?a != 7 || ?a IN (4, 'x')) }",
        "q(?x) <- age(?x, ?a), ?a > 5\nq(?x) <- knows(?x, ?y), ?x != ?y",
        "SELECT * { ?x a :Person OPTIONAL { ?x :age ?a FILTER(?a < xsd:integer('10')) } FILTER(!BOUND(?a)) }",
        "SELECT ?x (COUNT(DISTINCT ?y) AS ?n) { ?x ?p ?y } GROUP BY ?x HAVING (COUNT(*) > 1) ORDER BY DESC(?n) LIMIT 2",
        "SELECT ?x { ?x :age ?a MINUS { ?x a :Chef } FILTER NOT EXISTS { ?x :knows ?y } } ORDER BY ?a OFFSET 0",
        "SELECT * { ?s ?p ?o } ORDER BY ?p ?o LIMIT 3 OFFSET 1",
    ],
)
def test_the_database_does_it_all(make_project, db, query):
    result = (project := make_project(KITCHEN, STAFF, db)).query(query)
    with project.reading() as reading:
        fetched = [row for page in reading.fetch(result.sql.rpartition(";\n")[2]) for row in page]
    assert result.plan.startswith("In the database:\n") and len(fetched) == result.count() > 0


HOSTILE = ["'; DROP TABLE term; --", '"', "\\", "%s %(x)s :x ?", "$$", "<b>", "=1+1", "/* \n"]


def test_hostile_values_and_names_stay_text(make_project, db):
    quoted = [repr(text) if "'" not in text else f'"{text}"' for text in HOSTILE]
    project = make_project("", f"<urn:a';--> <urn:p';--> {', '.join(quoted)} .", db)
    for text, written in zip(HOSTILE, quoted, strict=True):
        condition = f"?drop >= {written} && ?drop <= {written} && ?s IN (<urn:a';-->)"
        query = f"SELECT ?drop {{ ?s <urn:p';--> ?drop FILTER({condition}) }}"
        result = project.query(query)
        assert (list(result), result.plan.startswith("In the database")) == ([(Literal(text),)], True)
        assert not any(word in result.sql for word in ("DROP", "drop", "--", "<b>", "urn:"))
        assert project.plan(query).database_plan


def test_matches_are_those_of_the_conjunctive_parts(kitchen):
    matches = kitchen.matches("SELECT ?x ?y { ?x :cooks ?y FILTER(?x != :d) }")
    assert (matches.genuine, matches.causes) == (2, {"anonymous answer on ?y": 1})
    assert kitchen.matches("SELECT * { ?c rdfs:subClassOf ?d }").count() == 0


def test_rows_that_may_differ_are_not_compared(kitchen):
    found = kitchen.compare("SELECT (RAND() AS ?r) {}")
    assert found.agree and "only the times" in found.verdict
