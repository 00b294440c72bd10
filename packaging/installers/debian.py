"""What Debian's package database knows of a file."""

import shutil
import subprocess
from functools import cache
from pathlib import Path


@cache
def owner(file: str) -> str | None:
    if not shutil.which("dpkg-query") or not (real := str(Path(file).resolve())).startswith(("/usr", "/lib")):
        return None
    # A package may list its file under /lib, which is a link to /usr/lib.
    found = subprocess.run(["dpkg-query", "-S", real, real.removeprefix("/usr")], capture_output=True, text=True)
    return found.stdout.partition(":")[0] or None


def version(package: str) -> str:
    command = ["dpkg-query", "--show", "--showformat=${Version}\n", package]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()[0]
