"""What Horn rules and equality cost: the same data completed without them and with them."""

from collections.abc import Callable
from functools import partial
from itertools import islice

from workbench.bench.measure import best_seconds, print_header, print_row
from workbench.bench.targets.changes import RUNS, complete, seconds_until_ready, some_facts
from workbench.project.project import Project

# The halves of the original LUBM's definitions that OWL 2 QL lacks.
_RULES = (
    "Person and headOf some Department SubClassOf Chair",
    "headOf some College SubClassOf Dean",
    "Person and headOf some Program SubClassOf Director",
    "Person and worksFor some Organization SubClassOf Employee",
    "Person and takesCourse some Course SubClassOf Student",
    "Person and teachingAssistantOf some Course SubClassOf TeachingAssistant",
    "Transitive: subOrganizationOf",
)
_ALIASES = 1_000


def compare_horn(project: Project) -> None:
    facts, students = some_facts(project), islice(project.query("q(?x) <- Student(?x)"), _ALIASES)
    aliases = [f"<{student}> SameAs alias{number}" for number, (student,) in enumerate(students)]
    steps: dict[str, Callable[[], object]] = {
        "OWL 2 QL": lambda: None,
        "With LUBM's Horn axioms": partial(project.edit, add=_RULES),
        f"And {len(aliases):,} `owl:sameAs`": partial(project.edit_facts, add=aliases),
    }
    print_header("Ontology", "A full completion", "Times that of QL", "Deleting 100 facts", "Adding them")
    plain = None
    for title, step in steps.items():
        step()
        (full,) = best_seconds([partial(complete, project)], RUNS)
        changes = [partial(project.edit_facts, delete=facts), partial(project.edit_facts, add=facts)]
        rounds = [[seconds_until_ready(project, change) for change in changes] for _ in range(RUNS)]
        shares = (f"1/{full / min(times):.1f}" for times in zip(*rounds, strict=True))
        print_row([title, f"{full * 1000:,.0f} ms", f"{full / (plain := plain or full):.2f}", *shares])
    project.edit_facts(delete=aliases)
    project.edit(remove=_RULES)
