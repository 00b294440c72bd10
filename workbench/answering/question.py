"""A query as it is asked."""

from dataclasses import dataclass

from workbench.answering.caveats import axiom_caveats
from workbench.answering.conflicts import find_conflicts
from workbench.answering.reading import Reading
from workbench.errors import InconsistentError
from workbench.formats.queries import parse_query
from workbench.logic.queries import Query


@dataclass(frozen=True)
class Question:
    text: str
    file: str  # for error messages
    ground: bool
    unique_names: bool

    def parse(self, reading: Reading) -> Query:
        """Refuses to go on over inconsistent data."""
        query = parse_query(self.text, reading.names, reading, self.file)
        if not reading.state.consistent:
            (conflict,) = find_conflicts(reading.connection, reading.model, reading.names, limit=1)
            raise InconsistentError(
                f"The data is inconsistent, so every tuple would be an answer. One conflict:\n{conflict}\n"
                "Check the project to see them all."
            )
        return query

    def caveats(self, reading: Reading, query: Query) -> list[str]:
        unused = reading.model.tbox.relevance.to(query.predicates, self.unique_names)
        return reading.caveats + axiom_caveats(unused, reading.names)
