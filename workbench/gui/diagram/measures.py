"""How much room the text of nodes and edges takes, and where in a node each piece goes."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF

from workbench.gui import theme
from workbench.logic.diagrams import Node, NodeKind

_LONGEST_TEXT = 200  # characters; no more of a literal is worth measuring
# PySide creates an enum on its first use, which is not safe on a background thread.
_UNHINTED = QFont.HintingPreference.PreferNoHinting
_ELIDE = Qt.TextElideMode.ElideMiddle  # names often differ only at the end


@dataclass(frozen=True)
class Text:
    """One line, elided if need be."""

    shown: str
    rect: QRectF


@dataclass(frozen=True)
class Face:
    """The inside of a node, measured from its top left corner."""

    size: QSizeF
    radius: float
    label: Text
    detail: Text
    badge: Text
    plus: QRectF


class Type:
    """A font at a multiple of the application's size."""

    def __init__(self, factor: float, *, bold: bool = False, italic: bool = False) -> None:
        self.font = theme.scaled_font(factor, bold=bold)
        self.font.setItalic(italic)
        # Hinted text does not keep its proportions when zoomed, and would outgrow its box.
        self.font.setHintingPreference(_UNHINTED)
        self.metrics = QFontMetricsF(self.font)

    def set(self, text: str, widest: float, padding: float = 0) -> Text:
        line = "".join(char if char.isprintable() else " " for char in text[:_LONGEST_TEXT]).strip()
        if not line:
            return Text("", QRectF())
        line = self.metrics.elidedText(line, _ELIDE, widest)
        return Text(line, QRectF(0, 0, self.metrics.horizontalAdvance(line) + 2 * padding, self.metrics.height()))


class Measures:
    """The sizes that go with the application's font at this moment."""

    def __init__(self) -> None:
        self.em = float(theme.em())
        self.plain = Type(1)
        self.italic = Type(1, italic=True)
        self.small = Type(0.88)
        self.tag = Type(0.8, bold=True)

    def label_type(self, kind: NodeKind) -> Type:
        return self.italic if kind is NodeKind.WITNESS else self.plain

    def radius(self, kind: NodeKind, height: float) -> float:
        if kind is NodeKind.WITNESS:
            return height / 2
        return min(height, 2 * self.em) * {NodeKind.LITERAL: 0.05, NodeKind.ROLE: 0.3}.get(kind, 0.2)

    def edge_label(self, text: str) -> Text:
        return self.small.set(text, 11 * self.em, padding=0.25 * self.em)

    def face(self, node: Node) -> Face:
        em = self.em
        label = self.label_type(node.kind).set(node.label, 16 * em)
        detail = self.small.set(node.detail, 16 * em)
        badge = self.tag.set(node.badge, 7 * em, padding=0.3 * em)
        badge_room = badge.rect.width() + 0.35 * em if badge.shown else 0
        plus_room = 1.15 * em if node.expandable else 0
        first_line = badge_room + label.rect.width()

        height = 2 * em + detail.rect.height()
        radius = self.radius(node.kind, height)
        margin = max(0.75 * em, 0.7 * radius)
        width = max(max(first_line, detail.rect.width()) + plus_room + 2 * margin, 1.3 * height)

        middle = (width - plus_room) / 2
        badge.rect.moveTo(middle - first_line / 2, em - badge.rect.height() / 2)
        label.rect.moveTo(middle - first_line / 2 + badge_room, em - label.rect.height() / 2)
        detail.rect.moveTo(middle - detail.rect.width() / 2, 1.6 * em)
        plus = QRectF(width - 1.35 * em, height / 2 - 0.4 * em, 0.8 * em, 0.8 * em) if node.expandable else QRectF()
        return Face(QSizeF(width, height), radius, label, detail, badge, plus)
