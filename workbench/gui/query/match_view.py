"""The selected match, drawn on the canonical model and unravelled, with the filter's run to step through."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from workbench.answering.match_pictures import MatchPicture, picture
from workbench.answering.matches import Matches
from workbench.answering.reading import Reading
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.diagram import Arrangement, DiagramView, Legend, arrange
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, column, local, row, tool
from workbench.gui.widgets.diagram_panel import ask_export
from workbench.logic.diagrams import Diagram

_Drawn = tuple[MatchPicture, Arrangement, Arrangement]


class MatchView(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.strategy = "auto"  # of the run: that decides whether its model has unique names
        self.sentence, self.position = Label(role="heading", wrap=True), Label(role="muted")
        self.canonical, self.unravelled, self.legend = DiagramView(), DiagramView(), Legend()
        self.back = command("Step back", self, lambda: self.step(-1), "previous")
        self.forward = command("Step forward", self, lambda: self.step(1), "next")
        for action in (self.back, self.forward):
            action.setShortcuts([])  # the Query menu has them
        sides = []
        for view, title in (
            (self.canonical, "In the canonical model"),
            (self.unravelled, "Unravelled: each gets its own witnesses"),
        ):
            view.setAccessibleName(title)
            local(view, command("Export as SVG or PNG…", self, partial(ask_export, view, context), "export"))
            sides.append((column(Label(title, "muted"), (view, 1), spacing=2), 1))
        top = row((self.sentence, 1), self.position, tool(self.back), tool(self.forward))
        self._sides = row(*sides)
        self.setLayout(column(top, (self._sides, 1), self.legend))
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self._drawn: _Drawn | None = None
        self._step = 0  # 0 is the whole match
        self._task = Latest(context.tasks)
        self.show_match(None, None)

    def show_match(self, matches: Matches | None, index: int | None) -> None:
        if matches is None or index is None:
            self._task.drop()
            self._show_nothing("Select a match to see it drawn.")
            return

        def look(reading: Reading) -> _Drawn:
            drawn = picture(reading, matches, index)
            return drawn, arrange(drawn.whole.canonical), arrange(drawn.whole.unravelled)

        self._task.start(
            None, self._context.reading(look, self.strategy), self._show, lambda error: self._show_nothing(str(error))
        )

    def step(self, by: int) -> None:
        """The whole match comes before the first atom and after the last."""
        if self._drawn:
            self._step = (self._step + by) % (len(self._drawn[0].steps) + 1)
            self._show_frame(keep_view=True)

    def _show(self, drawn: _Drawn) -> None:
        self._drawn, self._step = drawn, 0
        widths = [arrangement.bounds.width() for arrangement in drawn[1:]]
        for side, width in enumerate(widths):  # so that both are drawn at about one scale
            self._sides.setStretch(side, round(min(max(100 * width / sum(widths), 35), 65)))
        self._show_frame(keep_view=False)
        one, other = drawn[0].whole.canonical, drawn[0].whole.unravelled
        self.legend.show_for(Diagram(one.nodes + other.nodes, one.edges + other.edges))

    def _show_frame(self, keep_view: bool) -> None:
        assert self._drawn is not None
        drawn, canonical, unravelled = self._drawn
        frame = [drawn.whole, *drawn.steps][self._step]
        self.sentence.setText(frame.caption)
        self.position.setText(
            f"Atom {self._step} of {len(drawn.steps)}" if self._step else "Step through the filter" * bool(drawn.steps)
        )
        self.canonical.show_diagram(frame.canonical, canonical, keep_view=keep_view)
        self.unravelled.show_diagram(frame.unravelled, unravelled, keep_view=keep_view)
        for action in (self.back, self.forward):
            action.setEnabled(bool(drawn.steps))

    def _show_nothing(self, message: str) -> None:
        self._drawn = None
        for label in (self.sentence, self.position):
            label.clear()
        for view in (self.canonical, self.unravelled):
            view.show_message(message)
        for action in (self.back, self.forward):
            action.setEnabled(False)
        self.legend.show_for(Diagram())
