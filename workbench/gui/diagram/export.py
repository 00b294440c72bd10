"""A whole diagram as an SVG or PNG file."""

import math
from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF
from PySide6.QtGui import QColor, QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from workbench.errors import InputError
from workbench.formats.sharing import advice
from workbench.gui import theme
from workbench.gui.diagram.arrangement import Arrangement
from workbench.gui.diagram.painting import Artist
from workbench.logic.diagrams import Diagram

_PNG_SCALE = 2
_MOST_PIXELS = 40_000_000
_LONGEST_SIDE = 32_000  # Qt cannot paint beyond 2**15


def export(diagram: Diagram, arrangement: Arrangement, path: Path) -> None:
    write = {".svg": _write_svg, ".png": _write_png}.get(path.suffix.lower())
    if write is None:
        raise InputError("A diagram is saved as SVG or PNG.", file=str(path), hint="End the name in .svg or .png.")
    margin = 1.5 * theme.em()
    buffer = QBuffer()
    write(diagram, arrangement, arrangement.bounds.adjusted(-margin, -margin, margin, margin), buffer)
    try:
        path.write_bytes(buffer.data().data())
    except OSError as error:
        cause = f"The file cannot be written: {error.strerror or error}."
        raise InputError(cause, file=str(path), hint=advice(error) or "Choose another folder or name.") from None


def _write_svg(diagram: Diagram, arrangement: Arrangement, area: QRectF, buffer: QBuffer) -> None:
    svg = QSvgGenerator()
    svg.setOutputDevice(buffer)
    svg.setTitle("Diagram")
    svg.setDescription(f"{len(diagram.nodes)} nodes, {len(diagram.edges)} edges")
    svg.setSize(area.size().toSize())
    svg.setViewBox(QRectF(0, 0, area.width(), area.height()))
    svg.setResolution(QImage(1, 1, QImage.Format.Format_RGB32).logicalDpiY())  # that at which the text was measured
    _paint(diagram, arrangement, area, svg, 1)


def _write_png(diagram: Diagram, arrangement: Arrangement, area: QRectF, buffer: QBuffer) -> None:
    width, height = area.width(), area.height()
    scale = min(_PNG_SCALE, math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))
    image = QImage((area.size() * scale).toSize(), QImage.Format.Format_RGB32)
    image.fill(QColor(theme.colours().base))
    _paint(diagram, arrangement, area, image, scale)
    QImageWriter(buffer, b"png").write(image)


def _paint(diagram: Diagram, arrangement: Arrangement, area: QRectF, device: QPaintDevice, scale: float) -> None:
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        painter.translate(-area.topLeft())
        painter.fillRect(area, QColor(theme.colours().base))
        Artist(painter).diagram(diagram, arrangement, area)
