"""Starts Qt and the window."""

import os
import signal
import sys

from PySide6.QtCore import QEventLoop, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from workbench.errors import InputError, WinnowError
from workbench.gui.request import NoDisplayError, Request
from workbench.gui.window import Window
from workbench.version import VERSION


def run(request: Request) -> None:
    application = _application(needs_display=request.screenshot is None)
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would never let Python see it
    window = Window()
    window.show()
    if request.screenshot is None:
        window.follow(request)
        application.exec()
        return
    try:
        _photograph(application, window, request, request.screenshot)
    finally:
        window.close()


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
    qInstallMessageHandler(None)
    if needs_display and not is_chosen and application.platformName() == "offscreen":
        raise NoDisplayError(f"There is no display{f' ({complaints[0].strip()})' if complaints else ''}.")
    application.setApplicationName("Winnow")
    application.setApplicationVersion(VERSION)
    application.setStyle("Fusion")
    return application


def _hold(kind: QtMsgType, text: str, complaints: list[str]) -> None:
    complaints.append(text)
    if kind == QtMsgType.QtFatalMsg:
        print("\n".join(complaints), file=sys.stderr)


def _photograph(application: QApplication, window: Window, request: Request, file: str) -> None:
    failures: list[WinnowError] = []
    window.context.report = failures.append  # nobody is there to close a dialog
    window.follow(request)
    while True:
        application.processEvents()
        window.grab()  # painting is what asks for the visible rows
        if not window.context.tasks.running:
            break
        application.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    if failures:
        raise failures[0]
    if not window.grab().save(file):
        raise InputError("The picture could not be saved.", file=file, hint="Name a .png file in a folder that exists.")
