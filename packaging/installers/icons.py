"""The one drawing of the icon, in the formats that each system wants."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from installers.product import HERE, ICONS

SVG = HERE / "winnow.svg"


def draw() -> None:
    ICONS.mkdir(parents=True, exist_ok=True)
    for suffix, size in (("png", 256), ("ico", 256), ("icns", 512)):
        image = QImage(size, size, QImage.Format.Format_ARGB32)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            QSvgRenderer(str(SVG)).render(painter)
        if not image.save(str(ICONS / f"winnow.{suffix}")):
            raise OSError(f"Qt cannot write an icon as {suffix}.")
