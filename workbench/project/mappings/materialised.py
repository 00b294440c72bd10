"""What is kept beside the facts of a materialised mapping, so that they need neither its file nor its source."""

import json
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from functools import lru_cache

from workbench.project.mappings.mapped_vocabulary import Vocabulary
from workbench.project.mappings.mapping_info import MappingProblem


@dataclass(frozen=True)
class Record:
    """It is the stamp of their source, which is written, moved and removed with them."""

    db: str
    file_digest: str
    source_stamp: list[int]
    time: float
    problems: list[MappingProblem]  # of the rows
    vocabulary: Vocabulary

    @property
    def refreshed(self) -> datetime:
        return datetime.fromtimestamp(self.time, UTC)

    def as_stamp(self) -> str:
        problems = [asdict(problem) for problem in self.problems]
        return json.dumps({**vars(self), "problems": problems, "vocabulary": self.vocabulary.as_json()})


@lru_cache(maxsize=64)
def read_record(stamp: str) -> Record:
    saved = json.loads(stamp)
    problems = [MappingProblem(**problem) for problem in saved["problems"]]
    return Record(**{**saved, "problems": problems, "vocabulary": Vocabulary.from_json(saved["vocabulary"])})
