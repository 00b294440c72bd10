"""Ranges of data properties, and data existentials on either side."""

import pytest

from tests.support.texts import answers, singles
from workbench.answering.wording import show_role

ADULT = 'DatatypeRestriction(xsd:integer xsd:minInclusive "18"^^xsd:integer)'


@pytest.mark.parametrize(
    ("range_", "inside", "outside"),
    [
        ("xsd:integer", ["3", '"03"^^xsd:byte', "3.0"], ["2.5", '"3"', "3e0", '"x"^^xsd:integer', "true"]),
        ("xsd:decimal", ["3", "2.5"], ["2.5e0", '"2.5"']),
        ("xsd:nonNegativeInteger", ["0", "-0"], ["-1"]),
        ("xsd:double", ["3e0", '"NaN"^^xsd:double'], ["3", '"3"^^xsd:float']),
        ("xsd:string", ['"x"', '"x"^^xsd:token'], ['"x"@en', "3", '"x"^^xsd:anyURI']),
        ("rdf:PlainLiteral", ['"x"', '"x"@en'], ["3"]),
        ("xsd:token", ['"a b"'], ['"a  b"']),
        ("xsd:dateTimeStamp", ['"2020-01-01T00:00:00Z"^^xsd:dateTime'], ['"2020-01-01T00:00:00"^^xsd:dateTime']),
        ("xsd:date", ['"2020-02-29"^^xsd:date'], ['"2021-02-29"^^xsd:date', '"2020-02-29"']),
        ("DataIntersectionOf(xsd:decimal xsd:nonNegativeInteger)", ["1"], ["-1", "1.5"]),
        ("DataUnionOf(xsd:string xsd:integer)", ["1", '"x"'], ["1.5"]),
        ('DataOneOf("a" "1"^^xsd:integer)', ['"a"', "01"], ['"b"']),
        (ADULT, ["18"], ["17", "18.5"]),
    ],
)
def test_a_value_outside_the_range_is_a_conflict(make_project, range_, inside, outside):
    facts = [
        f":{name}{n} :d {value} ." for name, values in (("i", inside), ("o", outside)) for n, value in enumerate(values)
    ]
    report = make_project(f"DataPropertyRange(:e {range_}) SubDataPropertyOf(:d :e)", " ".join(facts)).check()
    culprits = sorted(fact.text.partition(",")[0] for conflict in report.conflicts for fact in conflict.facts)
    assert culprits == [f"d(o{n}" for n in range(len(outside))]
    assert all(len(conflict.axioms) == 2 for conflict in report.conflicts)
    assert report.fully_checked


def test_an_unknown_value_matches_but_is_no_answer(make_project, db):
    axioms = "SubClassOf(:Box DataSomeValuesFrom(:weight xsd:integer))"
    project = make_project(axioms, ':b1 a :Box . :b2 a :Box ; :weight 9 . :b3 a :Box ; :weight "heavy" .', db)
    assert singles(project, "q(x) <- weight(x, w)") == {"b1", "b2", "b3"}
    assert singles(project, "q(w) <- weight(x, w)") == {"9", "heavy"}
    assert answers(project, "q(x, y) <- weight(x, w), weight(y, w)") == {(box, box) for box in ("b1", "b2", "b3")}
    assert len([match for match in project.matches("q(x) <- weight(x, w)") if match.genuine]) == 4


def test_a_condition_is_met_by_told_values_and_by_unknown_ones(make_project, db):
    axioms = """SubClassOf(DataSomeValuesFrom(:d xsd:decimal) :Measured) SubDataPropertyOf(:e :d)
        SubClassOf(:A DataSomeValuesFrom(:d xsd:integer)) SubClassOf(:B DataSomeValuesFrom(:d rdfs:Literal))
        SubClassOf(:C DataSomeValuesFrom(:e rdfs:Literal)) DataPropertyRange(:e xsd:nonNegativeInteger)"""
    project = make_project(axioms, ':a a :A . :b a :B . :c a :C . :k :d 1.5 . :l :d "1.5" . :m :e 1 .', db)
    assert singles(project, "q(x) <- Measured(x)") == {"a", "c", "k", "m"}
    assert project.check().fully_checked


@pytest.mark.parametrize(
    "condition",
    [f"DataSomeValuesFrom(:age {ADULT})", "DataSomeValuesFrom(:age :Years)", 'DataHasValue(:age "40"^^xsd:integer)'],
)
def test_conditions_beyond_ql_are_exact_on_told_values(make_project, condition):
    project = make_project(
        f"SubClassOf({condition} :Adult) DatatypeDefinition(:Years {ADULT})", ":a :age 040 . :b :age 4 ."
    )
    assert singles(project, "q(x) <- Adult(x)") == {"a"}
    assert project.check().fully_checked


def test_ranges_with_no_common_value_make_a_class_unsatisfiable(make_project):
    axioms = "SubClassOf(:A DataSomeValuesFrom(:d xsd:integer)) DataPropertyRange(:d xsd:string)"
    report = make_project(axioms, ":a a :A .").check()
    assert [iri.rpartition("/")[2] for iri in report.unsatisfiable_classes] == ["A"]
    (conflict,) = report.conflicts
    assert len(conflict.axioms) == 2


def test_disjoint_data_properties_compare_values(make_project, db):
    (conflict,) = make_project("DisjointDataProperties(:d :e)", ':a :d 1 ; :e 1.0, "1", 1e0 .', db).check().conflicts
    assert sorted(fact.text for fact in conflict.facts) == ["d(a, 1)", 'e(a, "1.0"^^xsd:decimal)']


def test_reasoning_by_cases_is_a_caveat(make_project):
    axioms = """SubClassOf(:A DataSomeValuesFrom(:d xsd:boolean))
        SubClassOf(DataHasValue(:d "true"^^xsd:boolean) :B) SubClassOf(DataHasValue(:d "false"^^xsd:boolean) :B)"""
    project = make_project(axioms, ":a a :A .")
    assert not project.query("q(x) <- B(x)").complete
    assert project.query("q(x) <- A(x)").complete


def test_a_value_that_cannot_be_tested_is_reported(make_project):
    code = 'DatatypeRestriction(xsd:string xsd:pattern "[a-z]+")'
    (caveat,) = (
        make_project(f"SubClassOf(DataSomeValuesFrom(:d {code}) :A)", ':a :d "x" .').query("q(x) <- A(x)").caveats
    )
    assert 'leaves 1 value untested, such as "x"' in caveat
    report = make_project(f"DataPropertyRange(:d {code})", ':a :d "x" .').check()
    assert (report.consistent, report.fully_checked) == (True, False)


def test_an_unknown_value_is_shown_with_its_datatype(make_project):
    project = make_project("SubClassOf(:Box DataSomeValuesFrom(:weight xsd:decimal))", ":b a :Box .")
    with project.reading(None) as reading:
        form = reading.model.tbox.form
        assert [show_role(role, form, reading.names) for role in form.helper_roles] == ["weight.xsd:decimal"]
