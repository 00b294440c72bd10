"""Small charts of timings. pyqtgraph is slow to import, so it is loaded when there is first something to show."""

import threading
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from workbench.gui import theme
from workbench.logic.scales import duration, round_step, time_ticks

_SYMBOLS = ("o", "s", "t1", "d", "p")
_HEADER = 2.0  # em


def preload() -> None:
    """Do ahead of time as much of the import as is safe on this thread.

    In the background that is only numpy: pyqtgraph makes PySide create its types, which crashes if the window's
    thread is doing the same.
    """
    import numpy  # noqa: F401

    if threading.current_thread() is threading.main_thread():
        _pyqtgraph()


def _pyqtgraph() -> Any:
    import pyqtgraph

    return pyqtgraph


def _small_font() -> QFont:
    return theme.scaled_font(0.9)


class _Chart(QWidget):
    """A title above either a plot or a line that says why there is none."""

    def __init__(self, title: str, empty_text: str) -> None:
        super().__init__()
        self.title = title
        self.empty_text = empty_text
        self.data: list[tuple[str, float]] = []
        self.plot: Any = None
        self._layout = QVBoxLayout(self)
        self.setAccessibleName(title)
        self._refresh()

    def clear(self) -> None:
        self.data = []
        self._refresh()

    def sizeHint(self) -> QSize:
        return QSize(20 * theme.em(), 14 * theme.em())

    def minimumSizeHint(self) -> QSize:
        return QSize(12 * theme.em(), 8 * theme.em())

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange, QEvent.Type.Resize):
            self._refresh()
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, em = theme.colours(), theme.em()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.base))
            painter.setFont(theme.scaled_font(1, bold=True))
            painter.setPen(QColor(colours.text))
            header = QRectF(0.6 * em, 0, self.width() - 1.2 * em, _HEADER * em)
            title = painter.fontMetrics().elidedText(self.title, Qt.TextElideMode.ElideRight, int(header.width()))
            painter.drawText(header, Qt.AlignmentFlag.AlignVCenter, title)
            if not self.data:
                painter.setFont(theme.scaled_font(1))
                painter.setPen(QColor(colours.muted))
                area = self.rect().adjusted(em, int(header.bottom()), -em, -em)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)

    @abstractmethod
    def _draw(self, plot: Any) -> None:
        """Fill the empty plot from `data`."""

    def _top(self) -> float:
        return _HEADER * theme.em()

    def _refresh(self) -> None:
        described = ", ".join(f"{label} {duration(seconds)}" for label, seconds in self.data)
        self.setAccessibleDescription(described or self.empty_text)
        margin = round(0.6 * theme.em())
        self._layout.setContentsMargins(margin, round(self._top()), margin, margin // 2)
        if self.data and self.plot is None:
            self.plot = self._new_plot()
            self._layout.addWidget(self.plot)
        if self.plot is not None:
            self.plot.setVisible(bool(self.data))
            self.plot.setBackground(theme.colours().base)
            self.plot.getPlotItem().clear()
            if self.data:
                self._draw(self.plot.getPlotItem())
        self.update()

    def _new_plot(self) -> Any:
        plot = _pyqtgraph().PlotWidget(self, enableMenu=False)
        plot.setAntialiasing(True)
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        plot.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        plot.setAcceptDrops(False)
        return plot


def _label_axis(axis: Any, ticks: Sequence[tuple[float, str]]) -> None:
    axis.setPen(QColor(Qt.GlobalColor.transparent))
    axis.setTextPen(theme.colours().muted)
    axis.setTickFont(_small_font())
    axis.setStyle(
        tickLength=0, tickAlpha=0, tickTextOffset=theme.em() // 3, hideOverlappingLabels=False, textFillLimits=[(0, 9)]
    )
    axis.setTicks([ticks])


def _widest(texts: Sequence[str]) -> int:
    metrics = QFontMetrics(_small_font())
    return max(metrics.horizontalAdvance(text) for text in texts) + theme.em() // 2


class BarChart(_Chart):
    """Horizontal bars, each with its label and its time."""

    highlight: int | None = None

    def show_bars(self, bars: Sequence[tuple[str, float]], highlight: int | None = None) -> None:
        self.data, self.highlight = list(bars), highlight
        self._refresh()

    def _draw(self, plot: Any) -> None:
        pg, colours, em = _pyqtgraph(), theme.colours(), theme.em()
        metrics = QFontMetrics(_small_font())
        labels = [metrics.elidedText(label, Qt.TextElideMode.ElideRight, self.width() // 3) for label, _ in self.data]
        times = [seconds for _, seconds in self.data]
        plot.hideAxis("bottom")
        _label_axis(plot.getAxis("left"), list(enumerate(labels)))
        plot.getAxis("left").setWidth(_widest(labels))

        # The ranges leave room for the time after the longest bar, and keep a few bars from growing fat.
        width = max(self.width() - 1.2 * em - _widest(labels), 1)
        height = max(self.height() - self._top() - 0.3 * em, 1)
        right = (max(times) or 1) / max(1 - (_widest([duration(each) for each in times]) + em / 3) / width, 0.2)
        rows = max(len(times), height / (2.5 * em))
        plot.invertY(True)
        plot.setRange(xRange=(0, right), yRange=(-0.5, rows - 0.5), padding=0)
        for row, seconds in enumerate(times):
            colour = QColor(colours.accent)
            colour.setAlphaF(1 if self.highlight in (None, row) else 0.35)
            end = max(seconds, 2 * right / width)
            plot.addItem(pg.BarGraphItem(x0=0, x1=[end], y=[row], height=0.5, brush=colour, pen=pg.mkPen(None)))
            text = pg.TextItem(duration(seconds), colours.text, anchor=(0, 0.5))
            text.setFont(_small_font())
            text.setPos(end, row)
            plot.addItem(text)


class HistoryChart(_Chart):
    """The time of each run in turn, with a series for each label."""

    def show_points(self, points: Sequence[tuple[str, float]]) -> None:
        self.data = list(points)
        self._refresh()

    def series(self) -> dict[str, list[tuple[int, float]]]:
        """For each label its runs, which count from 1, and their times."""
        series: dict[str, list[tuple[int, float]]] = {}
        for run, (label, seconds) in enumerate(self.data, 1):
            series.setdefault(label, []).append((run, seconds))
        return series

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(_small_font())
            for index, (label, cell) in enumerate(self._key().items()):
                colour, symbol = _series_look(index)
                painter.setPen(QColor(theme.colours().muted))
                painter.drawText(cell.adjusted(0.9 * theme.em(), 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, label)
                painter.save()
                painter.translate(cell.left() + 0.3 * theme.em(), cell.center().y())
                painter.scale(0.55 * theme.em(), 0.55 * theme.em())
                painter.fillPath(_pyqtgraph().graphicsItems.ScatterPlotItem.Symbols[symbol], QColor(colour))
                painter.restore()

    def _key(self) -> dict[str, QRectF]:
        """Where each series is named: under the title, since pyqtgraph's legend would cover points."""
        em, cells = theme.em(), dict[str, QRectF]()
        x, y = 0.6 * em, (_HEADER - 0.2) * em
        for label in self.series():
            width = _widest([label]) + 1.2 * em
            if cells and x + width > self.width():
                x, y = 0.6 * em, y + 1.2 * em
            cells[label] = QRectF(x, y, width, 1.2 * em)
            x += width
        return cells

    def _top(self) -> float:
        return max((cell.bottom() for cell in self._key().values()), default=super()._top())

    def _draw(self, plot: Any) -> None:
        pg, em, count = _pyqtgraph(), theme.em(), len(self.data)
        slowest = max(seconds for _, seconds in self.data)
        height = max(self.height() - self._top() - 2 * em, 2 * em)
        levels, names = zip(*time_ticks(slowest, min(max(height // (2.5 * em), 1), 4)), strict=True)
        _label_axis(plot.getAxis("left"), list(zip(levels, names, strict=True)))
        plot.getAxis("left").setWidth(_widest(names))
        stride = max(round(round_step(count / max(self.width() // (3.5 * em), 2))), 1)
        _label_axis(plot.getAxis("bottom"), [(run, str(run)) for run in range(stride, count + 1, stride)])
        plot.getAxis("bottom").setHeight(1.4 * em)

        side, room = max(0.5, 0.05 * count), levels[-1] * 0.6 * em / height
        plot.setRange(xRange=(1 - side, count + side), yRange=(-room, levels[-1] + room), padding=0)
        pixel = self.devicePixelRatioF()  # pyqtgraph's pens are measured in the screen's own pixels
        for level in levels:
            plot.addItem(pg.InfiniteLine(level, angle=0, pen=pg.mkPen(theme.colours().border, width=0.6 * pixel)))
        for index, points in enumerate(self.series().values()):
            colour, symbol = _series_look(index)
            plot.plot(
                *map(list, zip(*points, strict=True)),
                pen=pg.mkPen(colour, width=0.09 * em * pixel),
                symbol=symbol,
                symbolSize=(0.55 if count <= 30 else 0.3) * em,
                symbolBrush=colour,
                symbolPen=None,
                antialias=True,
            )


def series_colours() -> tuple[str, ...]:
    colours = theme.colours()
    return colours.accent, colours.witness, colours.good, colours.keyword, colours.muted


def _series_look(index: int) -> tuple[str, str]:
    """A colour, and a symbol so that the colour is not all."""
    choices = series_colours()
    return choices[index % len(choices)], _SYMBOLS[index % len(_SYMBOLS)]
