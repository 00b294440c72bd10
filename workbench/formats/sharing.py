"""Windows refuses to open, replace or delete a file that another program holds, often only for a moment."""

import sys
import time
from collections.abc import Callable
from typing import TypeVar

_T = TypeVar("_T")

IS_WINDOWS = sys.platform == "win32"
PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.7)  # in seconds: enough for a virus scanner, or a reader of our own


def patiently(act: Callable[[], _T]) -> _T:
    for pause in PAUSES if IS_WINDOWS else ():
        try:
            return act()
        except PermissionError:
            time.sleep(pause)
    return act()


def advice(error: OSError) -> str | None:
    """Windows gives the same error for a file that is in use as for one that is forbidden."""
    is_refusal = IS_WINDOWS and isinstance(error, PermissionError)
    return "If another program has the file open, as Excel may, close it there and try again." if is_refusal else None
