import os
import subprocess
import sys
from dataclasses import asdict

import pytest
from PySide6.QtGui import QColor, QFont, QImage
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QHeaderView, QPlainTextEdit

from workbench.gui.theme import DARK, LIGHT, palette

BACKGROUNDS = ("window", "base", "raised", "selection", "accent_tint", "witness_tint", "fault_tint", "keyword_tint")


def luminance(colour):
    parts = [
        part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in QColor(colour).getRgbF()[:3]
    ]
    return 0.2126 * parts[0] + 0.7152 * parts[1] + 0.0722 * parts[2]


@pytest.mark.parametrize("scheme", [LIGHT, DARK], ids=["light", "dark"])
def test_all_text_has_a_contrast_of_four_and_a_half_to_one(scheme):
    for name, text in asdict(scheme).items():
        for background in BACKGROUNDS if name not in (*BACKGROUNDS, "border") else ():
            darker, lighter = sorted((luminance(text), luminance(getattr(scheme, background))))
            assert (lighter + 0.05) / (darker + 0.05) >= 4.5, (name, background)


def test_everything_follows_a_dark_palette_without_a_restart(user):
    page = user.open(example="students", run="classmates").window.query.page
    page.editor.setPlainText("q(?x) <- Studnet(?x)")
    user.until(lambda: bool(page.editor.extraSelections()))
    for scheme in (LIGHT, DARK):
        QApplication.setPalette(palette(scheme))
        user.qtbot.wait(50)
        variable = page.editor.document().firstBlock().layout().formats()[0]
        assert variable.format.foreground().color() == QColor(scheme.accent)
        assert page.editor.extraSelections()[0].format.underlineColor() == QColor(scheme.fault)
        for view in (page.editor, page.results.matches.picture.unravelled):
            assert view.grab().toImage().pixelColor(view.width() - 8, view.height() - 8) == QColor(scheme.base)


def test_at_eighteen_points_every_view_scales_and_no_row_is_clipped(user):
    user.open(example="students", run="classmates")
    diagram = user.window.query.page.results.matches.picture.canonical
    QApplication.setFont(QFont(QApplication.font().family(), 18))
    user.window.resize(2400, 1400)
    for name in user.window.workspaces:
        user.window.show_workspace(name)
        user.qtbot.wait(50)
        user.settle()
        shown = [
            w
            for kind in (QAbstractItemView, QPlainTextEdit, QAbstractButton)
            for w in user.window.workspace.findChildren(kind)
            if w.isVisible()
        ]
        assert shown
        for widget in shown:
            assert widget.font().pointSizeF() >= 18, widget
            line = widget.fontMetrics().height()
            if isinstance(widget, QAbstractItemView) and not isinstance(widget, QHeaderView):
                assert widget.visualRect(widget.model().index(0, 0)).height() >= line, widget
            elif isinstance(widget, QPlainTextEdit) or (isinstance(widget, QAbstractButton) and widget.text()):
                assert widget.height() >= line, widget
    assert diagram.node_rect(diagram.diagram.nodes[0].id).height() >= 2 * 24


@pytest.mark.parametrize("scale", [1, 1.5, 2])
def test_a_screenshot_at_each_scale_shows_the_same_window(tmp_path, scale):
    command = [
        sys.executable,
        "-m",
        "workbench",
        "open",
        "--example",
        "students",
        "--run",
        "classmates",
        "--theme",
        "dark",
    ]
    environment = {**os.environ, "QT_SCALE_FACTOR": str(scale)}
    done = subprocess.run(
        [*command, "--screenshot", tmp_path / "w.png"], env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    image = QImage(str(tmp_path / "w.png"))
    assert (image.width(), image.height()) == (1280 * scale, 800 * scale)
    # The rows of the spurious matches are there, and take the same share of the height.
    tinted = sum(image.pixelColor(int(1200 * scale), y) == QColor(DARK.fault_tint) for y in range(image.height()))
    assert 60 <= tinted / scale <= 160
