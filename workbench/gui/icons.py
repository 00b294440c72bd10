"""The one home of icons. Each takes its colour from the theme whenever it is painted."""

from functools import cache

import qtawesome
from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QIcon, QIconEngine, QPainter, QPixmap

from workbench.gui.theme import colours

# Each icon's glyph, and the name of its colour.
_ICONS = {
    "start": ("home-outline", "muted"),
    "ontology": ("file-tree-outline", "muted"),
    "data": ("database-outline", "muted"),
    "model": ("graph-outline", "muted"),
    "query": ("text-search", "muted"),
    "health": ("heart-pulse", "muted"),
    "benchmarks": ("chart-line", "muted"),
    "class": ("record", "accent"),
    "object property": ("arrow-right-thick", "keyword"),
    "data property": ("format-quote-close", "good"),
    "annotation property": ("tag-outline", "muted"),
    "individual": ("rhombus-outline", "accent"),
    "datatype": ("numeric", "good"),
    "keyword": ("code-tags", "muted"),
    "variable": ("variable", "accent"),
    "folder": ("folder-outline", "muted"),
    "table": ("table", "muted"),
    "view": ("table-eye", "muted"),
    "column": ("table-column", "muted"),
    "key": ("key-outline", "witness"),
    "link": ("link-variant", "accent"),
    "mapping": ("table-arrow-right", "muted"),
    "copy": ("content-copy", "text"),
    "more": ("dots-horizontal", "text"),
    "file": ("file-document-outline", "muted"),
    "add": ("plus", "text"),
    "edit": ("pencil-outline", "text"),
    "delete": ("trash-can-outline", "text"),
    "import": ("tray-arrow-down", "text"),
    "export": ("tray-arrow-up", "text"),
    "again": ("refresh", "text"),
    "run": ("play", "base"),
    "stop": ("stop", "text"),
    "history": ("history", "text"),
    "search": ("magnify", "muted"),
    "fit": ("fit-to-screen-outline", "text"),
    "zoom in": ("magnify-plus-outline", "text"),
    "zoom out": ("magnify-minus-outline", "text"),
    "previous": ("chevron-left", "text"),
    "next": ("chevron-right", "text"),
    "close": ("close", "muted"),
    "good": ("check", "good"),
    "warning": ("alert-outline", "warning"),
    "fault": ("close-circle-outline", "fault"),
    "witness": ("circle-half-full", "witness"),
    "likely": ("check", "warning"),
    "possible": ("help", "fault"),
    "new": ("star-four-points", "keyword"),
    "split": ("call-split", "accent"),
    "why": ("help-circle-outline", "text"),
    "pin": ("pin-outline", "text"),
    "endpoint": ("access-point", "good"),
    "loop": ("sync", "accent"),
    "logo": ("filter-variant", "accent"),
}
# Qt owns an engine, but only Python keeps its Python half alive.
_engines: list["_Engine"] = []


@cache
def _pixmap(glyph: str, colour: str, width: int, height: int) -> QPixmap:
    """In device pixels. Drawing a glyph is slow, and a tree has one in every row."""
    pixmap = QPixmap(width, height)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        qtawesome.icon(f"mdi6.{glyph}", color=colour).paint(painter, pixmap.rect())
    return pixmap


class _Engine(QIconEngine):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        _engines.append(self)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        painter.drawPixmap(rect, self.pixmap(rect.size() * painter.device().devicePixelRatio(), mode, state))

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        glyph, colour = _ICONS[self._name]
        if mode == QIcon.Mode.Disabled:
            colour = "border"
        elif state == QIcon.State.On and colour == "muted":
            colour = "accent"
        return QPixmap(_pixmap(glyph, getattr(colours(), colour), size.width(), size.height()))

    def clone(self) -> QIconEngine:
        return _Engine(self._name)


@cache
def icon(name: str) -> QIcon:
    return QIcon(_Engine(name))
