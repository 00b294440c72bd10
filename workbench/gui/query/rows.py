"""Answers and matches as rows of the grid."""

from collections.abc import Collection, Sequence
from functools import lru_cache

from workbench.answering.matches import Match, Matches
from workbench.answering.result import Result
from workbench.gui.widgets.grid import Cell, GridRow, GridSource
from workbench.logic.names import Names
from workbench.logic.terms import Literal, Term, WitnessNode

_ON_A_WITNESS = Cell("rests on a witness", "witness", "witness")
_GENUINE = Cell("genuine", "good", "good")
_MARKS = {"sure": Cell("sure", "good", "good"), "likely": Cell("likely", "warning", "likely")}
_MARKS["possible"] = Cell("possible", "fault", "possible")
_NEW = Cell(
    "new answer", "keyword", "new", tip="Only the summary finds it: the other strategies leave out what it rests on."
)
_EMPTY = Cell("")


def answer_rows(result: Result, names: Names, on_witnesses: Collection[tuple[int, ...]], only_new: bool) -> GridSource:
    """The last column is there even when no answer rests on a witness, so that finding one moves nothing."""

    @lru_cache(maxsize=100_000)
    def cell(term: Term | None) -> Cell:
        return _EMPTY if term is None else Cell(names.show(term), "good" if isinstance(term, Literal) else "")

    def remark(index: int) -> Cell:
        if result.is_new(index):
            return _NEW
        if on_witnesses and result.ids(index) in on_witnesses:
            return _ON_A_WITNESS
        return _EMPTY if result.semantics == "certain" else _MARKS[result.mark(index)]

    def pick(indices: Sequence[int]) -> list[GridRow]:
        indices = [result.new[index] for index in indices] if only_new else indices
        return [
            GridRow([*map(cell, row), remark(index)], row, "keyword_tint" * result.is_new(index))
            for index, row in zip(indices, result.pick(indices), strict=True)
        ]

    count = len(result.new) if only_new else result.count()
    return GridSource([*(f"?{name}" for name in result.variables), ""], count if result.variables else 0, pick)


def match_rows(matches: Matches) -> GridSource:
    wording = matches.wording
    titles = {node: wording.title(number) for number, node in wording.nodes.items()}

    def cell(term: Term | None, match: Match) -> Cell:
        if isinstance(term, WitnessNode):
            return Cell(titles[term], "witness", italic=True, struck=not match.genuine)
        return Cell("" if term is None else wording.names.show(term), struck=not match.genuine)

    def row(match: Match) -> GridRow:
        verdict = _GENUINE if match.genuine else Cell(f"spurious: {match.cause}", "fault", "fault")
        cells = [verdict, *(cell(term, match) for term in match.terms), Cell(match.explanation or "", "muted")]
        return GridRow(cells, match, "" if match.genuine else "fault_tint")

    headers = ["Verdict", *(f"?{name}" for name in matches.variables), "Why"]
    return GridSource(headers, matches.kept, lambda indices: [*map(row, matches.pick(indices))])
