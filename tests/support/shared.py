"""The reference material that lies beside the checkout."""

import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"
CASES = SHARED / "cases"
CORPUS = SHARED / "corpus"

# In CI the tests run regardless, so that a missing folder fails and does not pass unnoticed.
needs_shared = pytest.mark.skipif(
    not SHARED.is_dir() and not os.environ.get("CI"), reason="the reference material in ../shared is absent"
)
