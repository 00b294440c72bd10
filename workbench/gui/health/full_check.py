"""Offers the complete check of consistency where the quick one has left axioms out."""

from workbench.answering.planning import SUMMARY
from workbench.answering.summary_verdict import Verdict, check_in_shin
from workbench.errors import CancelledError, WinnowError
from workbench.gui.context import Context
from workbench.gui.tasks import Latest
from workbench.gui.widgets.offer import Offer

_UNCHECKED = "No conflict was found, but not all axioms were checked. A tableau can check those within SHIN."


class FullCheck(Offer):
    def __init__(self, context: Context) -> None:
        super().__init__("Check completely", self.check, Latest(context.tasks), context.tasks)
        self._context = context
        context.status_changed.connect(self._offer)
        context.model_changed.connect(self._offer_anew)

    def _offer_anew(self) -> None:
        self.work.drop()
        self._offer()

    def _offer(self) -> None:
        context, status = self._context, self._context.status
        if status is None or context.is_stale or context.verdict or status.fully_checked or not status.consistent:
            self.work.drop()
            self.say("")
        elif not self.work.running:
            self.say(_UNCHECKED)

    def check(self) -> None:
        self.work.start("Checking completely", self._context.reading(check_in_shin, SUMMARY), self._done, self._failed)
        self.say("Testing a summary of the data…")

    def _done(self, verdict: Verdict) -> None:
        self._context.note_verdict(verdict)
        self._context.requested.emit("health", "conflicts")

    def _failed(self, error: WinnowError) -> None:
        self.say(_UNCHECKED if isinstance(error, CancelledError) else str(error))
