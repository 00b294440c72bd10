"""The queries of the University Ontology Benchmark."""

import re

NAMESPACE = "http://semantics.crl.ibm.com/univ-bench-dl.owl#"

_UNIVERSITY = "<http://www.University0.edu>"
_DEPARTMENT = "<http://www.Department0.University0.edu>"
_COURSE = "<http://www.Department0.University0.edu/Course0>"
_PROFESSOR = "<http://www.Department0.University0.edu/FullProfessor0>"

# As in the summarisation paper, which leaves out the second.
_PATTERNS = {
    "q1": f"?x a :UndergraduateStudent . ?x :takesCourse {_COURSE}",
    "q3": f"?x a :Student . ?x :isMemberOf {_DEPARTMENT}",
    "q4": f"?x a :Publication . ?x :publicationAuthor ?y . ?y a :Faculty . ?y :isMemberOf {_DEPARTMENT}",
    "q5": f"?x a :ResearchGroup . ?x :subOrganizationOf {_UNIVERSITY}",
    "q6": f"?x a :Person . {_UNIVERSITY} :hasAlumnus ?x",
    "q7": f"?x a :Person . ?x :hasSameHomeTownWith {_PROFESSOR}",
    "q8": f"?x a :SportsLover . {_DEPARTMENT} :hasMember ?x",
    "q9": f"?x a :GraduateCourse . ?x :isTaughtBy ?y . ?y :isMemberOf ?z . ?z :subOrganizationOf {_UNIVERSITY}",
    "q10": f"?x :isFriendOf {_PROFESSOR}",
    "q11": f"?x a :Person . ?x :like ?y . ?z a :Chair . ?z :isHeadOf {_DEPARTMENT} . ?z :like ?y",
    "q12": f"?x a :Student . ?x :takesCourse ?y . ?y :isTaughtBy {_PROFESSOR}",
    "q13": f"?x a :PeopleWithHobby . ?x :isMemberOf {_DEPARTMENT}",
    "q14": f"?x a :Woman . ?x a :Student . ?x :isMemberOf ?y . ?y :subOrganizationOf {_UNIVERSITY}",
    "q15": f"?x a :PeopleWithManyHobbies . ?x :isMemberOf {_DEPARTMENT}",
}
QUERIES = {
    name: "SELECT DISTINCT ?x WHERE { " + re.sub(r" :(\w+)", rf" <{NAMESPACE}\1>", pattern) + " . }"
    for name, pattern in _PATTERNS.items()
}


def as_class(name: str) -> str:
    """Whatever matches the query as ?x, in functional syntax. Each query is a tree."""
    triples = [each.split() for each in _PATTERNS[name].split(" . ")]

    def rolled_up(term: str, came_by: list[str] | None) -> str:
        if not term.startswith("?"):
            return f"ObjectOneOf({term})"
        parts = []
        for triple in (each for each in triples if term in each and each is not came_by):
            subject, predicate, value = triple
            role = f"<{NAMESPACE}{predicate[1:]}>"
            if predicate == "a":
                parts.append(f"<{NAMESPACE}{value[1:]}>")
            elif subject == term:
                parts.append(f"ObjectSomeValuesFrom({role} {rolled_up(value, triple)})")
            else:
                parts.append(f"ObjectSomeValuesFrom(ObjectInverseOf({role}) {rolled_up(subject, triple)})")
        return f"ObjectIntersectionOf({' '.join(parts)})" if parts[1:] else parts[0]

    return rolled_up("?x", None)
