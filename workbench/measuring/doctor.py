"""The trial of the rule engines, for `winnow doctor`: their libraries load their parts late."""

from pathlib import Path

from workbench.project.doctor import Trial, attempt, expect
from workbench.project.project import Project


def measuring_trial() -> Trial:
    def run(_: Path) -> None:
        from workbench.measuring.running import measure

        with Project.temporary(example="students") as project:
            found = measure(project.testbase(), ["rdfs", "owlrl"])
        expect([[each.value == 1 for each in own] for own in found.degrees.values()], [[True, True, False, False]] * 2)

    return attempt("RDFS and OWL 2 RL", run)
