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
fonts = Path(__file__).with_name("fonts") / "fonts.conf"
if fonts.is_file() and not Path("/etc/fonts/fonts.conf").exists():
    os.environ.setdefault("FONTCONFIG_FILE", str(fonts))
sys.exit(main(arguments))
