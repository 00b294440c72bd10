"""The generating roles, and each loop with its cause and its cost."""

from PySide6.QtWidgets import QListWidget, QListWidgetItem

from workbench.answering.loops import Loops, find_loops
from workbench.answering.reading import Reading
from workbench.gui.context import Context
from workbench.gui.diagram import Arrangement, arrange
from workbench.gui.icons import icon
from workbench.gui.tasks import Latest
from workbench.gui.widgets.axiom_list import AxiomList
from workbench.gui.widgets.basics import Label, column, named, panel, split
from workbench.gui.widgets.diagram_panel import DiagramPanel
from workbench.gui.workspace import Pane
from workbench.logic.plurals import counted

_NO_LOOPS = (
    "A loop is two roles that generate each other, with one property that labels the edge both ways. "
    "With none, one witness for each role is enough."
)
_NO_ROLES = "No axiom says that something must exist, so no role generates a witness."


class LoopsPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.caption = Label(role="muted")
        self.panel = DiagramPanel("Generating roles", context, self.caption)
        self.heading, self.list = Label(role="heading"), named(QListWidget(), "Loops")
        self.explanation, self.cost = Label(wrap=True), Label(wrap=True)
        self.axioms = AxiomList("Axioms that cause the loop", context, with_use=False)
        side = panel(column(self.heading, (self.list, 1), self.explanation, self.cost, (self.axioms, 3)))
        self.setLayout(column(split("loops", context.preferences, {self.panel: 68, side: 32})))
        self._found: Loops | None = None
        self._task = Latest(context.tasks)
        self.list.currentRowChanged.connect(self._show_loop)
        for signal in (context.model_changed, context.display_changed):
            signal.connect(self.invalidate)
        context.outdated.connect(lambda: self.caption.say("This picture is out of date.", "warning"))
        context.opened.connect(lambda: self.panel.view.show_message("Building the model…"))

    def fill(self) -> None:
        def look(reading: Reading) -> tuple[Loops, Arrangement]:
            loops = find_loops(reading)
            return loops, arrange(loops.diagram)

        if self.context.status is not None:
            self._task.start(
                "Finding loops",
                self.context.reading(look),
                self._show,
                lambda error: self.panel.view.show_message(str(error)),
            )

    def _show(self, found: tuple[Loops, Arrangement]) -> None:
        loops, arrangement = found
        self._found = loops
        drawn = f", {len(loops.diagram.nodes)} drawn" if len(loops.diagram.nodes) < loops.roles else ""
        self.caption.say(f"{counted(loops.roles, 'generating role')}{drawn}", "muted")
        self.heading.setText(counted(len(loops.loops), "loop") if loops.loops else "No loops")
        self.panel.show_diagram(loops.diagram, arrangement, _NO_ROLES)
        self.panel.view.make_readable([node.id for node in loops.diagram.nodes[:1]])
        self.list.clear()
        for loop in loops.loops:
            self.list.addItem(QListWidgetItem(icon("loop"), loop.title))
        self.list.setVisible(bool(loops.loops))
        self.explanation.setText(_NO_LOOPS)
        self.cost.say("")
        self.axioms.show_sections({}, "The axioms behind a loop are listed here.")
        self.list.setCurrentRow(0)

    def _show_loop(self, row: int) -> None:
        if self._found is None or row < 0:
            return
        loop = self._found.loops[row]
        self.explanation.setText(loop.explanation)
        self.cost.say(f"Cost: {loop.cost}")
        self.axioms.show_sections({"Caused by": loop.axioms})
        self.panel.view.make_readable(loop.nodes)
