"""ABox dependencies, with the researchers of the slides."""

from random import Random

import pytest

from tests.support.random_cases import functional, random_case, rule
from tests.support.random_mappings import random_assertions, random_rows
from tests.support.sources import SourceDatabase
from tests.support.texts import singles

MANAGERS = "SubClassOf(:Manager :Researcher)"
RESEARCHERS = "q(?x) <- Researcher(?x)"
TWO_TABLES = (":pers{SSN} a :Researcher", "SELECT SSN FROM ResT"), (":pers{SSN} a :Manager", "SELECT SSN FROM ManT")


def two_tables(key="REFERENCES ResT (SSN)", managers="('2')"):
    return f"""CREATE TABLE ResT (SSN TEXT PRIMARY KEY); CREATE TABLE ManT (SSN TEXT {key});
        INSERT INTO ResT VALUES ('1'), ('2'); INSERT INTO ManT VALUES {managers};"""


def test_a_foreign_key_gives_a_dependency_that_shrinks_the_rewriting(mapped, db, tmp_path):
    project = mapped(SourceDatabase(db, tmp_path, two_tables()), MANAGERS, TWO_TABLES)
    found = project.dependencies()
    assert (found.inclusions, found.redundant_axioms) == (["Manager ⊑ Researcher"], ["Manager SubClassOf Researcher"])
    rewriting = project.rewrite(RESEARCHERS)
    assert (rewriting.rules, rewriting.dependencies) == ([RESEARCHERS], ["Manager ⊑ Researcher"])
    assert project.rewrite(RESEARCHERS, raw=True).size == 2
    assert "mant" not in project.query(RESEARCHERS).sql.lower()


def test_a_contained_query_gives_one(mapped, db, tmp_path):
    database = SourceDatabase(db, tmp_path, "CREATE TABLE ResT (SSN TEXT, Level BOOLEAN)")
    managers = (":pers{SSN} a :Manager", "SELECT SSN FROM ResT WHERE Level = 'true'")
    project = mapped(database, f"{MANAGERS} SubClassOf(:Researcher :Manager)", [TWO_TABLES[0], managers])
    assert project.dependencies().inclusions == ["Manager ⊑ Researcher"]


def test_the_mappings_can_be_made_to_give_them_all(mapped, db, tmp_path):
    script = "CREATE TABLE ResT (SSN TEXT, Type VARCHAR(1)); INSERT INTO ResT VALUES ('1', 'p'), ('2', 'm'), ('3', 'r')"
    kinds = {"PrinInv": "Type='p'", "Coordinator": "Type='c'", "Manager": "Type='m' OR Type='p' OR Type='c'"}
    assertions = [(f":pers{{SSN}} a :{name}", f"SELECT SSN FROM ResT WHERE {test}") for name, test in kinds.items()]
    axioms = f"{MANAGERS} SubClassOf(:PrinInv :Manager) SubClassOf(:Coordinator :Manager)"
    project = mapped(SourceDatabase(db, tmp_path, script), axioms, [TWO_TABLES[0], *assertions])
    found = project.dependencies()
    assert found.inclusions == ["Coordinator ⊑ Manager", "Manager ⊑ Researcher", "PrinInv ⊑ Manager"]
    assert len(found.redundant_axioms) == 3
    assert (project.rewrite(RESEARCHERS, raw=True).size, project.rewrite(RESEARCHERS).size) == (4, 1)
    assert singles(project, "q(?x) <- Manager(?x)", ["auto", "perfectref"]) == {"pers1", "pers2"}


@pytest.mark.parametrize("doubt", ["no key", "SQLite does not enforce it", "not validated", "a stored fact"])
def test_there_is_none_unless_it_is_sure(doubt, mapped, request, tmp_path):
    db = request.getfixturevalue("postgres_url") if doubt == "not validated" else "sqlite"
    script = {
        "no key": two_tables("", "('9')"),
        "SQLite does not enforce it": two_tables(managers="('9')"),
        "not validated": two_tables("", "('9')") + "ALTER TABLE ManT ADD FOREIGN KEY (SSN) REFERENCES ResT NOT VALID",
        "a stored fact": two_tables(),
    }[doubt]
    facts = ":pers9 a :Manager ." * (doubt == "a stored fact")
    project = mapped(SourceDatabase(db, tmp_path, script), MANAGERS, TWO_TABLES, facts)
    assert project.dependencies().inclusions == []
    assert singles(project, RESEARCHERS, ["auto"]) == {"pers1", "pers2", "pers9"}


def test_an_axiom_that_a_witness_needs_is_not_redundant(mapped, tmp_path):
    axioms = f"{MANAGERS} SubClassOf(:Project some(:ledBy :Manager))"
    found = mapped(SourceDatabase("sqlite", tmp_path, two_tables()), axioms, TWO_TABLES).dependencies()
    assert (found.inclusions, found.redundant_axioms) == (["Manager ⊑ Researcher"], [])


def test_without_the_redundant_axioms_the_answers_are_the_same(mapped, tmp_path):
    dropped = 0
    for random in map(Random, range(60)):
        case, database = random_case(random, queries=8), SourceDatabase("sqlite", tmp_path, random_rows(random))
        general = [(f":{{id}} a :{random.choice('ABC')}", "SELECT id FROM staff")]
        project = mapped(database, functional(case.axioms), random_assertions(random)[:4] + general)
        if redundant := project.dependencies().redundant_axioms:
            queries = [*(rule(*query) for query in case.queries), *(f"q(?x) <- :{name}(?x)" for name in "ABC")]
            before = [set(project.query(text)) for text in queries]
            project.edit(remove=redundant)
            assert [set(project.query(text)) for text in queries] == before, redundant
            if (dropped := dropped + 1) == 3:
                return
    pytest.fail("too few cases had a redundant axiom")
