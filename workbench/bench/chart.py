"""The paper's Figures 7 to 9: a panel for each query, with a line for each strategy and database, or else a bar."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from workbench.bench.experiments import EXPERIMENTS
from workbench.bench.growth import ALL_QUERIES
from workbench.bench.records import Records
from workbench.bench.setups import Value
from workbench.bench.svg import Drawing, Look, Point, text_width
from workbench.logic.scales import duration, time_ticks

_DASHES = ("none", "6 3", "2 3", "8 3 2 3")
_SMALL = 0.9
_FOR_PRINT = Look()


class _Area(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


class Chart:
    def __init__(self, records: Records, look: Look = _FOR_PRINT, width: float = 1100, height: float = 0) -> None:
        """It is as high as its panels need, and lines grow to fill `height`."""
        self._records, self._setup, self._look, self.width = records, records.setup, look, width
        self._values = [value for value in self._setup.values if value is not None]
        self._has_lines = len(self._values) > 1
        self._panels: list[str | None] = [
            *self._setup.queries,
            *[None] * (self._has_lines and len(self._setup.queries) > 1),
        ]
        em = self._em = look.size
        self._key = self._lay_out_key()
        self._top = max((y for _, y in self._key), default=3.4 * em) + 1.4 * em
        widest = max(text_width(self._setup.series_name(*series), em * _SMALL) for series in self._setup.series)
        self._names_width = min(widest, 14 * em)
        narrowest = 17 * em if self._has_lines else 16 * em + self._names_width
        self._columns = max(min(int((width - 2 * em) // narrowest), len(self._panels), 4), 1)
        rows, foot = math.ceil(len(self._panels) / self._columns), (2.2 if self._has_lines else 0.5) * em
        filling = min(max((height - self._top - foot) / rows, 12 * em), 24 * em)
        self._row_height = filling if self._has_lines else (3.2 + 1.5 * len(self._setup.series)) * em
        self.height = math.floor(self._top + rows * self._row_height + foot)

    def svg(self) -> str:
        em, look, experiment = self._em, self._look, EXPERIMENTS[self._setup.experiment]
        drawing, room = Drawing(self.width, self.height, look, experiment.title), self.width - 2 * em
        drawing.text((em, 1.5 * em), experiment.title, look.text, scale=1.2, room=room)
        only = f"At {self._setup.data_name(self._values[0])}. " if len(self._values) == 1 else ""
        drawing.text((em, 3.1 * em), f"{only}{self._setup}.", look.muted, room=room)
        for series, (x, y) in zip(self._setup.series, self._key, strict=False):
            self._draw_line(drawing, series, [(x, y), (x + 2.4 * em, y)], [(x + 1.2 * em, y)])
            drawing.text((x + 2.9 * em, y), self._setup.series_name(*series), look.text)
        for index, query in enumerate(self._panels):
            row, column = divmod(index, self._columns)
            left, top = em + column * room / self._columns, self._top + row * self._row_height
            area = _Area(left, top + 2.4 * em, left + room / self._columns - 1.5 * em, top + self._row_height)
            differs = any(
                self._records.agrees(*asked) is False for asked in self._records.by_question if asked[1] == query
            )
            title, colour = (f"{query}: answers differ", look.fault) if differs else (query or ALL_QUERIES, look.text)
            drawing.text((left, top + em), title, colour, scale=1.01, room=area.right - left)
            (self._draw_lines if self._has_lines else self._draw_bars)(drawing, query, area)
        if self._has_lines:
            failed = " · × did not finish" * any(timing.problem for timing in self._records.timings)
            drawing.text((self.width / 2, self.height - 1.3 * em), experiment.axis + failed, look.muted, "middle")
        return str(drawing)

    def _lay_out_key(self) -> list[Point]:
        em, places = self._em, list[Point]()
        x, y = em, 4.8 * em
        for series in self._setup.series if self._has_lines else ():
            width = text_width(self._setup.series_name(*series), em) + 4 * em
            if places and x + width > self.width:
                x, y = em, y + 1.5 * em
            places.append((x, y))
            x += width
        return places

    def _seconds(self, value: Value, query: str | None, series: tuple[str, str]) -> float | None:
        if query is None:
            return (total := self._records.total(value, series)) and total[0]
        return timing.seconds if (timing := self._records.timing(value, query, series)) else None

    def _failure(self, value: Value, query: str | None, series: tuple[str, str]) -> str:
        timing = query and self._records.timing(value, query, series)
        return timing.outcome if timing and timing.problem else ""

    def _colour(self, series: tuple[str, str]) -> str:
        """That of the strategy, or of the database where there is only one strategy."""
        setup, colours = self._setup, self._look.series
        index = setup.strategies.index(series[1]) if setup.strategies[1:] else setup.dbs.index(series[0])
        return colours[index % len(colours)]

    def _draw_line(
        self, drawing: Drawing, series: tuple[str, str], line: Sequence[Point], marks: Sequence[Point]
    ) -> None:
        dashes = _DASHES[self._setup.dbs.index(series[0]) % len(_DASHES)]
        drawing.line(line, self._colour(series), self._em / 8, dashes)
        for point in marks:
            drawing.mark(point, self._setup.series.index(series), self._colour(series))

    def _draw_lines(self, drawing: Drawing, query: str | None, panel: _Area) -> None:
        em, look, values = self._em, self._look, self._values
        area = panel._replace(left=panel.left + 4.2 * em, bottom=panel.bottom - 2.2 * em)
        times = {series: [self._seconds(value, query, series) for value in values] for series in self._setup.series}
        slowest = max((seconds for each in times.values() for seconds in each if seconds is not None), default=None)
        ticks = [(0.0, ""), (1.0, "")] if slowest is None else time_ticks(slowest, 4)

        def place(value: float, seconds: float) -> Point:
            along = 0.04 + 0.92 * (value - values[0]) / (values[-1] - values[0])
            return area.left + along * (area.right - area.left), area.bottom - seconds / ticks[-1][0] * (
                area.bottom - area.top
            )

        for level, label in ticks:
            y = place(0, level)[1]
            drawing.line([(area.left, y), (area.right, y)], look.grid)
            drawing.text((area.left - 0.4 * em, y), label, look.muted, "end", scale=_SMALL)
        taken = math.inf
        for value in reversed(values):  # a label is left out where it would touch the next
            x, half = place(value, 0)[0], text_width(f"{value:g}", em * _SMALL) / 2 + 0.2 * em
            if x + half <= taken:
                drawing.text((x, area.bottom + em), f"{value:g}", look.muted, "middle", scale=_SMALL)
                taken = x - half
        for number, (series, each) in enumerate(times.items()):
            points = [
                None if seconds is None else place(value, seconds) for value, seconds in zip(values, each, strict=True)
            ]
            for _, run in groupby(points, bool):  # no line crosses a gap
                if unbroken := [point for point in run if point]:
                    self._draw_line(drawing, series, unbroken, unbroken)
            for value in (value for value in values if self._failure(value, query, series)):
                x = place(value, 0)[0] + (number - (len(times) - 1) / 2) * 0.7 * em
                drawing.text((x, area.top), "×", self._colour(series), "middle", scale=1.2)

    def _draw_bars(self, drawing: Drawing, query: str | None, area: _Area) -> None:
        em, look, value = self._em, self._look, self._setup.values[0]
        times = {series: self._seconds(value, query, series) for series in self._setup.series}
        slowest = max((each.seconds for each in self._records.timings if each.seconds), default=1)  # one scale for all
        left = area.left + self._names_width + 0.5 * em
        for row, (series, seconds) in enumerate(times.items()):
            y, name = area.top + (0.2 + 1.5 * row) * em, self._setup.series_name(*series)
            drawing.text((area.left, y), name, look.muted, scale=_SMALL, room=self._names_width)
            if seconds is not None:
                length = max(seconds / slowest * (area.right - left - 4.5 * em), 1)
                drawing.box((left, y - 0.45 * em), length, 0.9 * em, self._colour(series))
                drawing.text((left + length + 0.4 * em, y), duration(seconds), look.text, scale=_SMALL)
            elif failure := self._failure(value, query, series):
                drawing.text((left, y), failure, look.fault, scale=_SMALL)
