"""One state of a store: which Parquet files make up each table. No file ever changes."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

Columns: TypeAlias = tuple[tuple[str, str], ...]  # each name with its Spark type
Row: TypeAlias = tuple[object, ...]


class Contents(NamedTuple):
    """Each file is named, so that a missing one is an error, where a folder would only seem to have fewer rows."""

    columns: Columns
    files: tuple[str, ...] = ()  # below the store's data folder
    rows: tuple[Row, ...] = ()  # too few to be worth a job on the cluster


@dataclass(frozen=True)
class Manifest:
    version: int = 0
    tables: Mapping[str, Contents] = field(default_factory=dict)
    times: Mapping[int, float] = field(default_factory=dict)  # when each version that is still kept was committed

    def text(self) -> str:
        """One line of ASCII."""
        return json.dumps(vars(self), separators=(",", ":"))

    @classmethod
    def parse(cls, text: str) -> "Manifest":
        found = json.loads(text)
        tables = {
            name: Contents(tuple(map(tuple, columns)), tuple(files), tuple(map(tuple, rows)))
            for name, (columns, files, rows) in found["tables"].items()
        }
        return cls(found["version"], tables, {int(version): time for version, time in found["times"].items()})
