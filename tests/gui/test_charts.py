import subprocess
import sys

import pytest
from PySide6.QtGui import QFont

from workbench.gui import theme
from workbench.gui.charts import BarChart, HistoryChart, duration

TIMES = [("filter", 1.4), ("split", 0.0032), ("filter", 0.9)]


@pytest.fixture(params=[(BarChart, BarChart.show_bars), (HistoryChart, HistoryChart.show_points)])
def chart_and_show(request, qtbot, qapp):
    palette, font = qapp.palette(), qapp.font()
    qapp.setPalette(theme.palette(theme.LIGHT))
    kind, show = request.param
    chart = kind("Times", "Nothing has run yet.")
    qtbot.addWidget(chart)
    chart.resize(300, 220)
    chart.show()
    yield chart, lambda data: show(chart, data)
    qapp.setPalette(palette)
    qapp.setFont(font)


def colours_in(widget):
    image = widget.grab().toImage()
    return {image.pixelColor(x, y).name() for x in range(0, image.width(), 2) for y in range(0, image.height(), 2)}


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0, "0 ms"), (1e-6, "<0.1 ms"), (0.0032, "3.2 ms"), (0.14, "140 ms"), (0.9999, "1.0 s"), (75, "75 s")],
)
def test_duration(seconds, text):
    assert duration(seconds) == text


def test_show_and_clear(chart_and_show):
    chart, show = chart_and_show
    show(TIMES)
    assert chart.data == TIMES
    assert chart.accessibleDescription() == "filter 1.4 s, split 3.2 ms, filter 900 ms"
    assert theme.LIGHT.accent in colours_in(chart.plot)
    chart.clear()
    assert (chart.data, chart.accessibleDescription()) == ([], "Nothing has run yet.")
    assert theme.LIGHT.accent not in colours_in(chart)


def test_a_time_of_nothing_is_still_drawn(chart_and_show):
    chart, show = chart_and_show
    show([("auto", 0.0)])
    assert len(colours_in(chart.plot)) > 1


def test_it_follows_the_palette_and_the_font(chart_and_show, qapp):
    chart, show = chart_and_show
    show(TIMES)
    qapp.setPalette(theme.palette(theme.DARK))
    qapp.setFont(QFont(qapp.font().family(), 18))
    qapp.processEvents()
    assert {theme.DARK.accent, theme.DARK.base} <= colours_in(chart.plot)
    assert chart.plot.getAxis("left").style["tickFont"].pointSize() > 15


def test_history_numbers_the_runs_across_series(qtbot):
    chart = HistoryChart("History", "")
    qtbot.addWidget(chart)
    chart.show_points(TIMES)
    assert chart.series() == {"filter": [(1, 1.4), (3, 0.9)], "split": [(2, 0.0032)]}


def test_pyqtgraph_is_imported_late_and_never_in_the_background():
    script = """
import sys, threading
from PySide6.QtWidgets import QApplication
from workbench.gui import charts
app = QApplication([])
chart = charts.BarChart("", "")
chart.grab()
assert "pyqtgraph" not in sys.modules
thread = threading.Thread(target=charts.preload)
thread.start()
thread.join()
assert "numpy" in sys.modules and "pyqtgraph" not in sys.modules
charts.preload()
assert "pyqtgraph" in sys.modules
chart.show_bars([("a", 1)])
chart.grab()
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "thread" not in result.stderr
