"""Times a program from its start until its window is painted, against a bare PySide6 and pyqtgraph program."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_BARE = """
import pyqtgraph
from PySide6.QtWidgets import QApplication

application = QApplication([])
plot = pyqtgraph.PlotWidget(background="w")
plot.resize(1280, 800)
plot.show()
application.exec()
"""
_WIDTH, _HEIGHT = 1600, 1000


@contextmanager
def _running(command: list[str], **options: object) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(command, **options) as process:  # type: ignore[call-overload]
        try:
            yield process
        finally:
            process.terminate()


def _seconds(command: list[str]) -> float:
    """The X server keeps its screen in a file, and that is black until the program paints."""
    with tempfile.TemporaryDirectory() as folder:
        xvfb = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{_WIDTH}x{_HEIGHT}x24", "-fbdir", folder, "-nocursor"]
        with _running(xvfb, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
            assert server.stdout
            display = f":{int(server.stdout.readline())}"
            settings = {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb", "WINNOW_CONFIG_DIR": folder}
            with Path(folder, "Xvfb_screen0").open("rb", buffering=0) as screen:
                middle = screen.seek(0, os.SEEK_END) - 4 * (_WIDTH * _HEIGHT + _WIDTH) // 2
                start = time.perf_counter()
                with _running(command, env=os.environ | settings, stderr=subprocess.DEVNULL) as program:
                    while not any(os.pread(screen.fileno(), 3, middle)):
                        if program.poll() is not None or time.perf_counter() > start + 60:
                            sys.exit(f"{command[0]} painted no window.")
                        time.sleep(0.002)
                    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="+", metavar="PROGRAM")
    programs = parser.parse_args().programs
    commands = {"bare": [sys.executable, "-c", _BARE], **{program: [program] for program in programs}}
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # users do not compile Winnow anew at each start
    rounds = [{name: _seconds(command) for name, command in commands.items()} for _ in range(9)]
    medians = {name: statistics.median(each[name] for each in rounds) for name in commands}
    for name, seconds in medians.items():
        print(f"{seconds:.2f} s  {seconds / medians['bare']:.2f}×  {name}")
    print(f"{1.5 * medians['bare'] + 0.5:.2f} s is the target: 1.5 times the bare program, and half a second.")


if __name__ == "__main__":
    main()
