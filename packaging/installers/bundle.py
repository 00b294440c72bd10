"""The folder that holds Winnow with Python and its libraries."""

import shutil
import subprocess
import sys
from pathlib import Path

from installers import icons
from installers.product import BUILD, HERE


def build() -> Path:
    icons.draw()
    folder = BUILD / "bundle"
    shutil.rmtree(folder, ignore_errors=True)
    options = "--noconfirm", "--clean", "--log-level=WARN", f"--distpath={folder}", f"--workpath={BUILD / 'work'}"
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, HERE / "winnow.spec"], check=True)
    return folder / ("Winnow.app" if sys.platform == "darwin" else "winnow")
