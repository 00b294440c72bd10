"""A benchmark's chart, painted by Qt: in the window, and as PNG."""

import math

from PySide6.QtCore import QBuffer, QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QFontInfo, QImage, QImageWriter, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QScrollArea, QWidget

from workbench.bench.chart import Chart
from workbench.bench.experiments import EXPERIMENTS
from workbench.bench.records import Records
from workbench.bench.results import Benchmark
from workbench.bench.svg import Look
from workbench.gui import theme
from workbench.gui.charts import series_colours

_PNG_SCALE = 2
_MOST_PIXELS = 40_000_000
_LONGEST_SIDE = 32_000  # Qt cannot paint beyond 2**15


def png_file(found: Benchmark) -> dict[str, bytes]:
    """By name. It needs no display."""
    if QApplication.instance() is None:  # fonts need one
        QApplication(["winnow", "-platform", "offscreen"])
    chart = Chart(found.records, Look(font=QApplication.font().family()))
    scale = min(_PNG_SCALE, math.sqrt(_MOST_PIXELS / (chart.width * chart.height)), _LONGEST_SIDE / chart.height)
    image = QImage(int(chart.width * scale), int(chart.height * scale), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        QSvgRenderer(chart.svg().encode()).render(painter)
    QImageWriter(buffer := QBuffer(), b"png").write(image)
    return {f"{found.records.setup.experiment}.png": bytes(buffer.data().data())}


class _Canvas(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.picture: QSvgRenderer | None = None
        self.empty_text = ""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours().base))
            if self.picture:
                self.picture.render(painter, QRectF(self.picture.viewBox()))
            else:
                painter.setPen(theme.colours().muted)
                area = self.rect().adjusted(4 * theme.em(), 0, -4 * theme.em(), 0)
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)


class ChartView(QScrollArea):
    """The chart is laid out anew for each size and theme."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.svg = ""
        self._records: Records | None = None
        self._canvas = _Canvas()
        self.setWidget(self._canvas)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setAccessibleName("Chart")

    def show_chart(self, records: Records | None, empty_text: str) -> None:
        self._records, self._canvas.empty_text = records, empty_text
        title = records and f"{EXPERIMENTS[records.setup.experiment].title}. The tab Times has the same figures."
        self.setAccessibleDescription(title or empty_text)
        self._redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._redraw()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange, QEvent.Type.StyleChange):
            self._redraw()

    def _redraw(self) -> None:
        c, font = theme.colours(), QFontInfo(QApplication.font())
        look = Look(c.base, c.text, c.muted, c.border, c.fault, series_colours(), font.family(), font.pixelSize())
        # Room for the scroll bar is always left, so that its coming does not change the layout that called for it.
        width = self.width() - self.verticalScrollBar().sizeHint().width()
        chart = self._records and Chart(self._records, look, width, self.height())
        self.svg = chart.svg() if chart else ""
        self._canvas.picture = QSvgRenderer(self.svg.encode()) if chart else None
        self._canvas.setMinimumHeight(chart.height if chart else 0)
        self._canvas.update()
