"""LUBM∃_n: the university ontology of the filter paper, for any number of subjects."""

from collections.abc import Iterator

NAMESPACE = "http://swat.cse.lehigh.edu/onto/univ-bench.owl#"

_SUBCLASSES = {
    "Person": "Chair Director Employee GraduateStudent ResearchAssistant Student TeachingAssistant",
    "Employee": "AdministrativeStaff Faculty",
    "AdministrativeStaff": "ClericalStaff SystemsStaff",
    "Faculty": "Lecturer PostDoc Professor",
    "Professor": "AssistantProfessor AssociateProfessor Chair Dean ExDean FullProfessor VisitingProfessor",
    "Student": "UndergraduateStudent",
    "Organization": "College Department Institute Program ResearchGroup University",
    "Publication": "Article Book Manual Software Specification UnofficialPublication",
    "Article": "ConferencePaper JournalArticle TechnicalReport",
    "Work": "Course Exam ExamRecord Research",
    "Course": "GraduateCourse",
    "Exam": "BachelorExam",
}
_CLASSES_BY_SUBJECT = ("Course", "Department", "Professor", "Student")

# Each property's domain and range.
_OBJECT_PROPERTIES = {
    "advisor": ("Person", "Professor"),
    "affiliateOf": ("Organization", "Person"),
    "affiliatedOrganizationOf": ("Organization", "Organization"),
    "degreeFrom": ("Person", "University"),
    "doctoralDegreeFrom": ("Person", "University"),
    "hasAlumnus": ("University", "Person"),
    "hasExamRecord": ("Student", "ExamRecord"),
    "hasFaculty": ("University", "Faculty"),
    "headOf": (None, None),
    "isPartOfUniversity": ("Faculty", "University"),
    "listedCourse": ("Schedule", "Course"),
    "mastersDegreeFrom": ("Person", "University"),
    "member": ("Organization", "Person"),
    "memberOf": (None, None),
    "orgPublication": ("Organization", "Publication"),
    "publicationAuthor": ("Publication", "Person"),
    "publicationDate": ("Publication", None),
    "publicationResearch": ("Publication", "Research"),
    "researchProject": ("ResearchGroup", "Research"),
    "softwareDocumentation": ("Software", "Publication"),
    "softwareVersion": ("Software", None),
    "subOrganizationOf": ("Organization", "Organization"),
    "takesCourse": (None, "Course"),
    "teacherOf": ("Faculty", "Course"),
    "teachingAssistantOf": ("TeachingAssistant", "Course"),
    "tenured": ("Professor", None),
    "undergraduateDegreeFrom": ("Person", "University"),
    "worksFor": ("Employee", None),
}
_DATA_PROPERTY_DOMAINS = {
    "age": "Person",
    "emailAddress": "Person",
    "name": None,
    "officeNumber": None,
    "researchInterest": None,
    "telephone": "Person",
    "title": "Person",
}
_SUPER_PROPERTIES = {
    "doctoralDegreeFrom": "degreeFrom",
    "mastersDegreeFrom": "degreeFrom",
    "undergraduateDegreeFrom": "degreeFrom",
    "headOf": "worksFor",
    "worksFor": "memberOf",
}
_INVERSES = {"degreeFrom": "hasAlumnus", "hasFaculty": "isPartOfUniversity", "memberOf": "member"}

# A ⊑ ∃R.C for each R.C of A.
_EXISTENTIALS = {
    "Chair": "headOf.Department",
    "Course": "takesCourse⁻ teacherOf⁻ teachingAssistantOf⁻",
    "Dean": "headOf.College",
    "Department": "memberOf⁻.Student worksFor⁻.Faculty",
    "Director": "headOf.Program",
    "Employee": "worksFor",
    "Faculty": "worksFor.Department publicationAuthor⁻ "
    "undergraduateDegreeFrom.University mastersDegreeFrom.University doctoralDegreeFrom.University",
    "GraduateStudent": "advisor takesCourse.GraduateCourse undergraduateDegreeFrom.University",
    "Lecturer": "teacherOf",
    "Professor": "advisor⁻ teacherOf",
    "Publication": "orgPublication⁻ publicationAuthor publicationResearch",
    "Research": "publicationResearch⁻",
    "ResearchAssistant": "worksFor.ResearchGroup",
    "ResearchGroup": "researchProject",
    "Student": "memberOf.Department takesCourse",
    "TeachingAssistant": "teachingAssistantOf.Course",
    "University": "subOrganizationOf⁻.Department",
}


def ontology_text(subclasses: int) -> str:
    """In functional syntax."""
    header = [
        f"Prefix(:=<{NAMESPACE}>)",
        "Prefix(owl:=<http://www.w3.org/2002/07/owl#>)",
        "Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)",
        "",
        f"Ontology(<{NAMESPACE.rstrip('#')}>",
        f'Annotation(rdfs:comment "LUBM∃ with {subclasses} subjects, after Lutz, Seylan, Toman and Wolter, who extended'
        ' the Lehigh University Benchmark of Guo, Pan and Heflin.")',
    ]
    return "\n".join([*header, *_class_axioms(subclasses), *_property_axioms(), *_existential_axioms(), ")", ""])


def _class_axioms(subclasses: int) -> Iterator[str]:
    pairs = [(sub, sup) for sup, subs in _SUBCLASSES.items() for sub in subs.split()]
    pairs += [(f"Subj{subject}{sup}", sup) for sup in _CLASSES_BY_SUBJECT for subject in range(1, subclasses + 1)]
    yield ""
    for name in sorted({"Schedule", *(name for pair in pairs for name in pair)}):
        yield f"Declaration(Class(:{name}))"
    yield ""
    for sub, sup in pairs:
        yield f"SubClassOf(:{sub} :{sup})"


def _property_axioms() -> Iterator[str]:
    yield ""
    for name, ends in _OBJECT_PROPERTIES.items():
        yield f"Declaration(ObjectProperty(:{name}))"
        for kind, end in zip(("Domain", "Range"), ends, strict=True):
            if end:
                yield f"ObjectProperty{kind}(:{name} :{end})"
    for name, domain in _DATA_PROPERTY_DOMAINS.items():
        yield f"Declaration(DataProperty(:{name}))"
        if domain:
            yield f"DataPropertyDomain(:{name} :{domain})"
    yield from (f"SubObjectPropertyOf(:{sub} :{sup})" for sub, sup in _SUPER_PROPERTIES.items())
    yield from (f"InverseObjectProperties(:{first} :{second})" for first, second in _INVERSES.items())


def _existential_axioms() -> Iterator[str]:
    yield ""
    for sub, existentials in _EXISTENTIALS.items():
        for existential in existentials.split():
            name, _, filler = existential.partition(".")
            role = f"ObjectInverseOf(:{name[:-1]})" if name.endswith("⁻") else f":{name}"
            yield f"SubClassOf(:{sub} ObjectSomeValuesFrom({role} {f':{filler}' if filler else 'owl:Thing'}))"
