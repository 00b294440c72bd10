"""Small changes against a full completion. Each is timed until a query could run, and then undone."""

from collections.abc import Callable
from functools import partial
from random import Random
from time import perf_counter

from workbench.bench.measure import best_seconds, print_header, print_row
from workbench.progress import Progress
from workbench.project.project import Project

RUNS = 3
_AXIOMS = (
    "Lecturer SubClassOf Director",
    "Student SubClassOf Learner",
    "advisor SubPropertyOf knows",
    "teachingAssistantOf Range TaughtCourse",
    "Professor SubClassOf holds some Degree",
    "Student SubClassOf advisor some Professor",
    "Course DisjointWith Publication",
)


def complete(project: Project) -> None:
    engine = project._backing.engine(Progress())
    engine.load([], Progress(), afresh=project._backing._database.layout)
    project.status()


def compare_changes(project: Project) -> None:
    (full,) = best_seconds([partial(complete, project)], RUNS)
    print_header("Change", "Time", "Of a full completion", "Undoing it", "Of a full completion")
    print_row(["A full completion", f"{full * 1000:,.0f} ms", "", "", ""])

    def compare(title: str, *steps: Callable[[], object]) -> None:
        rounds = [[seconds_until_ready(project, step) for step in steps] for _ in range(RUNS)]
        best = map(min, zip(*rounds, strict=True))
        print_row([title, *(cell for each in best for cell in (f"{each * 1000:,.0f} ms", f"1/{full / each:.1f}"))])

    facts = some_facts(project)
    compare("Deleting 100 facts", partial(project.edit_facts, delete=facts), partial(project.edit_facts, add=facts))
    file = project.directory / "more.csv"
    rows = (f"{name},New{n},{other}\n" for n in range(50) for name, other in (("a", "Student"), ("memberOf", "U0D0")))
    file.write_text("property,subject,object\n" + "".join(rows), encoding="utf-8")
    compare("Importing 100 facts", partial(project.import_files, file), partial(project.remove_sources, file))
    for axiom in _AXIOMS:
        compare(f"`{axiom}`", partial(project.edit, add=axiom), partial(project.edit, remove=axiom))


def some_facts(project: Project) -> list[str]:
    """From all over the data, each predicate by its share."""
    random, told = Random(0), project.status().size
    chosen = set(random.sample(range(told.told_class_facts + told.told_property_facts), 120))
    return [fact.text for number, fact in enumerate(project.facts(which="told")) if number in chosen][:100]


def seconds_until_ready(project: Project, change: Callable[[], object]) -> float:
    start = perf_counter()
    change()
    with project.reading():
        return perf_counter() - start
