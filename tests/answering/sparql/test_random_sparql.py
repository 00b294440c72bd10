"""Random queries: SQL against the Python evaluator and Oxigraph, and certain answers against the chase."""

from collections import Counter
from itertools import product
from random import Random

import pyoxigraph as ox
import pytest

from tests.support.chase import THING, Chase
from tests.support.random_cases import CLASSES, PROPERTIES, functional, notation, random_case, reflexivity, turtle
from tests.support.random_sparql import INTEGERS, RELATIONS, VALUES, Queries, random_facts
from tests.support.sampling import share
from tests.support.texts import NS, STRATEGIES, turtle_text
from workbench.answering.sparql.program import Program
from workbench.formats.queries import parse, parse_query
from workbench.logic.ordinals import sort_key

AXIOMS = "SubClassOf(:A some(:p :B)) SubClassOf(:B some(:d2)) SubObjectPropertyOf(:q inv(:p))"


@pytest.fixture(autouse=True)
def algebra_always(monkeypatch):
    monkeypatch.setattr(parse, "as_union", lambda query: None)


def run(project, text, ground, leaves_only):
    """The rows, and whether the database did it all."""
    with project.reading() as reading:
        program = Program(reading, parse_query(text, reading.names, reading), "auto", ground, leaves_only=leaves_only)
        rows = [row for page in program.pages() for row in page]
        is_in_sql = program.plan.startswith("In the database")
    terms = program.decode({id_ for row in rows for id_ in row})
    return [tuple(map(terms.get, row)) for row in rows], is_in_sql


def test_sql_agrees_with_python(make_project, db):
    seen = Counter()
    for seed in share(db, range(7)):
        random = Random(f"{db == 'sqlite'}{seed}")
        values = random.sample(VALUES, 9)
        project = make_project(AXIOMS * (seed % 2), random_facts(random, values), db)
        for _ in range(50):
            (text, order), ground = Queries(random, values).query(), random.random() < 0.5
            (in_sql, is_whole), (in_python, _) = (run(project, text, ground, only) for only in (False, True))
            if order:  # which spelling of a value comes first is left open
                assert [[*map(sort_key, row)] for row in in_sql] == [[*map(sort_key, row)] for row in in_python], text
            else:
                assert Counter(in_sql) == Counter(in_python), text
            seen[is_whole and bool(in_sql)] += 1
    assert seen[True] > seen.total() / 4


def test_every_two_values_compare_and_sort_alike_in_sql_and_python(make_project, db):
    project = make_project("", f":a :d {', '.join(VALUES)}, :b, [] .", db)
    conditions = [f"?v {relation} ?w" for relation in RELATIONS]
    texts = [f"SELECT * {{ :a :d ?v, ?w FILTER({sign}({each})) }}" for each in conditions for sign in ("", "!")]
    texts += [f"SELECT * {{ :a :d ?v FILTER(!(?v {relation} {value})) }}" for value in VALUES for relation in "=<"]
    for text in texts:
        in_sql, is_whole = run(project, text, False, False)
        assert is_whole and set(in_sql) == set(run(project, text, False, True)[0]), text
    keys = [sort_key(value) for (value,) in project.query("SELECT ?v { :a :d ?v } ORDER BY ?v")]
    assert keys == sorted(keys) and len(keys) == len(VALUES) + 2


def test_ground_answers_agree_with_oxigraph(make_project):
    nonempty = 0
    for seed in range(6):
        random = Random(seed)
        facts = random_facts(random, INTEGERS * 2)
        project, store = make_project("", facts), ox.Store()
        store.load(turtle_text(facts), ox.RdfFormat.TURTLE)
        for _ in range(50):
            text = f"PREFIX : <{NS}> {Queries(random, INTEGERS, portable=True).query()[0]}"
            expected = Counter(tuple(term and term.value for term in row) for row in store.query(text))
            result = project.query(text, ground=True)
            names = [variable.value for variable in store.query(text).variables]
            rows = (dict(zip(result.variables, row, strict=True)) for row in result)
            assert Counter(tuple(row[name] and str(row[name]) for name in names) for row in rows) == expected, text
            nonempty += bool(expected)
    assert nonempty > 100


def triple(atom, predicate=None):
    name, *terms = (term if term[0] == "?" or term == THING else f":{term}" for term in atom)
    return f"{terms[0]} {predicate or name} {terms[1]} ." if terms[1:] else f"{terms[0]} a {predicate or name} ."


def certain(project, head, body):
    text = f"SELECT {' '.join(head)} {{ {body} }}" if head else f"ASK {{ {body} }}"
    results = [project.query(text, strategy) for strategy in STRATEGIES[:2]]
    first, second = ({tuple(map(notation, row)) for row in result} for result in results)
    assert first == second, text
    return first, results[0].complete, text


def test_existential_variables_keep_their_meaning_in_the_algebra(make_project):
    inexact = total = 0
    for seed in range(25):
        random = Random(seed)
        case = random_case(random, queries=4, extras=[reflexivity] * (seed % 4 == 0))
        chase, project = Chase(case.axioms, case.facts), make_project(functional(case.axioms), turtle(case.facts))
        for head, atoms in case.queries:
            head = list(dict.fromkeys(head))
            first, *rest = random.sample(atoms, len(atoms))
            others, expected = " ".join(map(triple, rest)), chase.answers(head, atoms)
            names = PROPERTIES if first[2:] else CLASSES
            by_name = {name: chase.answers(head, [(name, *first[1:]), *rest]) for name in names}
            exact = [
                (head, f"{{ {triple(first)} }} OPTIONAL {{ ?other :none ?more }} {{ {others} }}", expected),
                (
                    head,
                    f"{others} FILTER EXISTS {{}} {{ {triple(first)} }} UNION {{ {triple(('none', *first[1:]))} }}",
                    expected,
                ),
            ]
            if first[0] != THING:
                with_name = {(*row, name) for name, rows in by_name.items() for row in rows}
                types_too = " FILTER(?name != rdf:type)" * bool(first[2:])
                exact.append(([*head, "?name"], f"{triple(first, '?name')} {others}{types_too}", with_name))
            if rest and THING not in (first[0], rest[0][0]):
                with_names = {
                    (*row, one, other)
                    for one, other in product(names, PROPERTIES if rest[0][2:] else CLASSES)
                    for row in chase.answers(head, [(one, *first[1:]), (other, *rest[0][1:]), *rest[1:]])
                }
                both = f"{triple(first, '?name')} {triple(rest[0], '?other')} {' '.join(map(triple, rest[1:]))}"
                no_types = "FILTER(rdf:type NOT IN (?name, ?other))"
                exact.append(([*head, "?name", "?other"], f"{both} {no_types}", with_names))
            for columns, body, wanted in exact:
                found, complete, text = certain(project, columns, body)
                assert (found, complete) == (wanted, True), text
            # Where a variable has to be named, answers may be missing, but never in silence.
            awkward = [f"{others} {{ {triple(first)} }} UNION {{ FILTER(false) }}"]
            if first[2:]:
                awkward.append(f"{others} {triple(first, f':{first[0]}/:none?')}")
            for body in awkward:
                found, complete, text = certain(project, head, body)
                assert found == expected or (found < expected and not complete), text
                inexact += found != expected
                total += 1
    assert 0 < inexact < total


def test_what_follows_between_classes_and_properties_agrees_with_the_chase(make_project):
    declared = "".join(
        f"Declaration(Class(:{c})) Declaration(ObjectProperty(:{p})) " for c, p in zip(CLASSES, PROPERTIES, strict=True)
    )
    for seed in range(40):
        axioms = random_case(Random(seed), queries=0, negative=True, extras=[reflexivity] * (seed % 3 == 0)).axioms
        if not Chase(axioms, []).is_consistent():
            continue

        def follows(facts, atom, axioms=axioms):
            chase = Chase(axioms, facts)
            return not chase.is_consistent() or bool(chase.answers([], [atom]))

        tests = {
            "rdfs:subClassOf": (CLASSES, CLASSES, lambda c, d: follows([(c, "a")], (d, "a"))),
            "owl:disjointWith": (CLASSES, CLASSES, lambda c, d: follows([(c, "a"), (d, "a")], ("none", "a"))),
            "rdfs:subPropertyOf": (PROPERTIES, PROPERTIES, lambda p, q: follows([(p, "a", "b")], (q, "a", "b"))),
            "rdfs:domain": (PROPERTIES, CLASSES, lambda p, c: follows([(p, "a", "b")], (c, "a"))),
            "rdfs:range": (PROPERTIES, CLASSES, lambda p, c: follows([(p, "a", "b")], (c, "b"))),
        }
        project = make_project(declared + functional(axioms))
        for word, (subjects, objects, holds) in tests.items():
            found = {tuple(map(notation, row)) for row in project.query(f"SELECT * {{ ?s {word} ?o }}")}
            pairs = set(product(subjects, objects))
            assert found & pairs == {pair for pair in pairs if holds(*pair)}, (word, axioms)
