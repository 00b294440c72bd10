"""Random walks of edits. After each, the store holds what a full completion of a copy gives."""

import re
from collections import Counter
from random import Random

import pytest
from sqlalchemy import select

from tests.support import random_horn
from tests.support.random_cases import constraints, functional, random_case, reflexivity, rule, turtle, values
from tests.support.sampling import IS_THOROUGH, share
from tests.support.texts import ontology_text, turtle_text
from workbench import Project
from workbench.answering import engine
from workbench.store import dictionary, reanchoring, schema, told, update
from workbench.store.databases import Database
from workbench.store.dictionary import terms_of_ids
from workbench.store.layout import Layout
from workbench.store.tested_values import passed, undecided

EXTRAS = [(), (reflexivity,), (values,), (values, constraints), (reflexivity, constraints)]
ODD_FACTS = [':a rdfs:label "a" .', ":c rdfs:seeAlso :z .", ':b :p "stray" .', "_:n :q :a .", ":a :A :b ."]


def contents(project):
    """All that is stored, by names in place of ids."""
    with project.reading() as reading:
        connection, model = reading.connection, reading.model
        terms = terms_of_ids(connection, list(connection.scalars(select(schema.term.c.id))))
        names = terms | model.anonymous.witnesses

        def rows(*columns, where=()):
            return Counter(
                tuple(names[id_] for id_ in row) for row in connection.execute(select(*columns).where(*where))
            )

        found = {}
        for key, extent in model.extents.items():
            scan = extent.scan("m")
            found[key] = extent.told, extent.given, extent.size, rows(*scan.terms, where=scan.conditions)
        types = {type_.id: frozenset(type_.concepts) for type_ in model.told_types()}
        found["types"] = Counter(types.values())
        found["individuals"] = {
            terms[id_]: types[type_] for id_, type_ in connection.execute(select(schema.individual))
        }
        found |= {table.name: rows(*table.c) for table in (schema.anchor, passed, undecided)}
        found["rows"] = sum(len(connection.execute(select(*s.terms)).all()) for _, s in model.scans())
        return found, set(model.roots.values()), model.individuals, reading.consistent, reading.state.breaches


def statement(fact):
    return rule([], [fact]).partition("<- ")[2]


def dl_lite(random, seed):
    """Axioms, facts, and what writes the axioms."""
    cases = [random_case(random, 0, negative=seed % 3 == 0, extras=EXTRAS[seed % len(EXTRAS)]) for _ in range(3)]
    axioms = list(dict.fromkeys(axiom for case in cases[:2] for axiom in case.axioms))
    return axioms, list(dict.fromkeys(fact for case in cases for fact in case.facts)), functional


def horn(random, seed):
    features = [["transitive"], ["chain", "inverse"], ["data", "value"], ["same"], ["functional", "key"]][seed % 5]
    case = random_horn.RandomHorn(seed, features, among=random_horn.MIXED)
    return case.axioms, list(dict.fromkeys(case.fact() for _ in range(24))), random_horn.functional


def walk(seed, db, folder, steps, kind=dl_lite):
    axioms, facts, functional = kind(random := Random(seed), seed)
    lines = [turtle([fact]) for fact in facts] + ODD_FACTS[: 4 if kind is horn else None]
    facts = [fact for fact in facts if ":" not in fact[0]]  # owl:sameAs comes and goes with its file
    used = set(random.sample(range(len(axioms)), len(axioms) * 2 // 3))
    declared = "".join(f"Declaration(Class(:{c}))" for c in "ABC") + "".join(
        f"Declaration(ObjectProperty(:{p}))" for p in "pqr"
    )
    (folder / "o.ofn").write_text(ontology_text(declared), encoding="utf-8")
    with Project.create(folder / f"p{seed}", folder / "o.ofn", db) as project:

        def write_ontology():
            text = declared + functional([axioms[index] for index in sorted(used)])
            project.ontology_file.write_text(ontology_text(text), encoding="utf-8")

        def import_(name):
            (file := folder / name).write_text(turtle_text("\n".join(random.choices(lines, k=random.randint(1, 6)))))
            project.import_files(file)

        def change_axiom():
            used.symmetric_difference_update([random.randrange(len(axioms))])
            write_ontology()

        def remove_source():
            project.remove_sources([source.name for source in project.sources()][-1:])

        def add_fact():
            project.edit_facts(add=map(statement, random.choices(facts, k=2)) if facts else ())

        def delete_fact():
            present = sorted(
                fact.text
                for fact in project.facts(which="told")
                if not re.search("_:|stray|sameAs|different", fact.text)
            )
            project.edit_facts(delete=random.sample(present, min(1, len(present))))

        def switch_names():
            project.unique_names = not project.unique_names

        write_ontology()
        import_("first.ttl")
        moves = [change_axiom, change_axiom, add_fact, delete_fact, remove_source]
        moves += [lambda: import_("first.ttl"), lambda: import_("second.ttl")]
        if kind is horn:  # facts enough for the rules to fire, and to conclude one fact in two ways
            project.edit_facts(add=map(statement, facts[:12]))
            moves += [add_fact, delete_fact, delete_fact, switch_names]
        try:
            for step in range(steps):
                for move in random.choices(moves, k=random.choice([1, 1, 2])):
                    move()
                found = contents(project)
                # Another store of the same project has to read the files, and to complete them whole.
                with Project.open(project.directory, f"sqlite:///{folder / f'{seed}-{step}.sqlite'}") as afresh:
                    afresh.unique_names = project.unique_names
                    assert found == contents(afresh), (seed, step)
        finally:
            project._backing.discard()


@pytest.fixture
def calls(monkeypatch):
    """How often each way of completing was taken."""
    counts = Counter()
    for name in ("complete", "revise", "update"):
        own = getattr(engine, name)
        monkeypatch.setattr(engine, name, lambda *given, own=own, name=name: counts.update([name]) or own(*given))
    return counts


@pytest.mark.parametrize("is_large", [False, True], ids=["small", "as if large"])
def test_any_edits_leave_what_a_full_completion_gives(db, tmp_path, monkeypatch, calls, is_large):
    if is_large:  # own tables, staged terms, and sources that are compared in SQL
        monkeypatch.setattr(Database, "layout", Layout(min_rows=3, max_tables=4))
        monkeypatch.setattr(told, "_FACTS_PER_BATCH", 3)
        monkeypatch.setattr(dictionary, "_MAX_PRELOADED", 0)
        monkeypatch.setattr(update, "_MIN_CHANGES", 4)
    seeds = share(db, range(3 + is_large, 200 if IS_THOROUGH else 13, 2))
    for seed in seeds:
        walk(seed, db, tmp_path, steps=8)
    assert calls["revise"] >= len(seeds) and calls["update"] >= len(seeds)


def test_so_do_edits_under_horn_rules_and_equality(db, tmp_path, monkeypatch):
    followed, follow = Counter(), update.follow

    def counting(draft, changes, limit):
        found = follow(draft, changes, limit)
        if found is not None and draft.facts is schema.GIVEN:
            followed.update(count > 0 for fact, count in found.items() if fact not in changes)
        return found

    monkeypatch.setattr(update, "follow", counting)
    for seed in share(db, range(100 if IS_THOROUGH else 5)):
        walk(seed, db, tmp_path, 4, horn)
    assert db != "sqlite" or (followed[True] and followed[False])  # conclusions came and went in place


def test_the_walks_notice_a_neighbour_that_is_forgotten(make_project, monkeypatch):
    def after_an_edit():
        project = make_project("SubClassOf(:A some(:r :B))", ":a a :A ; :r :b .")
        project.edit_facts(add=["B(b)"])
        return contents(project)

    right = contents(make_project("SubClassOf(:A some(:r :B))", ":a a :A ; :r :b . :b a :B ."))
    assert after_an_edit() == right
    monkeypatch.setattr(reanchoring, "_neighbours", lambda *_: set())
    assert after_an_edit() != right


def test_a_small_change_never_completes_afresh_and_a_growing_predicate_gets_a_table(db, tmp_path, calls):
    with Project.temporary(example="students", db=db) as project:
        calls.clear()
        (file := tmp_path / "takesCourse.csv").write_text(
            "subject,object\n" + "".join(f"s{n},c{n % 7}\n" for n in range(300))
        )
        project.import_files(file)
        project.edit(add=["takesCourse SubPropertyOf attends"])
        assert project.query("q(?x) <- attends(?x, c3)").count() == 43
        with project.reading() as reading:
            (extent,) = [each for (iri, _), each in reading.model.extents.items() if iri.endswith("takesCourse")]
        assert extent.has_own_table and extent.subjects >= 300 and extent.objects < 20
        assert calls == {"update": 1, "revise": 1}
