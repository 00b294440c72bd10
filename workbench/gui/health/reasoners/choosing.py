"""Which systems to measure."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QMenu, QPushButton, QWidget

from workbench.errors import WinnowError
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, button, column, named, row
from workbench.gui.widgets.dialogs import Dialog, TextPrompt
from workbench.measuring.built_in import DEFAULT, NAMES, built_in, title_of
from workbench.measuring.command import CommandSystem
from workbench.measuring.sparql_endpoint import EndpointSystem
from workbench.measuring.systems import System

_COMMAND = (
    "A command that prints the result of a SPARQL query as JSON, XML, TSV or CSV. "
    "Write {ontology}, {data} and {query} where it takes the files."
)


class Systems(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QCheckBox] = {}  # by name
        self._systems: dict[str, System] = {}
        self.more, menu = QPushButton("Add a system", autoDefault=False), QMenu(self)
        menu.addAction("A SPARQL endpoint…", lambda: EndpointDialog(self, self.add))
        menu.addAction("A command…", self._ask_command)
        menu.addSeparator()
        for name in (name for name in NAMES if name not in DEFAULT):
            menu.addAction(title_of(name), partial(self.add, built_in(name)))
        self.more.setMenu(menu)
        self._row = row(self.more, None, spacing=em())
        self.setLayout(self._row)
        for name in DEFAULT:
            self.add(built_in(name))

    @property
    def chosen(self) -> list[System]:
        return [system for name, system in self._systems.items() if self.boxes[name].isChecked()]

    def add(self, system: System) -> None:
        """It takes the place of one with the same name."""
        if system.name not in self.boxes:
            self.boxes[system.name] = box = QCheckBox(system.name.replace("&", "&&"))
            self._row.insertWidget(len(self.boxes) - 1, box)
        self._systems[system.name] = system
        self.boxes[system.name].setChecked(True)

    def _ask_command(self) -> None:
        TextPrompt(self, "Add the command", _COMMAND, lambda text: self.add(CommandSystem(text)))


class EndpointDialog(Dialog):
    """The consent holds for the addresses as they were when it was given."""

    def __init__(self, parent: QWidget, then: Callable[[System], object]) -> None:
        super().__init__(parent, "Add a SPARQL endpoint")
        self._then = then
        self.url = named(QLineEdit(placeholderText="http://localhost:3030/scratch/query"), "Queries")
        self.update_url = named(QLineEdit(), "Updates")
        self.warning, self.consent = Label(wrap=True), QCheckBox("This is a scratch store, and may be written to")
        self.confirm = button("Add", self.accept, role="primary")
        self.confirm.setDefault(True)
        self.url.setMinimumWidth(28 * em())
        self.warning.setMinimumHeight(6 * em())
        fields = QFormLayout()
        for field in (self.url, self.update_url):
            fields.addRow(field.accessibleName(), field)
            field.textChanged.connect(self._describe)
        self.consent.toggled.connect(self.confirm.setEnabled)
        buttons = row(None, button("Cancel", self.reject), self.confirm)
        self.setLayout(column(fields, self.warning, self.consent, buttons, margin=em()))
        self._describe()
        self.open()

    def accept(self) -> None:
        if self.consent.isChecked():
            self._then(self._endpoint(confirmed=True))
            super().accept()

    def _endpoint(self, confirmed: bool = False) -> EndpointSystem:
        return EndpointSystem(self.url.text().strip(), self.update_url.text().strip() or None, confirmed=confirmed)

    def _describe(self) -> None:
        self.consent.setChecked(False)
        self.confirm.setEnabled(False)
        try:
            endpoint = self._endpoint()
        except WinnowError as error:
            is_blank = not self.url.text().strip()
            self.warning.say(
                "Give the address at which the store answers queries." if is_blank else str(error), "muted"
            )
            self.consent.setEnabled(False)
        else:
            self.update_url.setPlaceholderText(endpoint.update)
            self.warning.say(endpoint.warning, "")
            self.consent.setEnabled(True)
