"""The few shapes that a chart needs, as SVG. Scripts get pictures without Qt, and the window shows the same ones."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias
from xml.etree.ElementTree import Element, SubElement, tostring

Point: TypeAlias = tuple[float, float]

_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_LETTER = 0.6  # of the font's size: the viewer picks the font, so widths are estimates
_CORNERS = (16, 4, 3, 5, 6)


class Look(NamedTuple):
    """The default is for print, in colours that the colour-blind can tell apart."""

    background: str = "#ffffff"
    text: str = "#1d2229"
    muted: str = "#58616d"
    grid: str = "#d3d7de"
    fault: str = "#b3202a"
    series: tuple[str, ...] = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#58616d")
    font: str = "sans-serif"
    size: float = 13  # of the font, in pixels


class Drawing:
    def __init__(self, width: float, height: float, look: Look, title: str) -> None:
        self._look = look
        self._root = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width:.0f} {height:.0f}")
        self._root.attrib |= {"width": f"{width:.0f}", "height": f"{height:.0f}", "font-family": look.font}
        SubElement(self._root, "title").text = title
        self.box((0, 0), width, height, look.background)

    def __str__(self) -> str:
        return tostring(self._root, "unicode") + "\n"

    def box(self, corner: Point, width: float, height: float, colour: str) -> None:
        self._add("rect", x=corner[0], y=corner[1], width=width, height=height, fill=colour)

    def line(self, points: Iterable[Point], colour: str, width: float = 1, dashes: str = "none") -> None:
        self._add(
            "polyline", points=_path(points), fill="none", stroke=colour, stroke_width=width, stroke_dasharray=dashes
        )

    def mark(self, centre: Point, shape: int, colour: str) -> None:
        """A disc, a diamond, a triangle and so on."""
        corners = _CORNERS[shape % len(_CORNERS)]
        radius = self._look.size * (0.22 + 0.5 / corners)
        angles = (2 * math.pi * index / corners for index in range(corners))
        points = ((centre[0] + radius * math.sin(angle), centre[1] - radius * math.cos(angle)) for angle in angles)
        self._add("polygon", points=_path(points), fill=colour)

    def text(
        self, at: Point, text: str, colour: str, anchor: str = "start", *, scale: float = 1, room: float = math.inf
    ) -> None:
        """Centred on the height of `at`, and cut short to fit into `room`. A `scale` above 1 makes a heading."""
        size = self._look.size * scale
        if text_width(text, size) > room + 1:
            text = text[: max(int(room / (size * _LETTER)) - 1, 1)] + "…"
        style = {"font_size": size, "font_weight": "bold" if scale > 1 else "normal", "text_anchor": anchor}
        self._add("text", x=at[0], y=at[1] + 0.35 * size, fill=colour, **style).text = _NOT_IN_XML.sub("\ufffd", text)

    def _add(self, tag: str, **attributes: object) -> Element:
        texts = {name: f"{v:.1f}" if isinstance(v, float) else str(v) for name, v in attributes.items()}
        return SubElement(self._root, tag, {name.replace("_", "-"): text for name, text in texts.items()})


def text_width(text: str, size: float) -> float:
    return len(text) * size * _LETTER


def _path(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
