"""Edits to a mapping, as steps on the window's undo list."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtGui import QUndoCommand

from workbench.answering.stored_fact import StoredFact
from workbench.gui.context import Context
from workbench.gui.data.mappings.drafts import Change, Prefixes
from workbench.gui.data.mappings.open_mapping import OpenMapping
from workbench.project.mappings.mapping_info import MappingInfo


class Place(NamedTuple):
    """What the Data workspace is asked to show."""

    mapping: str | None = None
    key: int | None = None
    part: str = ""  # "id", "source" or "target", to put the cursor on its first problem
    line: int = 0  # where the assertion starts in the file, if there is no key

    @classmethod
    def of(cls, fact: StoredFact, mappings: Sequence[MappingInfo]) -> "Place | None":
        """The assertion that gave it, if one of these mappings has."""
        info, line = next((each for each in mappings if each.name == fact.source), None), fact.origin.rpartition(" ")[2]
        return cls(info.name, line=int(line) if line.isdecimal() and not info.changed else 0) if info else None


class Step(QUndoCommand):
    def __init__(
        self,
        title: str,
        context: Context,
        mapping: OpenMapping,
        changes: Sequence[Change],
        prefixes: Prefixes | None = None,
    ) -> None:
        super().__init__(title)
        self._context, self._mapping, self._changes = context, mapping, list(changes)
        self._prefixes = None if prefixes is None else (mapping.sheet.prefixes, prefixes)
        self._run = _run_of(changes, mapping)
        self._is_new = True

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, Step) and self._run and other._run == self._run):
            return False
        self._changes = [self._changes[0]._replace(new=other._changes[0].new)]
        return True

    def undo(self) -> None:
        self._apply([change.inverse for change in reversed(self._changes)], 0)
        self._context.noted.emit(f"Undone: {self.text()}.")

    def redo(self) -> None:
        self._apply(self._changes, 1)
        self._is_new = False

    def _apply(self, changes: Sequence[Change], side: int) -> None:
        mapping = self._mapping
        sheet = mapping.sheet.changed(changes)
        mapping.current = next((change.new.key for change in changes if change.new), mapping.current)
        mapping.show(replace(sheet, prefixes=self._prefixes[side]) if self._prefixes else sheet)
        if not self._is_new:
            self._context.requested.emit("data", Place(mapping.name, mapping.current))


def _run_of(changes: Sequence[Change], mapping: OpenMapping) -> object:
    """Single characters that are typed, or erased, in one field are one step, up to a new line or a save."""
    if len(changes) != 1 or (old := changes[0].old) is None or (new := changes[0].new) is None:
        return None
    growth = [len(after) - len(before) for before, after in zip(old.texts, new.texts, strict=True)]
    lines = [text.count("\n") for text in new.texts]
    return (new.key, growth, lines, id(mapping.saved)) if sum(map(abs, growth)) == 1 else None
