"""An unexpected error gives a dialog and a log file, and the window stays."""

import faulthandler
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from workbench.gui.widgets import dialogs
from workbench.project.user_folders import log_file
from workbench.version import VERSION


class CrashGuard(QObject):
    _caught = Signal(str)

    def __init__(self, window: QWidget, rescue: Callable[[], object]) -> None:
        """`rescue` keeps a copy of the unsaved work."""
        super().__init__(window)
        self._window, self._rescue = window, rescue
        self._is_showing = False
        # Queued, because the error may come from another thread, or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self.handle
        with suppress(OSError):  # what kills the interpreter outright is at least written down
            log_file().parent.mkdir(parents=True, exist_ok=True)
            self._log = log_file().open("a", encoding="utf-8")
            faulthandler.enable(self._log)

    def handle(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        try:
            log_file().parent.mkdir(parents=True, exist_ok=True)
            with log_file().open("a", encoding="utf-8", errors="backslashreplace") as log:
                log.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} Winnow {VERSION}\n{details}\n")
        except OSError:
            print(details, file=sys.stderr)
        self._caught.emit(details)

    def _show(self, details: str) -> None:
        if not self._is_showing:  # a fault in painting would come back without end
            self._is_showing = True
            text = f"Something went wrong inside Winnow. You can go on, and save.\n\nThe details are in {log_file()}"
            dialogs.warn(self._window, text, details).finished.connect(self._closed)
            self._rescue()

    def _closed(self) -> None:
        self._is_showing = False
