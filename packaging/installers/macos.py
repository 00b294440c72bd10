"""The disk image for macOS."""

import platform
import shutil
import subprocess
from pathlib import Path

from installers.contents import NOTICES
from installers.product import BUILD, DIST, FILE_TYPES, ROOT, VERSION, WINDOW_PROGRAM

INFO = {
    "CFBundleIdentifier": "winnow.workbench",
    "CFBundleExecutable": WINDOW_PROGRAM,
    "CFBundleShortVersionString": VERSION,
    "CFBundleVersion": VERSION,
    "LSBackgroundOnly": False,  # PyInstaller would set it, since one of the two programs has a console
    "NSHighResolutionCapable": True,
    "CFBundleDocumentTypes": [
        {
            "CFBundleTypeName": each.name,
            "CFBundleTypeExtensions": list(each.suffixes),
            "CFBundleTypeRole": "Editor",
            "LSHandlerRank": "Alternate",
        }
        for each in FILE_TYPES
    ],
}


def disk_image(app: Path) -> Path:
    shutil.rmtree(folder := BUILD / "dmg", ignore_errors=True)
    folder.mkdir()
    subprocess.run(["ditto", app, folder / app.name], check=True)  # it keeps the links and the signatures
    (folder / "Applications").symlink_to("/Applications")
    for licence in (ROOT / "LICENSE", BUILD / Path(NOTICES).name):
        shutil.copy(licence, folder)
    file = DIST / f"winnow-{VERSION}-macos-{platform.machine()}.dmg"
    subprocess.run(
        ["hdiutil", "create", "-volname", "Winnow", "-srcfolder", folder, "-ov", "-format", "UDZO", file], check=True
    )
    return file
