"""The summary of the data, step by step: each clash in it, and what was split to get rid of the clash."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QListWidget, QTreeWidgetItem, QWidget

from workbench.answering.summary.record import Stage, SummaryRun
from workbench.answering.summary_pictures import (
    SummaryPicture,
    conclusion,
    describe,
    draw_stage,
    figures,
    outcome,
    splits,
)
from workbench.errors import CancelledError, WinnowError
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.diagram import Arrangement, arrange
from workbench.gui.icons import icon
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, Listing, Switch, column, named, panel, split, tool, tooltip
from workbench.gui.widgets.diagram_panel import DiagramPanel
from workbench.gui.widgets.dialogs import text_view
from workbench.gui.widgets.offer import Offer
from workbench.gui.workspace import Pane
from workbench.logic.diagrams import Emphasis
from workbench.logic.plurals import counted

_NO_QUERY = 'No query has run with the strategy summary yet. "Find the remaining answers" does that.'
_NOTHING_TESTED = "There was nothing to summarise and test."
_STALE = "The ontology or the data has changed since this was worked out."


class SummaryPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.source = Switch("Summary of", {"project": "The project", "query": "The last query"})
        self.back = command("Previous step", self, lambda: self._step(-1), "previous")
        self.forward = command("Next step", self, lambda: self._step(1), "next")
        self.position, self.caption = Label(), Label(role="muted", wrap=True)
        self.panel = DiagramPanel("Summary", context, self.source, tool(self.back), tool(self.forward), self.position)
        self.figures = Label(wrap=True)
        self.steps = Listing("Steps", ["Step", "Individuals"], "")
        self.clashes, self.details = named(QListWidget(), "Justifications"), text_view("What the step found")
        self._working, self._drawing = Latest(context.tasks), Latest(context.tasks)
        self.offer = Offer("Summarise", self._summarise, self._working, context.tasks)
        lists: dict[QWidget, int] = {self.steps: 28, self.clashes: 20, self.details: 52}
        side = panel(column(self.figures, (split("steps", context.preferences, lists, vertical=True), 1)))
        shares: dict[QWidget, int] = {panel(column((self.panel, 1), self.caption)): 68, side: 32}
        self.setLayout(column(self.offer, (split("summary", context.preferences, shares), 1)))
        self.run: SummaryRun | None = None  # the one that is shown
        self._runs: dict[str, SummaryRun] = {}  # by source
        self._is_stale = False  # the query's
        self.source.changed.connect(self.invalidate)
        self.steps.currentItemChanged.connect(self._show_step)
        self.clashes.currentRowChanged.connect(self._show_clash)
        self.panel.view.selected.connect(self._describe)
        context.summarised.connect(self._take)
        context.opened.connect(self._reset)
        context.outdated.connect(self._mark_stale)
        context.model_changed.connect(self._forget_project)

    def show_query(self, run: SummaryRun) -> None:
        if run is not self._runs.get("query"):
            self._take(run)
        self.source.choose("query")

    def fill(self) -> None:
        of_query, run = self.source.choice == "query", self._runs.get(self.source.choice)
        if run is None and not of_query:
            self._summarise()
            return
        self._working.drop()
        self.offer.say(_STALE if run and of_query and self._is_stale else "", with_button=False)
        if run is None or run is not self.run:
            self._show(run, _NOTHING_TESTED if run else _NO_QUERY)

    def _summarise(self) -> None:
        self._show(None, "")
        if (project := self.context.project) and self.context.status and not self._working.running:
            self._working.start("Summarising", lambda p: project.summary(progress=p), self._summarised, self._failed)
            self.offer.say("Summarising the data, and testing the summary…")

    def _summarised(self, run: SummaryRun) -> None:
        self._runs["project"] = run
        self.invalidate()

    def _failed(self, error: WinnowError) -> None:
        self.offer.say("The summary was cancelled." if isinstance(error, CancelledError) else str(error))

    def _show(self, run: SummaryRun | None, otherwise: str) -> None:
        self.run = run
        doubt = " The data is inconsistent: the last clash is real." if run and run.conflict else ""
        self.figures.say(figures(run) + doubt if run else "", "fault" if doubt else "")
        with QSignalBlocker(self.steps):
            self.steps.clear()
            for number, stage in enumerate(run.stages if run else (), 1):
                text = f"{number}. {stage.title.partition(':')[0]}: {outcome(stage)}"
                self.steps.addTopLevelItem(item := QTreeWidgetItem([text, f"{stage.individuals:,}"]))
                item.setIcon(0, icon(_icon(stage)))
                item.setToolTip(0, tooltip(text))
            if first := self.steps.topLevelItem(0):
                self.steps.setCurrentItem(first)
        self.panel.view.show_message(otherwise if self._stage is None else "")
        self._show_step()

    @property
    def _index(self) -> int:
        return self.steps.currentIndex().row()

    @property
    def _stage(self) -> Stage | None:
        return self.run.stages[self._index] if self.run and self._index >= 0 else None

    def _step(self, by: int) -> None:
        if item := self.steps.topLevelItem(self._index + by):
            self.steps.setCurrentItem(item)

    def _show_step(self) -> None:
        stage, count = self._stage, self.steps.topLevelItemCount()
        self.position.setText(f"Step {self._index + 1} of {count}" if stage else "")
        self.back.setEnabled(self._index > 0)
        self.forward.setEnabled(0 <= self._index < count - 1)
        with QSignalBlocker(self.clashes):
            self.clashes.clear()
            for number, each in enumerate(stage.justifications if stage else (), 1):
                kind = "precise" if each.is_precise else "not precise"
                self.clashes.addItem(f"Justification {number}: {counted(len(each.individuals), 'individual')}, {kind}")
            self.clashes.setCurrentRow(0)
        self.clashes.setVisible(self.clashes.count() > 0)
        self._show_clash()

    def _show_clash(self) -> None:
        run, stage, index, chosen = self.run, self._stage, self._index, self.clashes.currentRow()
        self._drawing.drop()
        self.caption.say("")
        if run is None or stage is None:
            self.details.clear()
            self.panel.legend.show_for(self.panel.view.diagram)
            return
        sections = {
            "These cannot all hold": stage.justifications[chosen].lines if chosen >= 0 else (),
            "The refinement splits": splits(run, index),
        }
        texts = ["\n".join([f"{title}:", *lines]) for title, lines in sections.items() if lines]
        self.details.setPlainText("\n\n".join(texts) or conclusion(stage))

        def draw() -> tuple[SummaryPicture, Arrangement]:
            picture = draw_stage(run, index, chosen if chosen >= 0 else None)
            return picture, arrange(picture.diagram)

        self._drawing.start(None, lambda _: draw(), lambda found: self._drawn(stage, *found))

    def _drawn(self, stage: Stage, picture: SummaryPicture, arrangement: Arrangement) -> None:
        self.panel.show_diagram(picture.diagram, arrangement, "The summary is empty. Import some data.")
        self.panel.view.make_readable(picture.focus)
        drawn = f"{len(picture.diagram.nodes)} of {counted(stage.individuals, 'individual')}"
        has_parts = any(node.emphasis is Emphasis.FOCUS for node in picture.diagram.nodes)
        sentences = [
            f"The picture has {drawn}, and the nearest edges." * (not picture.whole),
            "The justification is red." * bool(stage.justifications),
            "A blue halo marks what the step before has split off." * has_parts,
            "Click a node to see what it stands for.",
        ]
        self.caption.say(" ".join(filter(None, sentences)))

    def _describe(self, node: str) -> None:
        if (stage := self._stage) and not self._drawing.running:
            self.caption.say(describe(stage, node))

    def _take(self, run: SummaryRun) -> None:
        self._runs["query"], self._is_stale = run, False
        self.source.choose("query")
        self.invalidate()

    def _mark_stale(self) -> None:
        self._working.drop()
        self.offer.say(_STALE if self.run else "", with_button=False)

    def _forget_project(self) -> None:
        self._working.drop()
        self._runs.pop("project", None)
        self._is_stale = True
        self.invalidate()

    def _reset(self) -> None:
        self._runs.clear()
        self.offer.say("")
        self.source.choose("project")
        self._show(None, "Building the model…")


def _icon(stage: Stage) -> str:
    """A clash that splits nothing is real: it proves a candidate, or else a conflict."""
    if stage.splits or not stage.justifications:
        return "split" if stage.splits else "good"
    return "new" if any(node.tested for node in stage.nodes) else "fault"
