"""A fingerprint of a result that needs neither its rows' order nor room for them."""

import json
from collections.abc import Iterable
from hashlib import blake2b

from workbench.answering.result import Row

_BYTES = 16
# An IRI becomes a string, a blank node a list of one and a literal a list of three, so no two terms look alike.
_as_text = json.JSONEncoder(check_circular=False).encode


def digest(rows: Iterable[Row]) -> str:
    """The sum of the rows' hashes. Unlike an exclusive or, it also notices a row that comes twice."""
    total = sum(int.from_bytes(blake2b(_as_text(row).encode(), digest_size=_BYTES).digest()) for row in rows)
    return f"{total % 256**_BYTES:0{2 * _BYTES}x}"
