"""What a result says of itself. The W3C formats have no room for it, so it goes into headers."""

import json
from collections.abc import Sequence

from workbench.answering.result import Result

HEADERS = _COMPLETE, _CAVEATS, _WARNINGS, _SEMANTICS = (
    "Winnow-Complete",
    "Winnow-Caveats",
    "Winnow-Warnings",
    "Winnow-Semantics",
)

_MAX_BYTES = 1_500  # of each list: a proxy may allow 4 kB for all headers
_MAX_BYTES_OF_ONE = 500


def remarks(result: Result) -> dict[str, str]:
    lists = {_CAVEATS: result.caveats, _WARNINGS: result.warnings}
    return {
        _COMPLETE: json.dumps(result.complete),
        _SEMANTICS: result.semantics,
        **{name: _bounded(texts) for name, texts in lists.items() if texts},
    }


def _bounded(texts: Sequence[str]) -> str:
    """A JSON array, in printable ASCII. Its last item counts those that did not fit."""
    kept: list[str] = []
    for text in map(_shortened, texts):
        if len(json.dumps([*kept, text, f"and {len(texts):,} more"])) > _MAX_BYTES:
            return json.dumps([*kept, f"and {len(texts) - len(kept):,} more"])
        kept.append(text)
    return json.dumps(kept)


def _shortened(text: str) -> str:
    start = text[:_MAX_BYTES_OF_ONE]
    while len(json.dumps(start)) > _MAX_BYTES_OF_ONE:
        start = start[:-10]
    return text if start == text else f"{start}..."
