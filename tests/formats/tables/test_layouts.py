import pytest

from workbench.logic.axioms import ObjectPropertyDomain, ObjectPropertyRange
from workbench.logic.expressions import Class, ObjectProperty
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology

TAKES = ["takesCourse(s1,c1)"]


@pytest.mark.parametrize(
    ("name", "content", "facts"),
    [
        ("facts.csv", "class,individual\nStudent,s1\n", ["Student(s1)"]),
        ("facts.csv", " Instance , CONCEPT\ns1,Student", ["Student(s1)"]),
        ("facts.csv", "id,rdf:type\ns1,Student", ["Student(s1)"]),
        ("Student.csv", "type,individual\nCourse,c1", ["Course(c1)"]),
        ("facts.csv", "property,subject,object\ntakesCourse,s1,c1", TAKES),
        ("facts.csv", "Value,Role,Subject\nc1,takesCourse,s1", TAKES),
        ("facts.tsv", "?s\t?p\t?o\n<http://ex.org/s1>\t:takesCourse\tc1", TAKES),
        ("facts.csv", "class,individual\n", []),
        ("facts.csv", "class,individual\nStudent,s1\n\ufeffclass,individual\nCourse,c1", ["Student(s1)", "Course(c1)"]),
        ("Student.csv", "s1\ns2\n", ["Student(s1)", "Student(s2)"]),
        ("Student.csv", ":id\nalice\n", ["Student(id)", "Student(alice)"]),
        ("STUDENT.CSV", "ID\nalice\n", ["Student(alice)"]),
        ("Student.csv", "student_id\nalice\n", ["Student(alice)"]),
        ("Student.csv", "Students\ns1\n", ["Student(s1)"]),
        ("Student.csv", "individual;;\ns1;;\n", ["Student(s1)"]),
        (
            "Student.csv",
            'name\n"Lee, Ann"\nb;c\nd',
            ["Student(<http://ex.org/Lee,%20Ann>)", "Student(<http://ex.org/b;c>)", "Student(d)"],
        ),
        ("E\u0301tudiant.csv", "s1", ["Étudiant(s1)"]),
        ("graduate student.csv", "s1", ["C1(s1)"]),
        ("takesCourse.csv", "s1,c1\n", TAKES),
        ("takesCourse.csv", "subject,object\ns1,c1\n", TAKES),
        ("takesCourse.csv", "object,subject\nc1,s1\n", TAKES),
        ("takesCourse.csv", "Student,Course\ns1,c1\n", TAKES),
        ("takesCourse.csv", "studentID,courseID\ns1,c1\n", TAKES),
        ("takesCourse.csv", "Column1,Column2\ns1,c1\n", TAKES),
        ("takesCourse.csv", "student,subject\ns1,c1\n", TAKES),
        ("takesCourse.csv", ",,\n,s1,c1\n", TAKES),
        ("takesCourse.csv", "s0,\ns1,c1\n", TAKES),
        ("takesCourse.csv", "ann,art\nann,law\n", ["takesCourse(ann,art)", "takesCourse(ann,law)"]),
        ("hasType.csv", "id,type\ns1,t1\n", ["hasType(s1,t1)"]),
        ("address.csv", "s1,a1\n", ["address(s1,a1)"]),
        ("Address.csv", "a1\n", ["Address(a1)"]),
        ("age.csv", "id,age\nann,21\n", ["age(ann,21)"]),
        ("age.csv", "age,id\n21,ann\n", ["age(ann,21)"]),
        ("age.csv", "ann,21\n", ["age(ann,21)"]),
        ("age.csv", "id,years (full)\nann,21", ["age(ann,21)"]),
        ("age.csv", "".join(f"s{number},\n" for number in range(60)) + "ann,21", ["age(ann,21)"]),
        ("takesCourse.csv", "student,course\ns1,c1\nstudent,course\ns1,c1", TAKES * 2),
        ("name.csv", "s1;Lee, Ann\ns2;Ray, Bob\n", ['name(s1,"Lee, Ann")', 'name(s2,"Ray, Bob")']),
        ("name.csv", "s1,a;b\ns2,c;d\n", ['name(s1,"a;b")', 'name(s2,"c;d")']),
    ],
)
def test_a_clear_layout_is_read_without_a_word(read, name, content, facts):
    assert read(content, name) == facts
    assert read.warnings == []


@pytest.mark.parametrize(
    ("name", "content", "facts", "warning"),
    [
        ("Student.csv", "ann\nbob", ["Student(ann)", "Student(bob)"], 'line 1: "ann" was read as data'),
        ("Student.csv", "Matrikel\n1\n2\n3", ["Student(:1)", "Student(:2)", "Student(:3)"], "read as a header"),
        ("takesCourse.csv", "x,y\nann,art", ["takesCourse(x,y)", "takesCourse(ann,art)"], "read as data"),
        ("takesCourse.csv", "student,course\nann,art", ["takesCourse(ann,art)"], "read as a header"),
        ("advisor.csv", "student,c\ncourse,d", ["advisor(student,c)", "advisor(course,d)"], "read as data"),
        ("advisor.csv", "id,boss\nann,bob", ["advisor(ann,bob)"], '"id,boss" was read as a header'),
        ("advisor.csv", "p1,p2\nann,bob", ["advisor(p1,p2)", "advisor(ann,bob)"], "read as data"),
        ("advisor.csv", "s0,\nann,bob", ["advisor(ann,bob)"], 'line 2: "ann,bob" was read as data'),
        ("advisor.csv", "advisor,student\np1,s1", ["advisor(s1,p1)"], "was read as the subject"),
        (
            "facts.csv",
            "Export\nmade by,Ann\n\nclass;individual\nStudent;s1",
            ["Student(s1)"],
            "line 4: This is the header",
        ),
        ("Student.csv", "All students, 2024\n\nid\ns1", ["Student(s1)"], "skipped as a title"),
        ("takesCourse.csv", "Export,\nstudent,course\ns1,c1", TAKES, "skipped as a title"),
        ("takesCourse.csv", "course,student\nc1,s1", ["takesCourse(c1,s1)"], '"course" was read as the subject'),
        ("age.csv", "s1,21\nTotal,21", ["age(s1,21)", "age(Total,21)"], "If the row is a total"),
        ("Course.csv", "field1\nfield2", ["Course(field1)", "Course(field2)"], "read as data"),
        ("Student.csv", "individual1", ["Student(individual1)"], "read as data"),
        ("Student.csv", "\n \n", [], "The table is empty"),
        ("Studnet.csv", "s1\ns2", ["Studnet(s1)", "Studnet(s2)"], 'Did you mean "Student"?'),
        ("likes.csv", "s0,\ns1,c1", ["likes(s1,c1)"], "not in the ontology"),
        ("likes.csv", "student,course\ns1,c1", ["likes(s1,c1)"], "not in the ontology"),
        ("facts.csv", "class,individual\nStudent,s1\n,s2\n,s3", ["Student(s1)"], "line 3: This row lacks its class"),
    ],
)
def test_what_was_assumed_is_said(read, name, content, facts, warning):
    assert read(content, name) == facts
    (only,) = read.warnings
    assert warning in only
    assert name in only


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("Student.csv", "s1,21"),
        ("students.csv", "s1,21,Ann\ns2,22,Bo"),
        ("advisor.csv", "id,name\np1,Ann"),
        ("advisor.csv", "p1\np2"),
        ("facts.csv", "Student,s1\nCourse,c1"),
        ("facts.csv", "takesCourse,s1,c1"),
    ],
)
def test_any_other_table_is_refused_with_the_layouts_shown(read, name, content):
    error = read.error(content, name)
    assert error.line == 1
    assert "class,individual" in error.hint
    assert "takesCourse.csv" in error.hint


@pytest.mark.parametrize("header", ["student,course,grade", "subject,object,grade", "id,Takes course,grade"])
def test_further_columns_beside_one_property_are_left_out_with_a_warning(read, header):
    assert read(f"{header}\ns1,c1,2", "takesCourse.csv") == ["takesCourse(s1,c1)"]
    assert '"grade" was left out' in read.warnings[0]


def test_a_header_that_sorting_moved_down_loses_no_rows(read):
    error = read.error("Address,a1\nclass,individual\nStudent,s1")
    assert (error.line, error.cause) == (1, "This row of data stands above the header, which is on line 2.")


def test_a_bad_first_value_is_no_header(read):
    assert read.error("s1,unknown\ns2,21\ns3,22\ns4,23", "age.csv").line == 1


def test_an_ambiguous_file_name_is_refused(read):
    assert ":Twin, o:Twin" in read.error("t1", "Twin.csv").cause


@pytest.mark.parametrize("content", ["student,course\ns1,c1", "course,student\nc1,s1", "course_id,StudentID\nc1,s1"])
def test_domain_and_range_tell_which_column_is_the_subject(read, content):
    role, student, course = (f"http://ex.org/{name}" for name in ("takesCourse", "Student", "Course"))
    domain = ObjectPropertyDomain(ObjectProperty(role), Class(student))
    names = Names.of(Ontology((domain, ObjectPropertyRange(ObjectProperty(role), Class(course)))))
    assert read(content, "takesCourse.csv", names) == TAKES
    assert read.warnings == []
