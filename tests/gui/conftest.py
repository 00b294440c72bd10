import gc

import pytest
from PySide6.QtWidgets import QApplication

from tests.support.driver import Driver
from workbench import Project


@pytest.fixture
def launch(qtbot):
    """Opens a window. As in the application, garbage is collected on the window's thread only."""
    drivers = []
    font, palette = QApplication.font(), QApplication.palette()
    QApplication.setStyle("Fusion")
    gc.disable()
    yield lambda: drivers.append(Driver(qtbot)) or drivers[-1]
    for driver in drivers:
        driver.close()
    QApplication.setFont(font)
    QApplication.setPalette(palette)
    gc.collect()
    gc.enable()


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def folder(tmp_path):
    Project.create(tmp_path / "p", example="students").close()
    return tmp_path / "p"
