import pytest

from tests.support.texts import NS
from workbench import InputError

SCRIPT = """CREATE TABLE p (id INTEGER, name TEXT, born TEXT, url TEXT);
INSERT INTO p VALUES (1, 'Ann', '2001-02-03', 'http://ex.org/a'), (2, 'Bo', 'May', 'http://ex.org/a b'),
  (NULL, 'Cy', '2001-02-30', 'http://ex.org/c d')"""
AXIOMS = """Declaration(Class(:Person)) Declaration(ObjectProperty(:knows)) Declaration(DataProperty(:name))
DataPropertyRange(:name xsd:string) DataPropertyRange(:born xsd:date) DataPropertyRange(:rank xsd:decimal)"""
ROWS = "SELECT * FROM p WHERE id > 0"


def test_every_problem_is_listed_with_its_place(mapped, db):
    expected = [
        ((":{id} a :Person ; :rank {id}", ROWS), []),
        ((":{id} a :Person", "SELECT id FROM nowhere"), ["error nowhere"]),
        ((':{idd} :name "{nmae} {zzz}"', ROWS), ['error "id"?', 'error "name"?', "error no column zzz"]),
        ((":{id} a :Persn ; :Person 1", ROWS), ["warning Did you mean :Person?", "warning It is a class there"]),
        ((":{id} :knows {name} ; :name :{id}", ROWS), ["warning given a literal", "warning given an individual"]),
        ((":{id} :name {id} , {name}@en", ROWS), ["warning are xsd:integer", "warning are rdf:langString"]),
        (
            (":{id} :born {born}^^xsd:date", "SELECT * FROM p"),
            ['warning in 1 row: "id" is NULL', 'warning 1 value, such as "May", is no date'],
        ),
        (("<{url}> a :Person", "SELECT url FROM p"), ["error The same goes for 1 more value"]),
        ((":{id} a :Person", "SELECT id FROM p WHERE id > 9"), ["warning has no rows"]),
        ((":{id} owl:sameAs :x", ROWS), []),
        ((":{id} a _:{id}", ROWS), ["warning No answer follows"]),
    ]
    project, source, _ = mapped(SCRIPT, *(each for each, _ in expected), axioms=AXIOMS, mode=None, db=db)
    problems = project.check_mapping(project.directory / "m.obda", source.url)
    wanted = [(number, text) for number, (_, texts) in enumerate(expected, 1) for text in texts]
    assert len(problems) == len(wanted), "\n".join(map(str, problems))
    for problem, (number, text) in zip(problems, wanted, strict=True):
        severity, _, words = text.partition(" ")
        assert (problem.severity, problem.assertion, problem.line) == (severity, f"m{number}", 4 * number + 1)
        assert words in problem.cause
    with pytest.raises(InputError, match=r"(?s)line 9.*nowhere.*line 13.*zzz.*Nothing was changed"):
        project.add_mapping(project.directory / "m.obda", source.url)
    assert project.mappings() == []


def test_an_ambiguous_column_is_an_error(mapped):
    project, source, _ = mapped(SCRIPT, (":{id} a :A", "SELECT a.id, b.id FROM p a, p b"), mode=None)
    (problem,) = project.check_mapping(project.directory / "m.obda", source.url)
    assert (problem.severity, "2 columns called id" in problem.cause) == ("error", True)


def test_a_name_in_another_namespace_is_pointed_out(mapped):
    info = mapped(SCRIPT, (":{id} a <http://other.org/Person>", ROWS), axioms=AXIOMS).info
    assert [warning.partition('"m1": ')[2] for warning in info.warnings] == [
        "The ontology has no class <http://other.org/Person>. Did you mean :Person?"
    ]


def test_a_broken_file_is_one_problem(mapped):
    project, _, info = mapped(SCRIPT, (f"<{NS}{{id}}> a :Person", ROWS))
    info.file.write_text(info.file.read_text().replace(":Person", "nope:Person"))
    (problem,) = project.check_mapping("m.obda")
    assert (problem.severity, problem.line, "nope" in problem.cause) == ("error", 6, True)
    (listed,) = project.mappings()
    assert (listed.assertions, listed.facts, listed.changed) == (None, 2, True)
