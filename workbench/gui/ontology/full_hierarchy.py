"""Classification by the tableau, in the background, and the line that says how it went."""

from PySide6.QtCore import Signal

from workbench.answering.class_hierarchy import ClassHierarchy
from workbench.errors import CancelledError, WinnowError
from workbench.gui.context import Context
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Notice
from workbench.gui.widgets.dialogs import show_text
from workbench.logic.plurals import counted
from workbench.project.outline import Outline


class FullHierarchy(Notice):
    """Its button cancels, tries again, or lists the caveats. An edit makes a new outline, which is classified anew."""

    finished = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__("Cancel", self._act)
        self._context, self._task = context, Latest(context.tasks)
        self._outline: Outline | None = None  # the one that the rest is about
        self._hierarchy: ClassHierarchy | None = None
        self._failure = ""

    def of(self, outline: Outline | None) -> ClassHierarchy | None:
        """Its hierarchy, once there is one. With no outline, none is wanted for now."""
        if outline is None:
            self.hide()
            if self._hierarchy is None:
                self._task.drop()
                self._outline = None
            return None
        if outline is not self._outline:
            self._start(outline)
        self._describe()
        return self._hierarchy

    def _start(self, outline: Outline) -> None:
        self._outline, self._hierarchy, self._failure = outline, None, ""
        self._task.start("Classifying", outline.classify, self._done, self._failed)

    def _done(self, hierarchy: ClassHierarchy) -> None:
        self._hierarchy = hierarchy
        self.finished.emit()

    def _failed(self, error: WinnowError) -> None:
        self._failure = "Classifying was cancelled." if isinstance(error, CancelledError) else str(error)
        self._describe()

    def _describe(self) -> None:
        if self._hierarchy:
            caveats = len(self._hierarchy.caveats)
            verb, text = "Show", f"It may be incomplete: {counted(caveats, 'caveat')}." if caveats else ""
        elif self._failure:
            verb, text = "Try again", f"{self._failure} This is only the inferred tree."
        else:
            verb, text = "Cancel", "Classifying… So far, this is only the inferred tree."
        self.button.setText(verb)
        self.say(text)

    def _act(self) -> None:
        if self._hierarchy:
            show_text(self, "What the hierarchy may lack", self._context.show_caveats(self._hierarchy.caveats))
        elif self._failure and self._outline:
            self._start(self._outline)
            self._describe()
        else:
            self._task.cancel()
