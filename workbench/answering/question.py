"""A query as it is asked."""

from dataclasses import dataclass

from workbench.answering.reading import Reading
from workbench.formats.queries import parse_query
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.queries import Query


@dataclass(frozen=True)
class Question:
    text: str
    file: str  # for error messages
    ground: bool
    semantics: str = "certain"

    def parse(self, reading: Reading) -> Query | AlgebraQuery:
        parsed, key = reading.state.parsed, (self.text, self.file)
        if (query := parsed.get(key)) is None:
            query = parsed[key] = parse_query(self.text, reading.names, reading, self.file)
        return query
