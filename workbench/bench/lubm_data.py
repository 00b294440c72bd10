"""LUBM∃ data, after Appendix C of the filter paper: one department at a time, with some role assertions dropped."""

from collections.abc import Iterator
from random import Random
from typing import TypeAlias

# (class, individual) or (property, subject, object)
Assertion: TypeAlias = tuple[str, ...]

# As in LUBM, degrees come from a thousand universities, however many are generated.
_DEGREE_UNIVERSITIES = 1_000

# For each rank: how many a department has, and how many publications each has.
_RANKS = {
    "FullProfessor": ((7, 10), (15, 20)),
    "AssociateProfessor": ((10, 14), (5, 10)),
    "AssistantProfessor": ((8, 11), (10, 18)),
    "Lecturer": ((5, 7), (0, 5)),
}


class Generator:
    def __init__(self, incompleteness: float, subclasses: int, seed: int) -> None:
        self._incompleteness = incompleteness
        self._subclasses = subclasses
        self._seed = seed
        self._universities: set[str] = set()

    def university(self, number: int) -> Iterator[Assertion]:
        """A department has its own seed, so a smaller data set is the start of a larger one."""
        name = f"University{number}"
        yield from self._mention(name)
        for index in range(Random(f"{self._seed}/{number}").randint(15, 25)):
            seed = f"{self._seed}/{number}/{index}"
            department = _Department(f"U{number}D{index}", seed, self._incompleteness, self._subclasses)
            for assertion in department.assertions(name):
                yield assertion
                if assertion[0].endswith("DegreeFrom"):
                    yield from self._mention(assertion[2])

    def _mention(self, university: str) -> Iterator[Assertion]:
        if university not in self._universities:
            self._universities.add(university)
            yield "University", university


class _Department:
    def __init__(self, name: str, seed: str, incompleteness: float, subclasses: int) -> None:
        self._name = name
        self._incompleteness = incompleteness
        self._random = Random(seed)
        # Apart from the rest, so that the experiments vary one thing at a time.
        self._drops = Random(f"{seed}/drops")
        self._subject = Random(f"{seed}/subject").randint(1, subclasses) if subclasses else None
        self._members: dict[str, list[str]] = {}
        self._professors: list[str] = []
        self._publications: list[str] = []  # the professors'

    def assertions(self, university: str) -> Iterator[Assertion]:
        yield from self._typed(self._name, "Department", "Department")
        yield "subOrganizationOf", self._name, university
        for rank, (count, publications) in _RANKS.items():
            for _ in range(self._random.randint(*count)):
                yield from self._faculty(rank, publications)
        yield "headOf", self._random.choice(self._members["FullProfessor"]), self._name
        for _ in range(self._random.randint(10, 20)):
            yield "ResearchGroup", (group := self._new("ResearchGroup"))
            yield "subOrganizationOf", group, self._name
        faculty = sum(len(self._members[rank]) for rank in _RANKS)
        for _ in range(self._random.randint(8 * faculty, 14 * faculty)):
            yield from self._undergraduate()
        for _ in range(self._random.randint(3 * faculty, 4 * faculty)):
            yield from self._graduate()
        yield from self._assistants()

    def _faculty(self, rank: str, publications: tuple[int, int]) -> Iterator[Assertion]:
        person, is_professor = self._new(rank), rank != "Lecturer"
        yield from self._typed(person, rank, "Professor" if is_professor else None)
        yield from self._unless_dropped("worksFor", person, [self._name])
        for kind in ("Course", "GraduateCourse"):
            courses = [self._new(kind) for _ in range(self._random.randint(1, 2))]
            for course in courses:
                yield from self._typed(course, kind, "Course")
            yield from self._unless_dropped("teacherOf", person, courses)
        written = [self._new("Publication") for _ in range(self._random.randint(*publications))]
        yield from (("Publication", publication) for publication in written)
        if not is_professor or self._keeps():
            yield from (("publicationAuthor", publication, person) for publication in written)
        if is_professor:
            self._professors.append(person)
            self._publications += written
        for degree in ("undergraduateDegreeFrom", "mastersDegreeFrom", "doctoralDegreeFrom"):
            yield from self._degree(degree, person)

    def _undergraduate(self) -> Iterator[Assertion]:
        student = self._new("UndergraduateStudent")
        yield from self._student(student, "UndergraduateStudent", self._some("Course", 2, 4))
        if self._random.random() < 1 / 5:
            yield "advisor", student, self._random.choice(self._professors)

    def _graduate(self) -> Iterator[Assertion]:
        student = self._new("GraduateStudent")
        yield from self._student(student, "GraduateStudent", self._some("GraduateCourse", 1, 3))
        yield from self._unless_dropped("advisor", student, [self._random.choice(self._professors)])
        yield from self._degree("undergraduateDegreeFrom", student)
        for publication in self._random.sample(self._publications, self._random.randint(0, 5)):
            yield "publicationAuthor", publication, student

    def _student(self, student: str, kind: str, courses: list[str]) -> Iterator[Assertion]:
        yield from self._typed(student, kind, "Student")
        yield from self._unless_dropped("memberOf", student, [self._name])
        yield from self._unless_dropped("takesCourse", student, courses)

    def _assistants(self) -> Iterator[Assertion]:
        graduates = len(self._members["GraduateStudent"])
        teaching = self._some("GraduateStudent", graduates // 5, graduates // 4)
        for student, course in zip(teaching, self._some("Course", len(teaching), len(teaching)), strict=False):
            yield "TeachingAssistant", student
            yield "teachingAssistantOf", student, course
        for student in self._some("GraduateStudent", graduates // 4, graduates // 3):
            yield "ResearchAssistant", student

    def _degree(self, degree: str, person: str) -> Iterator[Assertion]:
        return self._unless_dropped(degree, person, [f"University{self._random.randrange(_DEGREE_UNIVERSITIES)}"])

    def _typed(self, individual: str, kind: str, by_subject: str | None) -> Iterator[Assertion]:
        yield kind, individual
        if by_subject and self._subject:
            yield f"Subj{self._subject}{by_subject}", individual

    def _unless_dropped(self, role: str, subject: str, objects: list[str]) -> Iterator[Assertion]:
        if self._keeps():
            yield from ((role, subject, object_) for object_ in objects)

    def _keeps(self) -> bool:
        return self._drops.random() * 100 >= self._incompleteness

    def _new(self, kind: str) -> str:
        members = self._members.setdefault(kind, [])
        members.append(f"{self._name}_{kind}{len(members)}")
        return members[-1]

    def _some(self, kind: str, least: int, most: int) -> list[str]:
        members = self._members[kind]
        return self._random.sample(members, min(len(members), self._random.randint(least, most)))
