"""What the window asks of each workspace."""

from collections.abc import Mapping
from typing import TypeVar

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from workbench.gui.context import Context
from workbench.gui.widgets.basics import column

_W = TypeVar("_W", bound=QWidget)


class Pane(QWidget):
    """A part that is filled only while it can be seen, so that hidden ones cost nothing."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context = context
        self._is_outdated = False

    def invalidate(self) -> None:
        self._is_outdated = not self.isVisible()
        if self.isVisible():
            self.fill()

    def fill(self) -> None:
        """Show the project as it is now."""

    def adopt(self, page: _W) -> _W:
        """As all that it shows, when it may be on show already and no resizing follows."""
        self.setLayout(layout := column(page))
        page.show()
        layout.setGeometry(self.rect())
        return page

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._is_outdated:
            self.invalidate()


class Workspace(Pane):
    def reveal(self, target: object) -> None:
        """Show what another part of the window has asked for."""

    def find_something(self) -> None:
        """Put the cursor where Find should."""

    def has_unsaved(self) -> bool:
        return False

    def unsaved_texts(self) -> dict[str, str]:
        """What has been typed and not saved, under keys that `recover` understands."""
        return {}

    def recover(self, texts: Mapping[str, str]) -> None:
        """Take back those of `texts` that are this workspace's."""
