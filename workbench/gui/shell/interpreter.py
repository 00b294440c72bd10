"""Keeps Python's own housekeeping from stopping the window."""

import gc
import sys
import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QCursor

# Qt calls Python for each cell that it paints, and each call waits this long for a busy worker to let go.
_SECONDS_BETWEEN_THREADS = 0.00005
_IDLE_SECONDS_BEFORE_A_FULL_COLLECTION = 20


class Housekeeping(QObject):
    """Collects garbage on the window's thread only: elsewhere, destroying a Qt object can crash.

    Young objects are collected often, which is quick. A full collection stops everything for as long as it takes
    to visit a large ontology, so it waits until nothing is happening.
    """

    def __init__(self, parent: QObject, is_busy: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._is_busy = is_busy
        self._pointer = QCursor.pos()
        self._last_active = time.monotonic()
        self._is_due = False
        sys.setswitchinterval(_SECONDS_BETWEEN_THREADS)
        gc.disable()
        gc.freeze()  # what was loaded stays, and need not be visited
        timer = QTimer(self, interval=50)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        if gc.get_count()[0] > 2_000:
            gc.collect(1)
        if self._is_busy() or QCursor.pos() != self._pointer:
            self._pointer, self._last_active = QCursor.pos(), time.monotonic()
            self._is_due |= self._is_busy()
        elif self._is_due and time.monotonic() - self._last_active > _IDLE_SECONDS_BEFORE_A_FULL_COLLECTION:
            self._is_due = False
            gc.collect()
