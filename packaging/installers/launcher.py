"""Where a bundle starts. Both of its programs run this."""

import os
import sys
from pathlib import Path

from workbench.cli.main import main

arguments = sys.argv[1:]
if Path(sys.executable).stem == "winnow-window":
    arguments = ["open", *arguments]
for stream in ("stdout", "stderr"):
    if getattr(sys, stream) is None:  # there is no console
        setattr(sys, stream, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
sys.exit(main(arguments))
