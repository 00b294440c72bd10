"""The style sheet, and the choice between light and dark."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from workbench.gui.theme import DARK, LIGHT, code_font, colours, em, palette
from workbench.project.resources import RESOURCES

THEMES = ("system", "light", "dark")


class Appearance(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.theme = "system"
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)

    def choose(self, theme: str) -> None:
        self.theme = theme
        self._apply()

    def _apply(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        QApplication.setPalette(
            palette(DARK if self.theme == "dark" or (self.theme == "system" and system_is_dark) else LIGHT)
        )


def _image(name: str) -> str:
    file = RESOURCES / "icons" / f"{name}-{'dark' if colours() == DARK else 'light'}.svg"
    return f'url("{file.as_posix()}")'


def style_sheet() -> str:
    """A label or a button picks its look with the property `role`."""
    c, size, code = colours(), QApplication.font().pointSizeF(), code_font()
    small, gap, radius = max(2, em() // 5), em() // 2, em() // 3
    tick, up, down = (_image(name) for name in ("tick", "up", "down"))
    return f"""
    QWidget {{ color: {c.text}; font-size: {size}pt; }}
    QWidget:disabled {{ color: {c.muted}; }}
    QMainWindow, QDialog, QMenuBar, QStatusBar {{ background: {c.window}; }}
    QStatusBar {{ border-top: 1px solid {c.border}; }}
    QStatusBar::item {{ border: none; }}
    QStatusBar QLabel {{ padding: 0 {gap}px; }}
    QMenuBar {{ border-bottom: 1px solid {c.border}; padding: {small}px; }}
    QMenuBar::item {{ padding: {small}px {gap}px; background: transparent; }}
    QMenuBar::item:selected, QMenu::item:selected {{ background: {c.selection}; }}
    QMenu {{ background: {c.base}; border: 1px solid {c.border}; padding: {small}px; }}
    QMenu::item {{ padding: {small}px {2 * gap}px; }}
    QMenu::separator {{ height: 1px; background: {c.border}; margin: {small}px 0; }}
    QToolTip {{ background: {c.base}; color: {c.text}; border: 1px solid {c.border}; }}
    QSplitter::handle {{ background: transparent; }}
    QSplitter::handle:hover {{ background: {c.selection}; }}

    QLabel[role="display"] {{ font-size: {size * 2.6}pt; font-weight: 600; }}
    QLabel[role="title"] {{ font-size: {size * 1.5}pt; font-weight: 600; }}
    QLabel[role="heading"] {{ font-size: {size * 1.1}pt; font-weight: 600; }}
    QLabel[role="muted"] {{ color: {c.muted}; }}
    QLabel[role="good"] {{ color: {c.good}; }}
    QLabel[role="warning"] {{ color: {c.warning}; }}
    QLabel[role="fault"] {{ color: {c.fault}; }}

    QLineEdit, QPlainTextEdit, QTextBrowser, QAbstractItemView, DiagramView {{
        background: {c.base}; border: 1px solid {c.border}; border-radius: {radius}px;
        selection-background-color: {c.selection}; selection-color: {c.text}; placeholder-text-color: {c.muted};
    }}
    QLineEdit {{ padding: {small}px; }}
    QLineEdit:focus, QPlainTextEdit:focus, QTextBrowser:focus, QAbstractItemView:focus, DiagramView:focus {{
        border-color: {c.accent};
    }}
    QPlainTextEdit[role="code"] {{ font-family: "{code.family()}", monospace; font-size: {code.pointSizeF()}pt; }}
    QTreeView::item, QListView::item {{ padding: {small}px; }}
    QTreeView::item:selected, QListView::item:selected {{ background: {c.selection}; color: {c.text}; }}
    QTableView {{ gridline-color: {c.raised}; }}
    QHeaderView {{ border: none; border-radius: 0; background: transparent; }}
    QHeaderView::section {{
        background: transparent; color: {c.muted}; border: none; border-bottom: 1px solid {c.border};
        padding: {small + 1}px {small + 1}px; font-weight: 600;
    }}

    QPushButton, QToolButton {{
        background: {c.base}; border: 1px solid {c.border}; border-radius: {radius}px;
        padding: {small + 1}px {gap + small}px;
    }}
    QToolButton {{ background: transparent; border-color: transparent; padding: {small}px; }}
    QToolButton::menu-indicator {{ image: none; }}
    QPushButton:hover, QToolButton:hover {{ background: {c.raised}; }}
    QPushButton:checked, QToolButton:checked {{ background: {c.selection}; }}
    QPushButton:focus, QToolButton:focus {{ border-color: {c.accent}; }}
    QPushButton:disabled {{ background: {c.window}; }}
    QPushButton[role="primary"]:enabled {{
        background: {c.accent}; border-color: {c.accent}; color: {c.base}; font-weight: 600;
    }}
    QPushButton[role="primary"]:focus {{ border-color: {c.text}; }}
    QPushButton[role="quiet"] {{
        border-color: transparent; background: transparent; padding: 0 {gap}px; color: {c.accent};
    }}
    QPushButton[role="quiet"]:focus {{ border-color: {c.accent}; }}
    QToolButton[role="workspace"] {{ padding: {gap}px {small}px; color: {c.muted}; }}
    QToolButton[role="workspace"]:checked {{ color: {c.accent}; }}
    QFrame[role="rail"] {{ background: {c.window}; border: none; border-right: 1px solid {c.border}; }}
    QFrame[role="card"] {{ background: {c.base}; border: 1px solid {c.border}; border-radius: {radius}px; }}
    QFrame[role="notice"] {{ background: {c.witness_tint}; border-radius: {radius}px; }}

    QCheckBox::indicator, QRadioButton::indicator {{
        width: {gap + 2}px; height: {gap + 2}px;
        border: 2px solid {c.muted}; border-radius: {small}px; background: {c.base};
    }}
    QRadioButton::indicator {{ border-radius: {(gap + 6) // 2}px; }}
    QCheckBox::indicator:checked, QRadioButton::indicator:checked {{
        background: {c.accent}; border-color: {c.accent};
    }}
    QCheckBox::indicator:checked {{ image: {tick}; }}
    QComboBox, QAbstractSpinBox {{
        background: {c.base}; border: 1px solid {c.border}; border-radius: {radius}px; padding: {small + 1}px {gap}px;
        selection-background-color: {c.selection}; selection-color: {c.text};
    }}
    QComboBox:focus, QAbstractSpinBox:focus {{ border-color: {c.accent}; }}
    QComboBox:disabled, QAbstractSpinBox:disabled {{ background: {c.window}; }}
    QComboBox {{ combobox-popup: 0; }}
    QAbstractSpinBox {{ padding: {small}px; }}
    QComboBox::drop-down, QAbstractSpinBox::up-button, QAbstractSpinBox::down-button {{
        border: none; width: {em() + small}px;
    }}
    QComboBox::down-arrow, QAbstractSpinBox::down-arrow {{ image: {down}; width: {gap + 2}px; height: {gap + 2}px; }}
    QAbstractSpinBox::up-arrow {{ image: {up}; width: {gap + 2}px; height: {gap + 2}px; }}
    QComboBox[role="corner"] {{ padding: 1px {gap}px; }}

    QTabWidget::pane {{ border: none; padding-top: {gap}px; }}
    QTabBar {{ qproperty-drawBase: 0; }}
    QTabBar::tab {{
        color: {c.muted}; background: transparent; padding: {small + 2}px {gap + 2}px;
        border-bottom: 2px solid transparent;
    }}
    QTabBar::tab:selected {{ color: {c.text}; border-bottom-color: {c.accent}; }}
    QTabBar::tab:hover, QTabBar::tab:selected:focus {{ color: {c.accent}; }}
    QTabBar QToolButton {{ background: {c.window}; }}
    QProgressBar {{ background: {c.raised}; border: none; border-radius: {small}px; max-height: {gap}px; }}
    QProgressBar::chunk {{ background: {c.accent}; border-radius: {small}px; }}

    QScrollBar {{ background: transparent; border: none; }}
    QScrollBar:vertical {{ width: {gap + 4}px; }}
    QScrollBar:horizontal {{ height: {gap + 4}px; }}
    QScrollBar::handle {{ background: {c.border}; border-radius: {small}px; margin: 2px; }}
    QScrollBar::handle:vertical {{ min-height: {2 * em()}px; }}
    QScrollBar::handle:horizontal {{ min-width: {2 * em()}px; }}
    QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
    QScrollBar::add-page, QScrollBar::sub-page, QAbstractScrollArea::corner {{ background: transparent; border: none; }}
    """
