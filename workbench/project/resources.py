"""The files that ship with Winnow."""

import tomllib
from pathlib import Path

from workbench.errors import InputError
from workbench.project.settings import FILE_NAME

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel has them inside the package, a checkout beside it.
RESOURCES = _PACKAGE / "resources" if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent / "resources"
NOTICES = RESOURCES / "THIRD-PARTY-NOTICES.txt"  # only a bundle has it


def examples() -> dict[str, str]:
    """Each example's name, and what it shows."""
    files = sorted((RESOURCES / "examples").glob(f"*/{FILE_NAME}"))
    return {file.parent.name: tomllib.loads(file.read_text(encoding="utf-8"))["description"] for file in files}


def example_directory(name: str) -> Path:
    if name not in examples():
        raise InputError(f'There is no example "{name}".', hint=f"Choose one of {', '.join(examples())}.")
    return RESOURCES / "examples" / name
