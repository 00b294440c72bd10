"""A testing base, run on some systems."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from workbench.errors import InputError
from workbench.logic.terms import BlankNode, Literal
from workbench.measuring.batches import Case, batches_of, facts_of, owner
from workbench.measuring.blame import Blame
from workbench.measuring.built_in import DEFAULT, built_in
from workbench.measuring.degrees import Completeness, Degree
from workbench.measuring.replies import Untyped
from workbench.measuring.systems import Schema, System
from workbench.progress import Progress
from workbench.project.testbase import TestingBase, show_row
from workbench.reasoning.abox import identity
from workbench.reasoning.testing.units import SAMENESS, Row

_MAX_UNEXPECTED = 3


def measure(
    base: TestingBase,
    systems: Iterable[str | System] | str | System = DEFAULT,
    *,
    separately: bool = False,
    progress: Progress | None = None,
) -> Completeness:
    """The degree of each system on each query: the share of its ABoxes on which no certain answer is missed.

    ABoxes that share no individual are loaded together, unless they are asked for `separately`.
    """
    progress, listed = (
        progress or Progress(),
        [systems] if isinstance(systems, str | System) else dict.fromkeys(systems),
    )
    chosen = [built_in(each) if isinstance(each, str) else each for each in listed]
    if len({system.name for system in chosen}) < len(chosen):
        raise InputError("Two of the systems have one name.")
    progress.start("Preparing the test data")
    batches, schema, blame = (
        list(batches_of(base, separately, progress)),
        Schema(base.tbox.ontology),
        Blame(base, progress),
    )
    degrees = {}
    for system in chosen:
        outcome = _Outcome(base)
        progress.start(f"Testing {system.name}", sum(map(len, batches)))
        for batch in batches:
            by_query = defaultdict(list)
            for case in batch:
                by_query[case.query.name].append(case)
            with system.loaded(schema, facts_of(batch), progress) as answers:
                for cases in by_query.values():
                    outcome.note(cases, answers(cases[0].query.query))
                    progress.advance(len(cases))
        gaps = blame.gaps(outcome.missed)
        degrees[system.name] = tuple(
            Degree(
                system.name,
                query,
                sum(abox.name not in outcome.missed for abox in query.aboxes),
                tuple(gaps.get(query.name, ())),
                tuple(outcome.unexpected[query.name][:_MAX_UNEXPECTED]),
            )
            for query in base.queries
        )
    return Completeness(base, degrees)


class _Outcome:
    def __init__(self, base: TestingBase) -> None:
        self._base = base
        self.missed: dict[str, list[Row]] = {}  # by ABox
        self.unexpected: dict[str, list[str]] = defaultdict(list)  # by query

    def note(self, cases: Sequence[Case], rows: set[Row]) -> None:
        """They are of one query."""
        is_untyped = any(isinstance(term, Untyped) for row in rows for term in row)

        def key(row: Row) -> Hashable:
            """A store may write a value in its own way."""
            return tuple(str(term) if is_untyped and isinstance(term, Literal) else identity(term) for term in row)

        given, query = {key(row): row for row in rows}, cases[0].query
        for _, abox in cases:
            if lacking := [row for row in abox.rows if key(row) not in given]:
                self.missed[abox.name] = lacking
        if query.query.branches == (SAMENESS,):  # everything is the same as itself, said or not
            return
        aboxes = {abox.name: abox for _, abox in cases}
        extra = given.keys() - {key(row) for abox in aboxes.values() for row in abox.rows}
        for row in sorted(map(given.__getitem__, extra), key=repr):
            # A blank node may rightly stand for what only the ontology says exists.
            home = next(filter(None, (aboxes.get(owner(term) or "") for term in row)), None)
            if home and not any(isinstance(term, BlankNode) or str(term).startswith("_:") for term in row):
                shown = show_row(row, self._base.names)
                self.unexpected[query.name].append(
                    f"On {', '.join(home.facts)} it gives {shown}, which is not expected"
                )
