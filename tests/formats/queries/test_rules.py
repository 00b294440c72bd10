import pytest

from workbench.formats.queries.limits import MAX_ATOMS, MAX_BRANCHES, MAX_CHARACTERS, MAX_COLUMNS, MAX_TOKENS


@pytest.mark.parametrize(
    ("text", "branches"),
    [
        ("q(?x) <- A(?x), p(?x, physics)", ["?x <- A(?x) p(?x,physics)"]),
        ("q(?x):-A(?x)∧p(?x,?y).", ["?x <- A(?x) p(?x,?y)"]),
        ("Q(?0) ← Student(?0), age(?0, 21)", ["?0 <- Student(?0) age(?0,21)"]),
        ("q1(x, y) <- advisor(x, y), p(y, :physics)", ["?x ?y <- advisor(?x,?y) p(?y,physics)"]),
        ("q(x)<-p(x,<http://ex.org/s1>)", ["?x <- p(?x,s1)"]),
        ("q() <- A(x)", ["<- A(?x)"]),
        ("q <- A(:s1)", ["<- A(s1)"]),
        ("q:-A(x)", ["<- A(?x)"]),
        ("q(x) <- A(x), A(x), :A(x)", ["?x <- A(?x)"]),
        ("q(x) <- A(x)\nq(y) <- B(y)", ["?x <- A(?x)", "?y <- B(?y)"]),
        ("q(x) <- A(x).q(?y) <- p(?y, s1).\n", ["?x <- A(?x)", "?y <- p(?y,s1)"]),
        ("# why\rq(x) <-\r  A(x) # one\r  , B(\rx)\rq(x) <- B(x)", ["?x <- A(?x) B(?x)", "?x <- B(?x)"]),
        ("q(x) <- p(x, _), p(_, _:b1), A(_:b1)", ["?x <- p(?x,_:b2) p(_:b3,_:b1) A(_:b1)"]),
        ("q(x) <- p⁻(x, y), r^-(x, y), :p⁻(y, y)", ["?x <- p(?y,?x) r(?y,?x) p(?y,?y)"]),
        (
            "q(x) <- Étudiant(x), छात्र(x), 3D-Printer(x), v1.2(x)",
            ["?x <- Étudiant(?x) छात्र(?x) 3D-Printer(?x) v1.2(?x)"],
        ),
        ("q(?x) <- E\u0301tudiant(?x), p(?x, Zoe\u0308)", ["?x <- Étudiant(?x) p(?x,Zoë)"]),
        ("q(x) <- 'graduate student'(x), 'part of'(x, y), partOf(y, x)", ["?x <- C_01(?x) P_01(?x,?y) P_01(?y,?x)"]),
        ("q(x) <- Far(x), o:Twin(x), label(x, y)", ["?x <- o:Far(?x) o:Twin(?x) rdfs:label(?x,?y)"]),
        ("PREFIX : <http://other.org/>\nq(x) <- :Far(x), A(x)", ["?x <- o:Far(?x) A(?x)"]),
        ("q(?x) <- rdf:type(?x, Student), owl:NamedIndividual(?x)", ["?x <- Student(?x) owl:Thing(?x)"]),
        ("select(?x) <- Order(?x)", ["?x <- Order(?x)"]),
        ("prefix(x) <- A(x)", ["?x <- A(?x)"]),
        ("ask <- A(x)", ["<- A(?x)"]),
        ("\ufeffq(x)\u00a0<- p(x, :42)", ["?x <- p(?x,:42)"]),
        ("q(x) <- name(x, true), name(x, 'a'@EN)", ['?x <- name(?x,"true"^^xsd:boolean) name(?x,"a"@en)']),
    ],
)
def test_reads(parse, text, branches):
    assert parse.branches(text) == branches
    assert parse(text).warnings == ()


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("q(b, a) <- p(a, b)\nq(x, y) <- r(x, y)", ("b", "a")),
        ("q <- A(x)", ()),
        ("q(x, x, x_2, x) <- p(x, x_2)", ("x", "x_3", "x_2", "x_4")),
        ("q(first-name) <- name(x, first-name)", ("first_name",)),
    ],
)
def test_columns_are_distinct_variable_names_from_the_first_rule(parse, text, columns):
    assert parse(text).columns == columns


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("▶", "Expected the head of a rule, but the query ends here"),
        ("A(x)▶", 'Expected "<-"'),
        ("q(x) <-▶", "Expected an atom"),
        ("q(x) <- A(x)\r\n  ▶B(x)", 'Expected "," or the end of the rule'),
        ("q(x) <- A(x) ▶q(x) <- B(x)", 'Expected ","'),
        ("q(x) <- A(x),\n▶q(x) <- B(x)", "the one before it is not finished"),
        ("q(x) <- A(x)\n▶r(x) <- B(x)", "head is r/1, but the first one's is q/1"),
        ("q(x) <- A(x)\n▶q(x, y) <- p(x, y)", "q/2"),
        ("q(x, ▶y) <- A(x)", "y is in the head, but not in the body"),
        ("q(▶x) <- A(?x)", "write ?x"),
        ("q(?x, ▶:s1) <- A(?x)", "only variables"),
        ("q(▶_:b) <- A(_:b)", "anonymous"),
        ("q(x) <- p(x, ▶physics)", "Write :physics for the individual, or ?physics"),
        ("q(x) <- ▶p(x, y, z)", "3 arguments"),
        ("q(x) <- ▶A⁻(x)", "Only a property has an inverse"),
        ("q(?x) <- age(?x, ?a), ▶?b > 5", "?b is compared, but is in no atom"),
        ("q(?x) <- age(?x, ?a), ?a ▶+ 1 > 5", "Arithmetic in a rule is not supported"),
        ("q(x) <- age(x, a ▶< 5)", "A comparison stands beside the atoms"),
        ("q(x) <- A(x), ▶not B(x)", "Negation"),
        ("q(x) <- A(x), ▶not(B(x))", "Negation"),
        ("q(x) <- A(x), ▶¬B(x)", "Negation"),
        ("q(x) <- A(x)▶; B(x)", "Disjunction"),
        ("q(▶count(x)) <- A(x)", 'The function or aggregate "count"'),
        ("q(x) <- ▶owl:onProperty(x, y)", "Querying owl:onProperty is not supported"),
        ("q(x) <- p(x, ▶http://ex.org/s1)", "between < and >"),
        ("q(x) <- name(x, ▶“Ann”)", "straight quotes"),
        ('q(x) <- name(x, ▶"Ann)', "never closed"),
        ("q(x) <- A(x▶\0)", "U+0000"),
    ],
)
def test_refuses(parse, marked, words):
    parse.refuses(marked, words)


def test_a_union_that_looks_recursive_is_pointed_out(parse):
    (warning,) = parse("p(x, y) <- r(x, y)\np(x, y) <- p(x, z), r(z, y)").warnings
    assert "not recursive" in warning


def test_limits(parse):
    rules = "q(x) <- A(x)\n" * MAX_BRANCHES
    atoms = "q(x) <- " + ", ".join(f"p(x, y{number})" for number in range(MAX_ATOMS))
    assert len(parse(rules).branches) == MAX_BRANCHES
    assert len(parse(atoms).branches[0].atoms) == MAX_ATOMS
    parse.refuses(rules + "▶q(x) <- B(x)", "limit of 1,000 rules")
    parse.refuses(atoms + ", ▶A(x)", "limit of 1,000 atoms")
    parse.refuses(" " * MAX_CHARACTERS + "▶q", "limit of 1,000,000 characters")
    parse.refuses("(" * MAX_TOKENS + "▶((", "limit of 200,000 tokens")
    parse.refuses("▶q(" + "x, " * MAX_COLUMNS + "x) <- A(x)", "limit of 1,000 answer variables")
