"""A query that finds nothing because of how the data is written says so."""

FACTS = """
:a :age 21 ; :height 1.50 ; :born "2001-03-04"^^xsd:date ; :seen "2020-01-01T10:00:00"^^xsd:dateTime ; :knows :b ;
   :code "7", "8"@en ; rdfs:label "Rome"@en .
:b :age 30.0 ; :code 7 ; :knows :a, [] .
"""
SLIPS = {
    'SELECT ?x { ?x rdfs:label "Rome" }': 'Did you mean "Rome"@en?',
    'q(?x) <- age(?x, "21")': "Did you mean 21?",
    'SELECT ?x { ?x :born "2001-03-04" } LIMIT 1': 'Did you mean "2001-03-04"^^xsd:date?',
    "SELECT ?x { ?x :height 1.5 }": 'Did you mean "1.50"^^xsd:decimal?',
    'SELECT ?x { ?x :knows "b" }': "Did you mean :b?",
    "SELECT ?x { ?x :knows ?y FILTER(?x < ?y) }": "write STR(?x) < STR(?y)",
    "SELECT ?x { ?x :born ?b ; :seen ?s FILTER(?b < ?s) }": "?s has none of that kind",
    "SELECT ?x { ?x :born ?b FILTER(?b < 2020-01-01) }": 'write "2020-01-01"^^xsd:date',
    'SELECT ?x { ?x :born ?b FILTER(?b < "2020-1-1"^^xsd:date) }': "is not a valid xsd:date",
    "SELECT ?x { ?x :born ?b FILTER(?b + 1 > 0) }": "+ takes a number, and ?b never is",
    "SELECT ?x { ?x :age ?a FILTER(NOW() - ?a > 0) }": "has no value for NOW()",
    "SELECT ?x { ?x :code ?c FILTER(YEAR(?c) = 7) }": "YEAR takes a date",
    "SELECT ?x { ?x :born ?b } GROUP BY ?x HAVING (AVG(?b) > 0)": "AVG takes a number",
    'SELECT ?x { ?x :age ?a FILTER(?a IN ("21")) }': 'cannot be compared with "21"',
    'SELECT ?x { ?x :age ?a FILTER(?x = "a") }': "?x is an individual",
    "SELECT ?x { ?x :knows ?y FILTER(?y = :B) }": "B is not in the data",
}
SOUND = [
    'SELECT ?x { ?x :code "7" }',
    "SELECT ?x { ?x :age 7 }",
    "SELECT ?x { ?x :age ?a ; :height ?h FILTER(?h < ?a && ?a * 2 > -?h) }",
    "SELECT ?x { ?x :age ?a . ?y :code ?c FILTER(?c < ?a || ?a = ?c || ?c = ?a) }",
    "SELECT ?x { ?x :knows ?y . ?z :knows ?w FILTER(?y != ?x && ?y = ?w && ?y IN (:a, :b)) }",
    "SELECT ?k { ?x :born ?b BIND(IF(YEAR(?b) > 2000, :Young, :Old) AS ?k) FILTER(?k = :Young) }",
]


def test_each_slip_gets_one_warning_and_a_sound_query_none(make_project, db):
    project = make_project("", FACTS, db)
    for query, warning in SLIPS.items():
        result = project.query(query)
        assert (result.count(), [warning in each for each in result.warnings]) == (0, [True]), (query, result.warnings)
    for query in SOUND:
        assert project.query(query).warnings == [], query
