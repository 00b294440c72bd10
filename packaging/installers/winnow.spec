# PyInstaller's specification, the same for Linux, Windows and macOS. `packaging/build` runs it.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules, copy_metadata

sys.path[:0] = [str(Path(SPECPATH).parent), str(Path(SPECPATH).parents[1])]
from installers import contents, macos, notices
from installers.product import DISTRIBUTION, HERE, ICONS, ROOT, WINDOW_PROGRAM

analysis = Analysis(
    [str(HERE / "launcher.py")],
    pathex=[str(ROOT)],
    datas=[
        (str(ROOT / "resources"), "workbench/resources"),
        *contents.metadata(copy_metadata(DISTRIBUTION, True)),
        *contents.fonts(),
    ],
    # Commands and networkx are imported by name, and chardet's compiled modules import each other unseen.
    hiddenimports=[*collect_submodules("workbench"), "networkx", *collect_submodules("chardet"), *collect_submodules("sqlglot"), "rdflib.plugins.parsers.ntriples", "rdflib.plugins.serializers.nt", "rdflib.plugins.stores.memory"],
    excludes=contents.UNUSED_MODULES,
)
binaries, datas = contents.pruned(analysis.binaries, analysis.datas)
datas.append((contents.NOTICES, str(notices.write([*analysis.pure, *binaries, *datas])), "DATA"))
archive = PYZ(analysis.pure)


def program(name, console):
    # A bundle does not mend the C locale as Python does, and file names beyond ASCII would be lost.
    options = [("X utf8", None, "OPTION")]
    icon = str(ICONS / "winnow.ico") if sys.platform == "win32" else None
    return EXE(archive, analysis.scripts, options, exclude_binaries=True, name=name, console=console, icon=icon)


programs = [program("winnow", console=True)]
if sys.platform != "linux":
    programs.append(program(WINDOW_PROGRAM, console=False))
folder = COLLECT(*programs, binaries, datas, name="winnow")
if sys.platform == "darwin":
    BUNDLE(folder, name="Winnow.app", icon=str(ICONS / "winnow.icns"), info_plist=macos.INFO)
