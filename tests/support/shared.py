"""What some tests need from outside: the reference material beside the checkout, and other programs."""

import os
import shutil
from pathlib import Path

import pytest

from workbench.errors import InputError

SHARED = Path(__file__).resolve().parents[3] / "shared"
CASES = SHARED / "cases"
CORPUS = SHARED / "corpus"

# In CI the tests run regardless, so that a missing folder fails and does not pass unnoticed.
needs_shared = pytest.mark.skipif(
    not SHARED.is_dir() and not os.environ.get("CI"), reason="the reference material in ../shared is absent"
)


def needs(peer):
    try:
        peer.must_be_installed()
    except InputError as error:
        return pytest.mark.skipif(not os.environ.get("CI"), reason=str(error))
    return lambda test: test


def needs_program(name):
    if not shutil.which(name) and not os.environ.get("CI"):
        pytest.skip(f"{name} is not installed")
