"""A diagram with its tools: search, zoom, export and a legend."""

from PySide6.QtWidgets import QFileDialog, QWidget

from workbench.errors import WinnowError
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.diagram import Arrangement, DiagramView, Legend
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Part, SearchField, column, row, tool
from workbench.logic.diagrams import Diagram


def ask_export(view: DiagramView, context: Context) -> None:
    file, kind = QFileDialog.getSaveFileName(view, "Export the picture", "picture.svg", "SVG (*.svg);;PNG (*.png)")
    if file:
        try:
            view.export(file if file.lower().endswith((".svg", ".png")) else f"{file}.{kind[:3].lower() or 'svg'}")
        except WinnowError as error:
            context.report(error)


class DiagramPanel(QWidget):
    def __init__(self, name: str, context: Context, *controls: Part) -> None:
        super().__init__()
        self._context = context
        self.view, self.legend, self.search = DiagramView(), Legend(), SearchField("Find in the picture")
        self.view.setAccessibleName(name)
        self.search.setMaximumWidth(14 * em())
        self.search.settled.connect(self._find)
        self.search.returnPressed.connect(self._find)
        actions = (
            command("Zoom out", self, lambda: self.view.zoom(1 / 1.25), "zoom out"),
            command("Zoom in", self, lambda: self.view.zoom(1.25), "zoom in"),
            command("Fit", self, self.view.fit, "fit"),
            command("Export as SVG or PNG…", self, lambda: ask_export(self.view, context), "export"),
        )
        tools = row(*controls, None, self.search, *map(tool, actions))
        self.setLayout(column(tools, (self.view, 1), self.legend))

    def show_diagram(
        self, diagram: Diagram, arrangement: Arrangement, empty_text: str, keep_view: bool = False
    ) -> None:
        if diagram.nodes:
            self.view.show_diagram(diagram, arrangement, keep_view=keep_view)
        else:
            self.view.show_message(empty_text)
        self.legend.show_for(diagram)

    def _find(self) -> None:
        if not self.view.search(self.search.text()) and self.search.text():
            self._context.noted.emit("Nothing in the picture has that name.")
