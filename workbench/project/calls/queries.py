"""Answers, and how they come about."""

from pathlib import Path

from workbench.answering.answers import Comparison, Planned, answer, compare, planned
from workbench.answering.explaining.entailments import why_axiom
from workbench.answering.explaining.why import Explanation, why
from workbench.answering.explaining.why_not import WhyNot, why_empty, why_not
from workbench.answering.judging import judge
from workbench.answering.matches import Matches
from workbench.answering.planning import SUMMARY, check_strategy
from workbench.answering.result import Result
from workbench.answering.rewriting import Rewriting, rewrite
from workbench.answering.summary.explaining import why_by_summary, with_hint
from workbench.progress import Progress
from workbench.project import editing, saved_queries
from workbench.project.calls.arguments import PathLike, Terms, as_row
from workbench.project.calls.base import Base


class QueryCalls(Base):
    def query(
        self,
        query: PathLike,
        strategy: str = "auto",
        *,
        semantics: str = "certain",
        ground: bool = False,
        timeout: float | None = None,
        max_rows: int | None = None,
        progress: Progress | None = None,
    ) -> Result:
        """`query` is a file, the name of a saved query, or the text itself.

        On inconsistent data, "certain" refuses. The other `semantics` are "iar", "ar" and "brave".
        """
        question = self.question(query, ground, semantics)
        with self.reading(progress, timeout, strategy) as reading:
            return answer(reading, question, strategy, max_rows)

    def matches(
        self,
        query: PathLike,
        *,
        sample: int | None = None,
        semantics: str = "certain",
        ground: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Matches:
        """The matches in the canonical model, with verdicts. All are counted; `sample` limits how many of each
        verdict are kept."""
        question = self.question(query, ground, semantics)
        with self.reading(progress, timeout) as reading:
            return judge(reading, question, sample, limit=None)

    def plan(
        self,
        query: PathLike,
        strategy: str = "auto",
        *,
        semantics: str = "certain",
        ground: bool = False,
        progress: Progress | None = None,
    ) -> Planned:
        """How `query` would run, without running it."""
        question = self.question(query, ground, semantics)
        with self.reading(progress, strategy=strategy) as reading:
            return planned(reading, question, strategy)

    def compare(
        self,
        query: PathLike,
        *,
        semantics: str = "certain",
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Comparison:
        """Run `query` under each strategy, time them, and check that they agree."""
        question = self.question(query, False, semantics)
        with self.reading(progress, timeout) as reading:
            return compare(reading, question)

    def rewrite(
        self,
        query: PathLike,
        strategy: str = "perfectref",
        *,
        raw: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Rewriting:
        """`query` with the ontology compiled into it, by "perfectref" or "presto"."""
        question = self.question(query, ground=False)
        with self.reading(progress, timeout) as reading:
            return rewrite(reading, question, strategy, raw)

    def why(
        self,
        query: PathLike,
        row: Terms = (),
        *,
        limit: int = 1,
        strategy: str = "auto",
        semantics: str = "certain",
        ground: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Explanation:
        """Up to `limit` justifications of an answer. `row` is a result's, or has each term as a rule would write it."""
        question = self.question(query, ground, semantics)
        check_strategy(strategy)
        with self.reading(progress, timeout, strategy) as reading:
            if strategy == SUMMARY:
                return why_by_summary(reading, question, as_row(row, reading.names), limit)
            return with_hint(reading, question, why(reading, question, as_row(row, reading.names), limit))

    def why_not(
        self,
        query: PathLike,
        row: Terms | None = None,
        *,
        semantics: str = "certain",
        ground: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> WhyNot:
        """What keeps `row` from being an answer, or with none why the result is empty."""
        question = self.question(query, ground, semantics)
        with self.reading(progress, timeout) as reading:
            if row is None and question.parse(reading).columns:
                return why_empty(reading, question)
            return why_not(reading, question, as_row(() if row is None else row, reading.names))

    def explain(
        self, statement: str, *, limit: int = 1, timeout: float | None = None, progress: Progress | None = None
    ) -> Explanation:
        """Why a fact or an inclusion follows, such as `Student(ann)`, `A SubClassOf B` or `A SubClassOf Nothing`."""
        with self.reading(progress, timeout) as reading:
            return why_axiom(reading, editing.known_axiom(statement, reading.names, "statement"), limit)

    def save_query(self, name: str, text: str) -> Path:
        return saved_queries.save_query(self.directory, name, text)
