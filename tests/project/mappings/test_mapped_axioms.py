"""Mappings that yield axioms and class names."""

import pytest

from tests.support.texts import answers
from workbench import InconsistentError, InputError, Project, UnfinishedError

AUTO = ["auto"]
TYPES = "CREATE TABLE t (id TEXT, kind TEXT); INSERT INTO t VALUES ('a', 'Van'), ('b', 'Bus')"
INSTANCES = (":{id} a :{kind}", "SELECT * FROM t")
INCLUSIONS = (":{kind} rdfs:subClassOf :Car", "SELECT kind FROM t")


def rows(project, query):
    assert project.query(query).complete
    return {" ".join(row) for row in answers(project, query, AUTO)}


def test_the_cars_of_the_slides(mode):
    with Project.temporary(example="cars") as project:
        (info,), before = project.mappings(), project.ontology_file.read_bytes()
        project.add_mapping(info.file, info.source_db, materialise=mode == "materialised")
        cars = {"AB111 Coupé", "BP666 Coupé", "AF333 SUV", "BR444 SUV", "AC222 Estate", "BN555 Sedan"}
        assert rows(project, "cars-with-types") == cars
        assert rows(project, "classes-of-AB111") == {"Coupé", "Car", "Vehicle"}
        assert rows(project, "SELECT ?c { ?c owl:disjointWith :SUV ; a :TypeOfCar }") == {"Coupé", "Estate", "Sedan"}
        (justification,) = project.why("q(?x) <- Vehicle(?x)", "AB111").justifications
        assert "by Coupé SubClassOf Car  (cars.obda, line 7)" in str(justification)
        assert [str(fact) for fact in justification.facts] == ["Coupé(AB111)  (cars.obda, line 11)"]
        assert project.check_mapping(info.name) == []
        project.edit_facts(add="SUV(AB111)")
        with pytest.raises(InconsistentError):
            project.query("classes-of-AB111")
        assert project.ontology_file.read_bytes() == before


@pytest.mark.sampled
def test_axioms_and_names_follow_the_source(mapped, mode, db):
    project, source, _ = mapped(TYPES, INSTANCES, INCLUSIONS, mode=mode, db=db)
    assert rows(project, "q(?x) <- Car(?x)") == {"a", "b"}
    with pytest.raises(InputError, match="Cab"):
        project.query("q(?x) <- Cab(?x)")
    source.run("INSERT INTO t VALUES ('c', 'Cab'); DELETE FROM t WHERE id = 'a'")
    project.refresh()
    assert (rows(project, "q(?x) <- Car(?x)"), rows(project, "q(?x) <- Cab(?x)")) == ({"b", "c"}, {"c"})
    assert not project.explain("Bus SubClassOf Cab").holds
    project.edit_facts(add="Cab(d)")
    project.remove_sources("m.obda")
    assert not project.query("ASK { :d a :Car }")


def test_each_kind_of_axiom(mapped, mode):
    targets = [
        ":{a} rdfs:subPropertyOf :linked ; rdfs:domain :From ; rdfs:range :To ; owl:inverseOf :back",
        ":size rdfs:subPropertyOf :measure . :linked a owl:SymmetricProperty . :From owl:equivalentClass :Start",
        ":To rdfs:subClassOf _:r{a} . _:r{a} a owl:Restriction ; owl:onProperty :has ; owl:someValuesFrom :Part",
        ":x :{a} :y ; :size 3",
    ]
    script = "CREATE TABLE t (a TEXT); INSERT INTO t VALUES ('to')"
    project = mapped(script, *((target, "SELECT a FROM t") for target in targets), mode=mode).project
    query = "q(?x, ?y, ?n) <- Start(?x), back(?y, ?x), linked(?y, ?x), measure(?x, ?n), has(?y, ?z), Part(?z)"
    assert rows(project, query) == {"x y 3"}
    assert project.check().warnings == []


def test_an_axiom_that_cannot_be_used_is_a_caveat(mapped, mode):
    project = mapped(TYPES, (":{id} a :{kind} . :{kind} owl:complementOf :Car", "SELECT * FROM t"), mode=mode).project
    assert "ObjectComplementOf" in "".join(project.query("q(?x) <- Car(?x)").caveats)


def test_an_axiom_may_be_a_horn_rule(mapped, mode):
    target = ":{id} :in :{kind} . :{kind} :in :x . :in a owl:TransitiveProperty"
    project = mapped(TYPES, (target, "SELECT * FROM t"), mode=mode).project
    assert rows(project, "q(?x) <- in(?x, x)") == {"a", "b", "Van", "Bus"}


def test_an_axiom_whose_predicate_is_a_value_is_a_caveat(mapped, mode):
    inclusion = ":{kind} <{p}> :Car", "SELECT kind, 'http://www.w3.org/2000/01/rdf-schema#subClassOf' AS p FROM t"
    project = mapped(TYPES, INSTANCES, inclusion, axioms="Declaration(Class(:Car))", mode=mode).project
    assert "rdfs:subClassOf" in "".join(project.query("q(?x) <- Car(?x)").caveats)


def test_axioms_that_cannot_be_read_are_a_caveat_or_an_error(mapped, tmp_path):
    inclusions = INCLUSIONS[0], "SELECT kind FROM kinds"
    script = f"{TYPES}; CREATE TABLE kinds AS SELECT kind FROM t"
    project, source, _ = mapped(script, INSTANCES, inclusions, mode="virtual")
    aside = source.file.rename(tmp_path / "aside")
    with pytest.raises(UnfinishedError, match="cannot be read"):
        project.query("q(?x) <- Car(?x)")
    aside.rename(source.file)
    assert rows(project, "q(?x) <- Car(?x)") == {"a", "b"}
    source.run("DROP TABLE kinds")
    assert "axioms that m.obda yields could not be read" in project.query("q(?x) <- Car(?x)").caveats[0]


def test_a_name_with_no_rows_is_known(mapped, mode):
    project = mapped(TYPES, (":{id} a :Rare ; :rarely {kind}", "SELECT * FROM t WHERE id = 'z'"), mode=mode).project
    assert rows(project, "q(?x) <- Rare(?x), rarely(?x, ?y)") == set()


def test_stored_axioms_need_neither_file_nor_source_and_move_with_the_data(mapped):
    project, source, info = mapped(TYPES, INSTANCES, INCLUSIONS)
    source.file.unlink()
    info.file.unlink()
    project.move_to("duckdb")
    project.close()
    with Project.open(project.directory) as reopened:
        assert rows(reopened, "q(?x) <- Car(?x)") == {"a", "b"}
        assert "yields are not in the file" in reopened.export(source.file.with_suffix(".ttl")).warnings[0]


def test_another_process_sees_the_new_axioms_with_the_new_facts(mapped):
    project, source, _ = mapped(TYPES, INSTANCES, INCLUSIONS)
    assert rows(project, "q(?x) <- Car(?x)") == {"a", "b"}
    source.run("INSERT INTO t VALUES ('c', 'Cab')")
    with Project.open(project.directory) as other:
        other.refresh()
    assert rows(project, "q(?x) <- Car(?x)") == {"a", "b", "c"}
