"""Where each system keeps a user's settings and logs. Never beside the program, whose folder may be read-only."""

import os
from pathlib import Path

from platformdirs import PlatformDirs

_FOLDERS = PlatformDirs("winnow", appauthor=False)


def config_directory() -> Path:
    return _chosen() or _FOLDERS.user_config_path


def log_file() -> Path:
    return (_chosen() or _FOLDERS.user_log_path) / "winnow.log"


def _chosen() -> Path | None:
    return Path(folder) if (folder := os.environ.get("WINNOW_CONFIG_DIR")) else None
