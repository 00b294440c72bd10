"""The installer for Windows."""

import os
import shutil
import subprocess
from pathlib import Path, PureWindowsPath

from installers.contents import NOTICES
from installers.product import DIST, FILE_TYPES, HERE, ICONS, ROOT, VERSION, WINDOW_PROGRAM


def installer(bundle: Path, folder: Path = DIST) -> Path:
    file = folder / f"winnow-{VERSION}-windows-setup.exe"
    suffixes = [suffix for each in FILE_TYPES for suffix in each.suffixes]
    (lists := bundle.with_name("lists.nsh")).write_text(
        _macro("EachSuffix Do", [f'!insertmacro ${{Do}} ".{suffix}"' for suffix in suffixes])
        + _macro("RemoveFiles", _removals(bundle)),
        encoding="utf-8-sig",
    )
    values = {
        "VERSION": VERSION,
        "PROGRAM": f"{WINDOW_PROGRAM}.exe",
        "FILES": bundle / "*",
        "LISTS": lists,
        "ICON": ICONS / "winnow.ico",
        "LICENSE": ROOT / "LICENSE",
        "NOTICES": bundle / "_internal" / NOTICES,
        "OUTPUT": file,
    }
    makensis = shutil.which("makensis") or Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS", "makensis.exe")
    definitions = (f"-D{name}={value}" for name, value in values.items())
    subprocess.run([makensis, "-V2", "-WX", *definitions, HERE / "winnow.nsi"], check=True)
    return file


def _removals(bundle: Path) -> list[str]:
    """By name, since the user may have chosen a folder that holds other things."""
    paths = sorted(bundle.rglob("*"), reverse=True)  # a folder after what is in it
    names = (str(PureWindowsPath(path.relative_to(bundle))).replace("$", "$$") for path in paths)
    return [
        f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"' for path, name in zip(paths, names, strict=True)
    ]


def _macro(head: str, lines: list[str]) -> str:
    return "\n".join([f"!macro {head}", *lines, "!macroend\n"])
