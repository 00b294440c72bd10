"""How an endpoint answers. Nothing heavy is imported here, so that `--help` can give the defaults."""

import re
from dataclasses import dataclass

from workbench.errors import InputError

HOST, PORT, PATH = "127.0.0.1", 8080, "/sparql"
TIMEOUT, MAX_ROWS = 60, 1_000_000

_ORIGIN = re.compile(r"\*|[a-z][a-z0-9+.-]*://[a-z0-9._:\[\]-]+")
_USUAL_PORT = re.compile(r"(^http://.*):80$|(^https://.*):443$")


@dataclass(frozen=True)
class Options:
    timeout: float | None = TIMEOUT
    max_rows: int | None = MAX_ROWS
    strategy: str = "auto"
    semantics: str = "certain"
    ground: bool = False
    marks: bool = False
    cors: frozenset[str] = frozenset()  # the origins whose pages may ask, or "*"

    def __post_init__(self) -> None:
        if self.timeout is not None and not self.timeout > 0:
            raise InputError("The time-out must be a positive number of seconds.")
        if self.max_rows is not None and self.max_rows < 1:
            raise InputError("The limit on rows must be at least 1.")


def origin(text: str) -> str:
    """As a browser would send it."""
    if not _ORIGIN.fullmatch(plain := text.lower().removesuffix("/")):
        raise InputError(f'"{text}" is not an origin.', hint="Write one such as http://localhost:3000, or * for all.")
    return _USUAL_PORT.sub(r"\1\2", plain)
