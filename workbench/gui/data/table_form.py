"""How one table is read: the options that concern all of it."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from workbench.formats.tables import DATE_ORDERS, DECIMAL_MARKS, DETECT, LAYOUTS, Preview, TableOptions
from workbench.gui.data.fields import Choice, Entry, titled
from workbench.gui.widgets.basics import button, column, row

_ENCODINGS = "utf-8 utf-16 cp1252 iso-8859-1 iso-8859-15 cp1250 cp1251 mac-roman shift_jis gb18030"
_CHOICES: dict[str, tuple[str, Mapping[Any, str]]] = {
    "encoding": ("Encoding", {name: name for name in _ENCODINGS.split()}),
    "separator": ("Separator", {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar"}),
    "header_line": ("Header", {line: f"Line {line}" if line else "None" for line in range(51)}),
    "date_order": ("Dates", DATE_ORDERS),
    "decimal": ("Decimal mark", DECIMAL_MARKS),
    "layout": ("Layout", LAYOUTS),
    "key": ("Key", {}),
}
_NO_MAPPING: dict[str, Any] = {"key": None, "template": None, "columns": None}


class TableForm(QWidget):
    changed = Signal(object)  # the new options

    def __init__(self) -> None:
        super().__init__()
        self._options, self._layout = DETECT, ""
        self.choices = {
            option: Choice(name, titles, partial(self.choose, option)) for option, (name, titles) in _CHOICES.items()
        }
        self.predicate = Entry("Class or property", partial(self.choose, "predicate"))
        self.template = Entry("Or an IRI template", partial(self.choose, "template"))
        self.reset = button("Guess again", lambda: self._change(DETECT), role="quiet")
        self.reset.setToolTip("Forget all that was chosen for this table, now or at its last import")
        fields = {**self.choices, "predicate": self.predicate, "template": self.template}
        box = self._boxes = {option: titled(field) for option, field in fields.items()}
        reading = (box[option] for option in ("encoding", "separator", "header_line", "date_order", "decimal"))
        meaning = row(box["layout"], (box["predicate"], 2), box["key"], (box["template"], 3))
        self.setLayout(column(row(*reading, None, self.reset), meaning))
        self.show_preview(Preview(DETECT, (), [], [], None))

    def show_options(self, options: TableOptions) -> None:
        self._options = options
        for option, choice in self.choices.items():
            is_headless = option == "header_line" and options.header is False
            choice.show_chosen(0 if is_headless else getattr(options, option))
        self.predicate.show_chosen(options.predicate)
        self.template.show_chosen(options.template)
        self.reset.setEnabled(options != DETECT)

    def show_preview(self, preview: Preview) -> None:
        detected, headings = preview.detected, [found.heading for found in preview.columns]
        self._layout = detected.layout or ""
        if headings:
            self.choices["key"].offer({**dict(zip(headings, headings, strict=True)), "": "None: rows have no name"})
            self.template.show_guess(f"such as item/{{{detected.key or headings[0]}}}")
        for option, choice in self.choices.items():
            line = preview.header_line or (0 if detected.header is False else None)
            choice.show_guess(line if option == "header_line" else getattr(detected, option))
        self.predicate.show_guess(detected.predicate)
        self.predicate.setEnabled(detected.layout not in ("classes", "properties"))
        self.choices["key"].setEnabled(not self._options.template)
        for option in ("key", "template"):
            self._boxes[option].setVisible(detected.layout == "wide" or self._options.maps_columns)

    def set_workbook(self, is_workbook: bool) -> None:
        for option in ("encoding", "separator"):
            self._boxes[option].setVisible(not is_workbook)

    def choose(self, option: str, value: Any) -> None:
        changes = {option: value}
        if option == "header_line":
            changes = {"header": False if value == 0 else None, "header_line": value or None}
        elif option == "layout" and value != "wide":
            changes |= _NO_MAPPING | ({"predicate": None} if self._layout == "wide" else {})
        elif option == "template":
            changes["key"] = None
        elif option == "predicate" and self._layout == "wide":
            changes["layout"] = "wide"  # half a name must not make it another kind of table
        self._change(replace(self._options, **changes))

    def _change(self, options: TableOptions) -> None:
        self.show_options(options)
        self.changed.emit(options)
