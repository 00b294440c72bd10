"""Seeded random SHIN knowledge bases, against the tableau on the whole ABox and against HermiT."""

from itertools import product

import pytest

from tests.support.hermit import are_consistent, needs_hermit
from tests.support.sampling import IS_THOROUGH
from tests.support.summary_cases import Direct, SummaryCase
from workbench import Project
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl


def asked(project, query, **options):
    result = project.query(query, "summary", **options)
    assert result.complete, (query, result.caveats)
    rows = list(result)
    horn = set(project.query(query, **options))
    assert list(result.new) == [index for index, row in enumerate(rows) if row not in horn], query
    return rows


def facts_of(project, case):
    """None if it is inconsistent."""
    if not project.check(strategy="summary").consistent:
        return None
    queries = {each.iri: f"SELECT * {{ ?x a <{each.iri}> }}" for each in case.classes}
    queries |= {each.iri: f"SELECT ?x ?y {{ ?x <{each.iri}> ?y }}" for each in case.properties}
    facts = [(name, *row) for name, query in queries.items() for row in asked(project, query, ground=True)]
    assert len(facts) == len(set(facts))
    return set(facts)


def check_join(project, case, facts):
    """The other atoms prune the candidates of each."""
    random, terms = case.random, ["?x", "?y", "?z", case.random.choice(case.individuals)]
    atoms = [(random.choice(case.properties).iri, "?x", random.choice(terms))]
    atoms += [(random.choice(case.properties).iri, *random.choices(terms, k=2))] * random.randint(0, 1)
    atoms += [(random.choice(case.classes).iri, random.choice(atoms[-1][1:])) for _ in range(random.randint(1, 2))]
    variables = sorted({term for atom in atoms for term in atom[1:] if term[0] == "?"})
    body = ", ".join(f"<{name}>({', '.join(t if t[0] == '?' else f'<{t}>' for t in own)})" for name, *own in atoms)
    expected = [
        row
        for row in product(sorted(case.individuals), repeat=len(variables))
        if all(tuple(dict(zip(variables, row, strict=True)).get(t, t) for t in atom) in facts for atom in atoms)
    ]
    assert sorted(asked(project, f"q({', '.join(variables)}) <- {body}")) == expected, body


def check_tree(project, case, direct):
    random = case.random
    (r, s), (first, second) = random.choices(case.properties, k=2), random.choices(case.classes, k=2)
    some, both = owl.ObjectSomeValuesFrom, owl.ObjectIntersectionOf
    pattern, concept = random.choice(
        [
            (f"?x <{r.iri}> ?y . ?y a <{first.iri}>", some(r, first)),
            (
                f"?y <{r.iri}> ?x ; <{s.iri}> ?z ; a <{second.iri}> . ?z a <{first.iri}>",
                some(owl.ObjectInverseOf(r), both((second, some(s, first)))),
            ),
            (
                f"{{ ?x a <{first.iri}> }} UNION {{ ?x <{r.iri}> [ a <{second.iri}> ] }}",
                owl.ObjectUnionOf((first, some(r, second))),
            ),
        ]
    )
    denied = owl.ObjectComplementOf(concept)
    expected = [(each,) for each in sorted(case.individuals) if direct.refutes([ax.ClassAssertion(denied, each)])]
    query = f"SELECT ?x {{ {pattern} }}{random.choice(['', ' ORDER BY ?x'])}"
    assert sorted(asked(project, query)) == expected, query


def stated_in(grounds):
    told = [
        ax.ObjectPropertyAssertion(owl.ObjectProperty(fact.predicate), *fact.terms)
        if fact.terms[1:]
        else ax.ClassAssertion(owl.Class(fact.predicate), *fact.terms)
        for fact in grounds.facts
    ]
    return [*told, *(each.axiom for each in grounds.axioms)]


def check_explanation(project, case, facts):
    """What it lists is enough."""
    for name in sorted({fact[0] for fact in facts}):
        is_class = any(each.iri == name for each in case.classes)
        query = f"q(?x) <- <{name}>(?x)" if is_class else f"q(?x, ?y) <- <{name}>(?x, ?y)"
        if (result := project.query(query, "summary")).new:
            (row,) = result.pick(result.new[-1:])
            (found,) = project.why(query, row, strategy="summary").justifications
            assert Direct(stated_in(found)).refutes(dict(case.denials())[name, *row]), found
            return


def check_case(seed, folder, db="sqlite"):
    case = SummaryCase(seed)
    direct = Direct(case.axioms)
    expected = {fact for fact, denial in case.denials() if direct.refutes(denial)} if direct.is_consistent else None
    with Project.temporary(case.write(folder / f"{seed}.ofn"), db=db) as project:
        project.unique_names = False
        facts = facts_of(project, case)
        assert facts == expected
        if facts is None:
            assert not Direct(stated_in(project.summary().conflict)).is_consistent
        else:
            check_join(project, case, facts)
            check_tree(project, case, direct)
            check_explanation(project, case, facts)
    return facts


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(600 if IS_THOROUGH else 6))
def test_the_answers_are_those_of_the_whole_abox(tmp_path, db, seed):
    check_case(seed, tmp_path, db)


def check_against_hermit(seeds, folder):
    """Returns how many facts it has judged. It gets the new ones, and as many that are said not to follow."""
    knowledge_bases, verdicts = [], []
    for case in map(SummaryCase, seeds):
        with Project.temporary(case.write(folder / "case.ofn")) as project:
            project.unique_names = False
            facts = facts_of(project, case)
            horn = {(fact.predicate, *fact.terms) for fact in project.facts()} if facts else set()
        knowledge_bases.append(case.axioms)
        verdicts.append(facts is not None)
        denials = {} if facts is None else dict(case.denials())
        new, absent = (
            [each for each in denials if each in facts - horn],
            [each for each in denials if each not in facts],
        )
        for fact in (*new[:8], *case.random.sample(absent, min(8, len(absent)))):
            knowledge_bases.append([*case.axioms, *denials[fact]])
            verdicts.append(fact not in facts)
    judged = [pair for pair in zip(are_consistent(knowledge_bases), verdicts, strict=True) if pair[0] is not None]
    assert [theirs for theirs, _ in judged] == [ours for _, ours in judged]
    return len(judged)


@needs_hermit
def test_hermit_agrees(tmp_path):
    assert check_against_hermit(range(1_000, 1_300 if IS_THOROUGH else 1_005), tmp_path) > 25
