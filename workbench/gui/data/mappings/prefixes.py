"""Editing the prefixes that a mapping's targets use."""

import re
from collections.abc import Callable

from PySide6.QtWidgets import QPlainTextEdit, QWidget

from workbench.formats.mappings.target_writer import writable_prefixes
from workbench.gui.data.mappings.drafts import Prefixes
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, button, column, named, row
from workbench.gui.widgets.dialogs import Dialog

_LINE = re.compile(r"\s*([^\s:]*):\s+<?([A-Za-z][\w+.-]*:[^\s<>\"{}|\\^`]*)>?\s*")


class PrefixDialog(Dialog):
    def __init__(self, parent: QWidget, own: Prefixes, offered: Prefixes, then: Callable[[Prefixes], object]) -> None:
        super().__init__(parent, "Prefixes")
        self._own, self._then = own, then
        self.text, self.message = named(QPlainTextEdit(_lines(own), tabChangesFocus=True), "Prefixes"), Label(wrap=True)
        self.text.setProperty("role", "code")
        self.text.setMinimumSize(38 * em(), 14 * em())
        self.message.say("One on each line. To change one changes what the targets that use it mean.", "muted")
        missing = tuple(each for each in writable_prefixes(dict(offered)).items() if each[0] not in dict(own))
        add = button("Add the ontology's", lambda: self.text.appendPlainText(_lines(missing)))
        add.setEnabled(bool(missing))
        buttons = row(add, None, button("Cancel", self.reject), button("Apply", self.accept, role="primary"))
        self.setLayout(column((self.text, 1), self.message, buttons, margin=em()))
        self.open()

    def accept(self) -> None:
        prefixes: dict[str, str] = {}
        for number, line in enumerate(self.text.toPlainText().splitlines(), 1):
            if not line.strip():
                continue
            found = _LINE.fullmatch(line)
            if found is None or not (found.groups() in self._own or writable_prefixes({found[1]: found[2]})):
                self.message.say(f"Line {number}: write a prefix and an IRI, as in ex: http://example.org/", "fault")
                return
            if prefixes.setdefault(found[1], found[2]) != found[2]:
                self.message.say(f'Line {number}: "{found[1]}:" is there twice.', "fault")
                return
        super().accept()
        if prefixes != dict(self._own):
            self._then(tuple(prefixes.items()))


def _lines(prefixes: Prefixes) -> str:
    return "\n".join(f"{prefix + ':':<9} {namespace}" for prefix, namespace in prefixes)
