"""Labels, buttons and layouts in the house style. Users' text is always shown as plain text."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import TypeAlias, TypeVar

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QButtonGroup,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QToolButton,
    QTreeWidget,
    QVBoxLayout,
    QWidget,
)

from workbench.gui.icons import icon
from workbench.gui.preferences import Preferences
from workbench.gui.theme import colours, em

_W = TypeVar("_W", bound=QWidget)
# A widget or a layout; with a number, its stretch; None for a spring.
Part: TypeAlias = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def named(widget: _W, name: str) -> _W:
    widget.setAccessibleName(name)
    return widget


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def tooltip(text: str) -> str:
    """Qt takes a tooltip for HTML if it looks like some."""
    return text and f'<p style="white-space: pre-wrap">{escape(text)}</p>'


class Label(QLabel):
    def __init__(self, text: str = "", role: str = "", *, wrap: bool = False) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        self.setProperty("role", role)
        if wrap:
            self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def minimumSizeHint(self) -> QSize:
        # A long name must not push the window wider.
        return super().minimumSizeHint().boundedTo(QSize(9 * em(), 1_000))

    def say(self, text: str, role: str | None = None) -> None:
        """It takes no room while it is empty."""
        self.setText(text)
        self.setVisible(bool(text))
        if role is not None:
            set_role(self, role)


def button(text: str, clicked: Callable[[], object], icon_name: str | None = None, role: str = "") -> QPushButton:
    result = QPushButton(text, autoDefault=False)
    result.setProperty("role", role)
    if icon_name:
        result.setIcon(icon(icon_name))
    result.clicked.connect(lambda: clicked())
    return result


def tool(action: QAction, with_text: bool = False) -> QToolButton:
    result = named(QToolButton(), action.text())
    result.setDefaultAction(action)
    if with_text:
        result.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return result


def toggle(text: str, is_on: bool) -> QToolButton:
    result = QToolButton()
    result.setText(text)
    result.setCheckable(True)
    result.setChecked(is_on)
    return result


def as_list(tree: QTreeWidget, name: str, titles: Sequence[str]) -> None:
    """Set up a tree that has no levels. Its first column takes the room, and empty `titles` hide the header."""
    tree.setAccessibleName(name)
    tree.setHeaderLabels(titles)
    tree.setHeaderHidden(not any(titles))
    tree.setRootIsDecorated(False)
    tree.header().setStretchLastSection(False)
    tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)


class Listing(QTreeWidget):
    """As `as_list` sets it up, with a sentence in place of no rows."""

    def __init__(self, name: str, titles: Sequence[str], empty_text: str) -> None:
        super().__init__()
        as_list(self, name, titles)
        self._empty_text = empty_text

    def say_if_empty(self, text: str) -> None:
        self._empty_text = text
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.topLevelItemCount():
            paint_empty_state(self, self._empty_text, event)


def local(widget: QWidget, *actions: QAction) -> None:
    """Commands that are in the widget's context menu, and whose shortcuts work while it has the focus."""
    for action in actions:
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        widget.addAction(action)
    widget.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)


class SearchField(QLineEdit):
    settled = Signal()  # typing has paused

    def __init__(self, name: str) -> None:
        super().__init__(placeholderText=name, clearButtonEnabled=True)
        self.setAccessibleName(name)
        self.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self._timer = QTimer(self, singleShot=True, interval=150)
        self._timer.timeout.connect(self.settled)
        self.textChanged.connect(lambda: self._timer.start())

    def take_focus(self) -> None:
        self.setFocus()
        self.selectAll()


class Switch(QWidget):
    """A few choices side by side, of which one is on."""

    changed = Signal()

    def __init__(self, name: str, choices: Mapping[str, str]) -> None:
        super().__init__()
        self._keys = list(choices)
        self._group = QButtonGroup(self)
        for index, title in enumerate(choices.values()):
            self._group.addButton(named(toggle(title, index == 0), f"{name}: {title}"), index)
        self.setLayout(row(*self._group.buttons(), spacing=0))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._group.idToggled.connect(lambda _, is_on: self.changed.emit() if is_on else None)

    @property
    def choice(self) -> str:
        return self._keys[self._group.checkedId()]

    def choose(self, key: str) -> None:
        self._group.button(self._keys.index(key)).setChecked(True)


class Notice(QFrame):
    """A line that says that something is out of date or incomplete, with a button that mends it."""

    def __init__(self, verb: str, clicked: Callable[[], object]) -> None:
        super().__init__()
        self.setProperty("role", "notice")
        self.label, self.button = Label(wrap=True), button(verb, clicked, role="quiet")
        self.setLayout(row((self.label, 1), self.button, margin=em() // 2))
        self.hide()

    def say(self, text: str, with_button: bool = True) -> None:
        self.label.setText(text)
        self.button.setVisible(with_button)
        self.setVisible(bool(text))


def paint_empty_state(view: QAbstractItemView, text: str, event: QPaintEvent) -> None:
    with QPainter(view.viewport()) as painter:
        painter.setPen(colours().muted)
        area = view.viewport().rect().adjusted(2 * em(), 0, -2 * em(), 0)
        painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int | None) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(em() // 2 if spacing is None else spacing)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout


def row(*parts: Part, margin: int = 0, spacing: int | None = None) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int | None = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin, spacing)


def panel(layout: QLayout, role: str = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def split(name: str, preferences: Preferences, shares: Mapping[QWidget, int], vertical: bool = False) -> QSplitter:
    """Panes that the user can resize, and finds so the next time."""
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal, childrenCollapsible=False)
    splitter.setObjectName(name)
    splitter.setHandleWidth(em() * 2 // 3)
    for widget in shares:
        splitter.addWidget(widget)
    splitter.setSizes([share * 100 for share in shares.values()])
    preferences.restore(splitter)
    splitter.splitterMoved.connect(lambda: preferences.remember(splitter))
    return splitter
