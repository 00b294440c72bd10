"""The canonical model, opened up by clicking."""

from dataclasses import replace

from PySide6.QtCore import QStringListModel
from PySide6.QtWidgets import QCheckBox, QCompleter, QLineEdit, QSpinBox

from workbench.answering.facts import find_individuals
from workbench.answering.model_pictures import MAX_NODES, ModelPicture, View, draw_model
from workbench.answering.reading import Reading
from workbench.gui.context import Context
from workbench.gui.data.mappings.modes import StoredOnly
from workbench.gui.diagram import Arrangement, arrange
from workbench.gui.tasks import Latest
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, button, column, named
from workbench.gui.widgets.diagram_panel import DiagramPanel
from workbench.gui.workspace import Pane
from workbench.logic.plurals import counted
from workbench.logic.terms import Literal, Term


class CanonicalModelPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.start = named(QLineEdit(placeholderText="Start from an individual"), "Start from an individual")
        self.start.setMinimumWidth(12 * em())
        self._suggestions = QStringListModel(self)
        self._completer = QCompleter(self._suggestions, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.start.setCompleter(self._completer)
        self.anonymous = button("Anonymous part", lambda: self.show_view(View(anonymous_only=True)))
        self.unravel = QCheckBox("Unravel to depth")
        self.unravel.setToolTip("Give each individual witnesses of its own, as every real model may")
        self.levels = named(QSpinBox(minimum=1, maximum=12, value=3), "Depth")
        self.levels.setEnabled(False)
        self.panel = DiagramPanel("Canonical model", context, self.start, self.anonymous, self.unravel, self.levels)
        self.caption = Label(role="muted", wrap=True)
        self.stored_only = StoredOnly(context, "this model lacks the mapped facts. Queries have them.")
        self.setLayout(column(self.stored_only, (self.panel, 1), self.caption))
        self.view = View()
        self.picture: ModelPicture | None = None
        self._keeps_view = False
        self._drawing, self._finding = Latest(context.tasks), Latest(context.tasks)
        self.start.textEdited.connect(lambda: self._find(go=False))
        self.start.returnPressed.connect(lambda: self._find(go=True))
        self._completer.activated.connect(lambda: self._find(go=True))
        self.unravel.toggled.connect(self.levels.setEnabled)
        for signal in (self.unravel.toggled, self.levels.valueChanged):
            signal.connect(lambda: self.show_view(self.view))
        self.panel.view.clicked.connect(self._click)
        context.model_changed.connect(self.invalidate)
        context.outdated.connect(lambda: self.caption.say("This picture is out of date.", "warning"))
        context.opened.connect(self._reset)

    def show_view(self, view: View, keep_view: bool = False) -> None:
        self.view, self._keeps_view = (
            replace(view, depth=self.levels.value() if self.unravel.isChecked() else None),
            keep_view,
        )
        self.invalidate()

    def fill(self) -> None:
        if self.context.status is None:
            return
        view = self.view

        def look(reading: Reading) -> tuple[ModelPicture, Arrangement]:
            picture = draw_model(reading, view)
            return picture, arrange(picture.diagram)

        self._drawing.start(
            "Drawing the model", self.context.reading(look), lambda found: self._drawn(*found), self._failed
        )

    def _drawn(self, picture: ModelPicture, arrangement: Arrangement) -> None:
        self.picture = picture
        if self.view.anonymous_only:
            empty = "There are no witnesses: the data names everything that the ontology calls for."
        else:
            empty = (
                "The data no longer has this individual."
                if self.view.start
                else "The model is empty. Import some data."
            )
        self.panel.show_diagram(picture.diagram, arrangement, empty, self._keeps_view)
        if not self._keeps_view:
            self.panel.view.make_readable([node.id for node in picture.diagram.nodes[:1]])
        self._keeps_view = False
        if status := self.context.status:
            individuals, witnesses = (
                counted(status.size.individuals, "individual"),
                counted(status.size.witnesses, "witness"),
            )
            how = "Click a node to open or close it." if picture.whole else f"The picture stops at {MAX_NODES} nodes."
            doubt = "" if status.consistent else " The data is inconsistent, so this is no model of the ontology."
            self.caption.say(
                f"The model has {individuals} and {witnesses}. {how}{doubt}",
                "muted" if picture.whole and not doubt else "warning",
            )

    def _failed(self, error: Exception) -> None:
        self.panel.view.show_message(str(error))

    def _click(self, node: str) -> None:
        target = self.picture.targets.get(node) if self.picture else None
        if target is not None and not isinstance(target, Literal):
            self.show_view(self.view.clicking(target), keep_view=True)

    def _find(self, go: bool) -> None:
        if self.context.status is None:
            return
        text = self.start.text().strip()

        def found(terms: list[Term]) -> None:
            if not go:
                self._suggestions.setStringList([self.context.names.show(term) for term in terms])
            elif terms or not text:
                self.show_view(View(terms[0] if text else None))
            else:
                self.context.noted.emit("No individual has that name.")

        self._finding.start(None, self.context.reading(lambda reading: find_individuals(reading, text, 20)), found)

    def _reset(self) -> None:
        self.view, self.picture = View(), None
        self.start.clear()
        self.unravel.setChecked(False)
        self.panel.view.show_message("Building the model…")
