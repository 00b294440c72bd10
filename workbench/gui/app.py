"""Starts Qt and the window."""

import os
import signal
import sys
from collections.abc import Callable

from PySide6.QtCore import QElapsedTimer, QEvent, QEventLoop, QObject, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from workbench.errors import InputError, WinnowError
from workbench.gui import charts
from workbench.gui.preferences import Preferences
from workbench.gui.request import NoDisplayError, Request
from workbench.gui.shell.interpreter import Housekeeping
from workbench.gui.shell.window import Window
from workbench.version import VERSION


def run(request: Request) -> None:
    window = make_window(request, is_interactive=request.screenshot is None)
    if request.screenshot is None:
        window.crash_guard.install()
        if sys.platform == "darwin":  # elsewhere the filter would only slow every event down
            _application(needs_display=True).installEventFilter(_FileOpener(window))
        window.follow(request)
        QApplication.exec()
        return
    try:
        _photograph(window, request, request.screenshot)
    finally:
        window.close_now()


def try_window() -> None:
    """Paints one, without showing it."""
    _application(needs_display=False)
    window = Window(Preferences(remembers=False))
    window.grab()
    window.close_now()


class _FileOpener(QObject):
    """macOS hands over a double-clicked file as an event, and not as an argument."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.follow(Request(files=(event.file(),)))
        return isinstance(event, QFileOpenEvent)


class _AfterPainting(QObject):
    """Does something once, as soon as the window is on the screen and before anyone can have begun to work in it."""

    def __init__(self, window: Window, work: Callable[[], None]) -> None:
        super().__init__(window)
        self._work = work
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            watched.removeEventFilter(self)
            QTimer.singleShot(20, self._work)
        return False


def make_window(request: Request, is_interactive: bool) -> Window:
    """One that nobody works in needs no display, and leaves the user's preferences alone."""
    _application(needs_display=is_interactive)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would never let Python see it
    window = Window(Preferences(remembers=is_interactive), request.theme)
    Housekeeping(window, lambda: bool(window.context.tasks.running))
    _AfterPainting(window, charts.preload)  # it can be done neither on another thread nor without a pause
    window.show()
    return window


def _application(needs_display: bool) -> QApplication:
    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    arguments = ["winnow"]
    is_chosen = bool(os.environ.get("QT_QPA_PLATFORM")) or sys.platform in ("win32", "darwin")
    if not is_chosen:
        # Qt aborts the process when it finds no display, unless it has this last resort.
        offered = [name for name, key in (("wayland", "WAYLAND_DISPLAY"), ("xcb", "DISPLAY")) if os.environ.get(key)]
        arguments += ["-platform", ";".join([*offered, "offscreen"])]
    complaints: list[str] = []
    qInstallMessageHandler(lambda kind, _, text: _hold(kind, text, complaints))
    application = QApplication(arguments)
    if application.platformName() != "offscreen":  # which only complains of what it cannot do
        qInstallMessageHandler(None)
    if needs_display and not is_chosen and application.platformName() == "offscreen":
        raise NoDisplayError(f"There is no display{f' ({complaints[0].strip()})' if complaints else ''}.")
    application.setApplicationName("Winnow")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("winnow")  # by which Wayland finds the icon
    application.setStyle("Fusion")
    return application


def _hold(kind: QtMsgType, text: str, complaints: list[str]) -> None:
    complaints.append(text)
    if kind == QtMsgType.QtFatalMsg:
        print("\n".join(complaints), file=sys.stderr)


def settle(window: Window) -> None:
    """Handle events until the window has been at rest for longer than any of its pauses for typing."""
    resting = QElapsedTimer()
    resting.start()
    while resting.elapsed() < 350:
        QTimer.singleShot(20, (loop := QEventLoop()).quit)
        loop.exec()
        if window.context.tasks.running:
            resting.restart()


def _photograph(window: Window, request: Request, file: str) -> None:
    failures: list[WinnowError] = []
    window.context.report = failures.append  # nobody is there to close a dialog
    window.follow(request)
    settle(window)
    if failures:
        raise failures[0]
    if not window.grab().save(file):
        raise InputError("The picture could not be saved.", file=file, hint="Name a .png file in a folder that exists.")
