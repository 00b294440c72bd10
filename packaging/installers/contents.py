"""What goes into the bundle, of all that PyInstaller would take."""

import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path, PurePath
from typing import TypeAlias

from installers.product import HERE

Entry: TypeAlias = tuple[str, str, str]  # the path in the bundle, the source, and PyInstaller's kind

NOTICES = "workbench/resources/THIRD-PARTY-NOTICES.txt"

# Libraries import these if they happen to be installed, or for features that Winnow does not use.
UNUSED_MODULES = [
    *("tkinter", "readline", "curses", "pydoc_data", "setuptools", "pkg_resources", "_distutils_hack", "pip"),
    *("pytest", "_pytest", "hypothesis", "mypy", "jinja2", "openpyxl", "psutil", "IPython", "yaml", "greenlet"),
    *("matplotlib", "scipy", "pandas", "PIL", "lxml", "numba", "cupy", "h5py", "OpenGL"),
    *("pyspark", "py4j", "pyarrow", "grpc", "grpc_status", "google.protobuf", "zstandard"),
    *("PyQt5", "PyQt6", "PySide2", "pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter"),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "UiTools", "Designer", "PrintSupport", "Sql", "Xml")),
]

_PLUGINS = re.compile(
    r"""platforms/(lib)?q(xcb|wayland|windows|cocoa|offscreen)\.
      | platforminputcontexts/lib(compose|ibus)
      | platformthemes/libqxdgdesktopportal  # the desktop's own file dialogs and dark mode, without GTK
      | wayland-shell-integration/libxdg-shell
      | wayland-decoration-client/
      | imageformats/(lib)?q(jpeg|svg)""",
    re.VERBOSE,
)
_UNUSED_FILES = re.compile(
    r"PySide6/.*(translations/|opengl32sw|Qt6?(Pdf|Qml|Quick|VirtualKeyboard|Network))|pyqtgraph/(examples|icons/peegee)"
)
# Qt links to these, and PyInstaller leaves them out as graphics drivers. They only pass calls on to a driver, and
# Winnow makes none, so with them the bundle also starts where no driver is installed.
_ALSO = re.compile(r"lib(GL|EGL|GLX|GLdispatch|OpenGL|xcb|wayland-client|wayland-cursor)\.so")


def metadata(folders: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Only what tells a library's version. The rest would show the builder's paths."""
    return [(str(Path(source, "METADATA")), target) for source, target in folders]


def fonts() -> list[tuple[str, str]]:
    """Without any, Qt would write in the letters of an icon font, and drop the symbols of description logic."""
    if sys.platform != "linux":
        return []
    names = [f"DejaVuSans{style}.ttf" for style in ("", "-Bold", "Mono", "Mono-Bold")]
    found = {file.name: file for file in Path("/usr/share/fonts").rglob("DejaVuSans*.ttf")}
    if missing := [name for name in names if name not in found]:
        raise SystemExit(f"Install the DejaVu fonts: {missing[0]} is missing.")
    return [(str(file), "fonts") for file in (HERE / "fonts.conf", *(found[name] for name in names))]


def pruned(binaries: Iterable[Entry], datas: Iterable[Entry]) -> tuple[list[Entry], list[Entry]]:
    kept = [entry for entry in binaries if _is_used(entry[0])]
    if sys.platform == "linux":
        kept = _linked(kept)
    others = [entry for entry in datas if _is_used(entry[0])]
    places = {entry[0] for entry in kept + others}
    is_dangling = (kind == "SYMLINK" and sys.platform == "linux" and source not in places for _, source, kind in others)
    return kept, [entry for entry, dangles in zip(others, is_dangling, strict=True) if not dangles]


def needed(file: Path | str) -> list[str]:
    """The shared libraries that an ELF file names."""
    table = subprocess.run(["objdump", "-p", file], capture_output=True, text=True, check=True).stdout
    return re.findall(r"^\s*NEEDED\s+(\S+)", table, re.MULTILINE)


def _is_used(place: str) -> bool:
    path = PurePath(place).as_posix()
    if path.startswith("PySide6/") and "/plugins/" in path:
        return bool(_PLUGINS.match(path.partition("/plugins/")[2]))
    return not _UNUSED_FILES.search(path)


def _linked(binaries: list[Entry]) -> list[Entry]:
    """Python's modules and Qt's plugins, with the libraries that they lead to and no others."""
    libraries = {name: (name, file, "BINARY") for name, file in system_libraries().items() if _ALSO.match(name)}
    libraries |= {PurePath(entry[0]).name: entry for entry in binaries}
    kept = [
        entry for entry in binaries if entry[2] == "EXTENSION" or re.search("/plugins/|^libpython|^libgcc_s", entry[0])
    ]
    for entry in kept:  # grows while it is read
        kept += [found for name in needed(entry[1]) if (found := libraries.get(name)) and found not in kept]
    return kept


def system_libraries() -> dict[str, str]:
    """The file that the loader takes for each name."""
    listing = subprocess.run(["/sbin/ldconfig", "-p"], capture_output=True, text=True, check=True).stdout
    return dict(reversed(re.findall(r"^\s*(\S+) \(.*64.*\) => (.+)$", listing, re.MULTILINE)))
