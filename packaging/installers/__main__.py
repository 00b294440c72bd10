"""Builds the bundle, and from it the installers of the system that this runs on."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from installers import bundle, linux, macos, windows
from installers.product import DIST

_MAX_BYTES = 200_000_000
_MAKERS: dict[str, dict[str, Callable[[Path], Path]]] = {
    "linux": {"portable": linux.portable, "deb": linux.deb},
    "win32": {"nsis": windows.installer},
    "darwin": {"dmg": macos.disk_image},
}


def main() -> None:
    makers = _MAKERS[sys.platform]
    parser = argparse.ArgumentParser(prog="packaging/build", description=__doc__)
    parser.add_argument("--only", choices=makers, help="build this one alone")
    only = parser.parse_args().only
    folder = bundle.build()
    DIST.mkdir(exist_ok=True)
    for name in [only] if only else makers:
        file = makers[name](folder)
        print(f"{file}: {file.stat().st_size / 1e6:.0f} MB")
        if file.stat().st_size > _MAX_BYTES:
            sys.exit(f"That is more than {_MAX_BYTES / 1e6:.0f} MB. See what has come into {folder}.")


main()
