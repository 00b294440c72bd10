"""The one home of colours, fonts and spacing. Ask at paint time: the theme can change while the window is open."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetrics, QPalette
from PySide6.QtWidgets import QApplication


@dataclass(frozen=True)
class Colours:
    """Each colour for text has a contrast of at least 4.5:1 on each background."""

    # Backgrounds
    window: str
    base: str
    raised: str
    selection: str
    accent_tint: str
    witness_tint: str
    fault_tint: str
    keyword_tint: str
    border: str
    # Text and lines
    text: str
    muted: str
    accent: str
    witness: str
    fault: str
    warning: str
    good: str
    keyword: str


LIGHT = Colours(
    window="#f4f5f7",
    base="#ffffff",
    raised="#eceef1",
    selection="#dbe8fb",
    accent_tint="#e8f0fc",
    witness_tint="#fdf3e1",
    fault_tint="#fdeeee",
    keyword_tint="#f4edfd",
    border="#d3d7de",
    text="#1d2229",
    muted="#58616d",
    accent="#1559b7",
    witness="#865200",
    fault="#b3202a",
    warning="#865200",
    good="#166b34",
    keyword="#7436c4",
)
DARK = Colours(
    window="#1c1f24",
    base="#14161a",
    raised="#272b32",
    selection="#22385a",
    accent_tint="#1a2940",
    witness_tint="#332914",
    fault_tint="#361c1f",
    keyword_tint="#2a2040",
    border="#3a4049",
    text="#e4e7eb",
    muted="#a3acb8",
    accent="#82b5ff",
    witness="#f0b95c",
    fault="#ff9196",
    warning="#f0b95c",
    good="#72d592",
    keyword="#cda8ff",
)


def colours() -> Colours:
    """Those that go with the application's palette, whoever set it."""
    return DARK if QApplication.palette().base().color().lightness() < 128 else LIGHT


def em() -> int:
    """The height of a line of text. Every size is a multiple of it, so that all scales with the font."""
    return QFontMetrics(QApplication.font()).height()


def scaled_font(factor: float, *, bold: bool = False) -> QFont:
    font = QApplication.font()
    font.setPointSizeF(font.pointSizeF() * factor)
    font.setBold(bold)
    return font


def code_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setStyleHint(QFont.StyleHint.Monospace)
    font.setPointSizeF(QApplication.font().pointSizeF() * 1.1)
    return font


def palette(scheme: Colours) -> QPalette:
    role, result = QPalette.ColorRole, QPalette(QColor(scheme.raised), QColor(scheme.window))
    for roles, colour in (
        ((role.Window, role.AlternateBase), scheme.window),
        ((role.Base, role.ToolTipBase), scheme.base),
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText), scheme.text),
        ((role.PlaceholderText,), scheme.muted),
        ((role.Highlight,), scheme.selection),
        ((role.Link, role.LinkVisited, role.Accent), scheme.accent),
        ((role.Mid,), scheme.border),
    ):
        for each in roles:
            result.setColor(each, QColor(colour))
    faded = QColor(scheme.muted)
    faded.setAlpha(140)
    for each in (role.WindowText, role.Text, role.ButtonText):
        result.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return result
