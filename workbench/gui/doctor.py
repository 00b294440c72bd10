"""Trials of Qt's plugins and of what the window draws with. They must run on the window's thread."""

import os
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QPluginLoader, QSize, qVersion
from PySide6.QtGui import QFontInfo, QFontMetrics, QImage
from PySide6.QtWidgets import QApplication

from workbench.errors import WinnowError
from workbench.gui.charts import BarChart
from workbench.gui.diagram.view import DiagramView
from workbench.gui.icons import icon
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Node, NodeKind
from workbench.project.doctor import Trial, attempt, expect

_SYSTEM = {"win32": "windows", "darwin": "cocoa"}.get(sys.platform, "xcb")


def window_trials() -> Iterator[Trial]:
    yield attempt("Qt", _qt)
    for kind, name in _plugins():
        yield attempt(f"Qt plugin {kind}/{name}", partial(_plugin, kind, name))
    for name, exercise in {"fonts": _fonts, "icons": _icons, "charts": _charts, "diagrams": _diagrams}.items():
        yield attempt(name, exercise)


def _plugins() -> Iterator[tuple[str, str]]:
    """A bundle has only what Winnow uses, so all of it must load. Elsewhere, only what is needed here."""
    wanted = [("platforms", f"q{name}") for name in (_SYSTEM, "offscreen")]
    if os.environ.get("WAYLAND_DISPLAY"):
        wanted.append(("platforms", "qwayland"))
    if getattr(sys, "frozen", False):
        wanted += [(file.parent.name, file.stem.removeprefix("lib")) for file in sorted(_folder().glob("*/*"))]
    yield from dict.fromkeys(wanted)


def _folder() -> Path:
    return Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))


def _qt(_: Path) -> str:
    screen = QApplication.primaryScreen()
    size = f"{screen.size().width()}×{screen.size().height()} at scale {screen.devicePixelRatio():g}"
    return f"{qVersion()} on {QApplication.platformName()}, {size}"


def _plugin(kind: str, name: str, _: Path) -> None:
    if not (file := next((_folder() / kind).glob(f"*{name}*"), None)):
        raise WinnowError("It is missing.")
    if not (loader := QPluginLoader(str(file))).load():
        raise WinnowError(loader.errorString())


def _fonts(_: Path) -> str:
    metrics = QFontMetrics(QApplication.font())
    if missing := [symbol for symbol in "aé⊑∃⁻" if not metrics.inFontUcs4(ord(symbol))]:
        raise WinnowError(f"No font has {' '.join(missing)}. Install one that does, such as DejaVu Sans.")
    return QFontInfo(QApplication.font()).family()


def _icons(_: Path) -> None:
    _must_show_something(icon("logo").pixmap(QSize(32, 32)).toImage())


def _charts(_: Path) -> None:
    chart = BarChart("Trial", "")
    chart.show_bars([("one", 1.0), ("two", 2.0)])
    _must_show_something(chart.plot.grab().toImage())


def _diagrams(folder: Path) -> None:
    nodes = tuple(Node(name, name, NodeKind.INDIVIDUAL) for name in "ab")
    (view := DiagramView()).show_diagram(Diagram(nodes, (Edge("a", "b", "r", EdgeKind.TOLD),)))
    for suffix in (".svg", ".png"):
        view.export(folder / f"diagram{suffix}")
    expect(b"<svg" in (folder / "diagram.svg").read_bytes(), True)
    _must_show_something(QImage(str(folder / "diagram.png")))


def _must_show_something(image: QImage) -> None:
    blank = image.copy()
    blank.fill(image.pixelColor(0, 0))
    if image == blank:
        raise WinnowError("Nothing was drawn.")
