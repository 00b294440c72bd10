"""A query with the rows that hold by cases written into it, so that its other operators act on them as on any."""

from dataclasses import dataclass, field, replace

from workbench.answering.cases.weighing import Weighing
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.errors import CancelledError, UnfinishedError
from workbench.logic.algebra import AlgebraQuery, Pattern, Union, Values
from workbench.logic.plurals import counted
from workbench.logic.queries import Variable
from workbench.reasoning.cases.blocks import may_need_cases, with_blocks
from workbench.reasoning.cases.branches import TooLargeError, branches_of
from workbench.reasoning.cases.search import Budget
from workbench.reasoning.cases.splits import splits_of

_OVER_LIMIT = (
    "The ontology leaves open which classes or properties are disjoint or empty, and there were too many cases to try."
    " An answer that no single grounding proves may be missing."
)
_NO_HORN = "Reasoning by cases leaves the Horn rules out. An answer that no single grounding proves may be missing."
_NOT_ALL = (
    "Reasoning by cases does not try a compared variable, or very many variable properties, on individuals that only"
    " some models have. An answer that no single grounding proves may be missing."
)


@dataclass
class Widened:
    query: AlgebraQuery
    is_by_cases: bool = False  # whether any were tried
    rows: int = 0  # that they add
    caveats: dict[str, None] = field(default_factory=dict)

    def reason(self, own: str) -> str:
        return f"{own}; {counted(self.rows, 'solution')} by cases" if self.rows else own

    def plan(self, own: str) -> str:
        found = f"{counted(self.rows, 'solution')} that no single grounding proves, in Values above"
        note = f"By cases over the uncertain negative axioms: {found if self.rows else 'no further solution'}."
        return f"{own}\n{note}" if self.is_by_cases else own


def widened(reading: Reading, query: AlgebraQuery, ground: bool) -> Widened:
    found, budget = Widened(query), Budget(reading.progress)
    if ground or not may_need_cases(query):
        return found

    def widen(block: Pattern, columns: tuple[Variable, ...]) -> Pattern:
        rows: list[Row] = []
        try:
            if splits := splits_of(branches_of(block, columns)):
                found.is_by_cases = True
                found.caveats |= {} if all(split.is_whole for split in splits) else {_NOT_ALL: None}
                found.caveats |= {_NO_HORN: None} if reading.model.tbox.form.horn else {}
                reading.progress.start("Reasoning by cases")
                weighing = Weighing(reading, splits, budget, found.caveats)
                for row in weighing.beyond(block, columns):
                    rows.append(row)  # those that are found before a limit is reached are kept
        except CancelledError:
            raise
        except (TooLargeError, UnfinishedError):
            found.caveats[_OVER_LIMIT] = None
        found.rows += len(rows)
        return Union((block, Values(columns, tuple(rows)))) if rows else block

    wider = with_blocks(query, widen)
    return replace(found, query=wider) if found.rows else found
