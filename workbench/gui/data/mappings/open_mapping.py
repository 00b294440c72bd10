"""One of the project's mappings: its file as it was last read, and the edits to it."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from workbench.errors import InputError
from workbench.gui.data.mappings.drafts import Sheet
from workbench.gui.data.mappings.unsaved import Unsaved
from workbench.project.mappings import mapping_editing, mapping_tools
from workbench.project.mappings.mapping_info import MappingInfo
from workbench.project.project import Project


class OnDisk(NamedTuple):
    text: str
    file: mapping_tools.MappingFile | None
    sheet: Sheet
    error: InputError | None = None
    theirs: Path | None = None  # where a save has kept what another program had written

    @classmethod
    def read(cls, project: Project, name: str, known: "OnDisk | None" = None) -> "OnDisk":
        """Slow, unless it is the same as the one that is `known`."""
        text = ""
        try:
            text = mapping_editing.file_text(project, name)
            file = mapping_tools.load(project, name)
        except InputError as error:
            is_same = known and known.text == text and str(known.error) == str(error)
            return known if known and is_same else cls(text, None, Sheet(), error)
        if known and known.file and (known.text, known.file.digest) == (text, file.digest):
            return known
        return cls(text, file, Sheet.of(file.mapping))


class OpenMapping(QObject):
    changed = Signal()  # `sheet`, `text` or `disk`

    def __init__(self, info: MappingInfo, disk: OnDisk) -> None:
        super().__init__()
        self.info, self.disk = info, disk
        self.saved = self.sheet = self._readable = disk.sheet  # `saved` is the file's, but as the user has typed it
        self.text: str | None = None  # of the whole file, once that has been edited
        self.text_was = disk.text  # what `text` was made from
        self.current: int | None = None  # the key of the draft that is shown

    @property
    def name(self) -> str:
        return self.info.name

    @property
    def is_modified(self) -> bool:
        return self.text is not None or self.has_modified_drafts

    @property
    def has_modified_drafts(self) -> bool:
        return self.sheet is not self.saved and self.sheet != self.saved

    @property
    def unsaved(self) -> Unsaved:
        return Unsaved.between(self.saved, self.sheet)._replace(text=self.text)

    def key_at(self, line: int) -> int | None:
        ids = [draft.id for draft in self.disk.sheet.drafts if draft.origin and draft.origin.assertion.line == line]
        return next((draft.key for draft in self.saved.drafts if line and draft.id in ids), None)

    def show(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.changed.emit()

    def type_text(self, text: str) -> None:
        self.text_was = self.disk.text if self.text is None else self.text_was
        self.text = None if text == self.disk.text else text
        self.changed.emit()

    def note_saved(self, sheet: Sheet, disk: OnDisk) -> None:
        self.saved, self.disk, self._readable = sheet, disk, disk.sheet
        self.changed.emit()

    def follow(self, disk: OnDisk) -> list[str]:
        """Take another version of the file, with the unsaved edits on top. Returns the ids of those changed in both."""
        self.disk, renamed = disk, list[str]()
        self.text = None if self.text == disk.text else self.text
        if disk.error is None:
            keys = {draft.id: draft.key for draft in self.saved.drafts}
            drafts = (replace(draft, key=keys.get(draft.id, draft.key)) for draft in disk.sheet.drafts)
            theirs = replace(disk.sheet, drafts=tuple(drafts))
            self.sheet, renamed = self.unsaved.on_top(theirs, self._readable)
            self.saved, self._readable = theirs, disk.sheet
        self.changed.emit()
        return renamed

    def recover(self, unsaved: Unsaved) -> None:
        keys = {draft.id: draft.key for draft in self.saved.drafts}
        drafts = [(was, replace(draft, key=keys.get(was or "", draft.key))) for was, draft in unsaved.drafts]
        self.text, self.current = unsaved.text, drafts[0][1].key if drafts else self.current
        self.show(unsaved._replace(drafts=drafts).on_top(self.saved, self.saved)[0])
