"""What a measurement finds."""

from collections.abc import Iterator
from dataclasses import dataclass

from workbench.answering.explaining.steps import AxiomText
from workbench.logic.plurals import counted
from workbench.project.testbase import TestABox, TestingBase, TestQuery


@dataclass(frozen=True)
class Gap:
    """The smallest of the ABoxes on which a system misses an answer for want of the same axioms."""

    abox: TestABox
    answer: str
    axioms: tuple[AxiomText, ...]  # those that the answer takes, less any that the system is seen to apply elsewhere
    aboxes: int  # how many fail so

    def __str__(self) -> str:
        cause = f", which takes {'; '.join(self.axioms)}" if self.axioms else ", which is told"
        more = f"  (and {counted(self.aboxes - 1, 'other ABox')})" if self.aboxes > 1 else ""
        facts, answer = ", ".join(self.abox.facts) or "no data", self.answer or "that the query holds"
        return f"On {facts} it misses {answer}{cause}{more}"


@dataclass(frozen=True)
class Degree:
    system: str
    query: TestQuery
    passed: int  # the ABoxes on which it gives every certain answer
    gaps: tuple[Gap, ...]
    unexpected: tuple[str, ...]  # some of the answers that it gives and that are not expected, each with its ABox

    @property
    def value(self) -> float:
        """With no ABox there is nothing to miss."""
        return self.passed / len(self.query.aboxes) if self.query.aboxes else 1.0

    @property
    def text(self) -> str:
        """Only a complete system shows 1."""
        return "1" if self.value == 1 else f"{min(self.value, 0.99):.2f}"


@dataclass(frozen=True)
class Completeness:
    base: TestingBase
    degrees: dict[str, tuple[Degree, ...]]  # by system, and in the order of the queries

    def degree(self, system: str) -> float:
        """The mean over the queries."""
        own = self.degrees[system]
        return sum(each.value for each in own) / len(own) if own else 1.0

    def verdict(self, system: str) -> str:
        own = self.degrees[system]
        if failing := sum(each.value < 1 for each in own):
            return f"{system} misses answers to {failing:,} of {counted(len(own), 'query')}."
        return f"{system} passes every test{', but these do not cover everything' * bool(self.base.caveats)}."

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        queries, widths = self.base.queries, {system: max(len(system), 4) for system in self.degrees}
        first = max((len(query.name) for query in queries), default=0)
        yield from self.base.heading()
        yield ""
        yield f"{'':<{first}}  {'  '.join(f'{system:>{width}}' for system, width in widths.items())}"
        for index, query in enumerate(queries):
            cells = (f"{self.degrees[system][index].text:>{width}}" for system, width in widths.items())
            yield f"{query.name:<{first}}  {'  '.join(cells)}  {query.rule}"
        for system, own in self.degrees.items():
            yield f"\n{self.verdict(system)}"
            for each in (each for each in own if each.gaps or each.unexpected):
                yield f"  {each.query.name}  {each.query.rule}"
                yield from (f"    {gap}" for gap in each.gaps[:3])
                if more := each.gaps[3:]:
                    yield f"    and {counted(len(more), 'other gap')}"
                yield from (f"    {line}" for line in each.unexpected)

    def described(self) -> dict[str, object]:
        """Not public: for `--format json`."""

        def of_gap(gap: Gap) -> dict[str, object]:
            abox = gap.abox
            return {
                "abox": abox.name,
                "facts": abox.facts,
                "answer": gap.answer,
                "axioms": gap.axioms,
                "aboxes": gap.aboxes,
            }

        def of_query(each: Degree) -> dict[str, object]:
            return {"degree": each.value, "gaps": list(map(of_gap, each.gaps)), "unexpected": each.unexpected}

        return {
            system: {"degree": self.degree(system), "queries": {each.query.name: of_query(each) for each in own}}
            for system, own in self.degrees.items()
        }
