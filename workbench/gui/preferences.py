"""What the window remembers for this user."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings
from PySide6.QtWidgets import QMainWindow, QSplitter

from workbench.project.settings import FILE_NAME
from workbench.project.user_folders import config_directory

_MAX_RECENT = 8


class Preferences:
    def __init__(self, remembers: bool = True) -> None:
        """A window that is only there to be photographed neither reads nor writes any."""
        self._settings = (
            QSettings(str(config_directory() / "window.ini"), QSettings.Format.IniFormat) if remembers else None
        )
        self.remembers = remembers
        self._values: dict[str, object] = {}

    def text(self, key: str, default: str = "") -> str:
        return value if isinstance(value := self._get(key), str) else default

    def set(self, key: str, value: object) -> None:
        self._values[key] = value
        if self._settings:
            self._settings.setValue(key, value)

    def remove(self, key: str) -> None:
        self._values.pop(key, None)
        if self._settings:
            self._settings.remove(key)

    def keys_in(self, group: str) -> list[str]:
        """As they are now, with what other windows have written."""
        if self._settings:
            self._settings.sync()
        keys = self._settings.allKeys() if self._settings else self._values
        return [key for key in keys if key.startswith(f"{group}/")]

    def recent(self) -> list[Path]:
        return [path for line in self.text("recent").splitlines() if ((path := Path(line)) / FILE_NAME).is_file()]

    def add_recent(self, directory: Path) -> None:
        if self._settings:
            self._settings.sync()  # another window may have added one
        self.set("recent", "\n".join(map(str, list(dict.fromkeys([directory, *self.recent()]))[:_MAX_RECENT])))

    def restore(self, splitter: QSplitter) -> None:
        if isinstance(state := self._get(f"layout/{splitter.objectName()}"), QByteArray):
            splitter.restoreState(state)

    def remember(self, splitter: QSplitter) -> None:
        self._values[key := f"layout/{splitter.objectName()}"] = splitter.saveState()
        if self._settings:
            self._settings.setValue(key, self._values[key])

    def restore_geometry(self, window: QMainWindow) -> None:
        if isinstance(geometry := self._get("geometry"), QByteArray):
            window.restoreGeometry(geometry)

    def _get(self, key: str) -> object:
        return self._settings.value(key) if self._settings else self._values.get(key)
