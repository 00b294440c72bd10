"""What can be checked of the installers without building a bundle, which .ci/run does."""

import os
import shutil
import subprocess

import pytest
from installers import desktop, icons, windows
from installers.contents import NOTICES
from installers.product import FILE_TYPES, HERE

from tests.support.shared import needs_program


@pytest.fixture(scope="module", autouse=True)
def drawn_icons(qapp):
    icons.draw()


def run(*command, **environment):
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_windows_installer_compiles_without_a_warning_and_removes_each_file_by_name(tmp_path):
    needs_program("makensis")
    for name in ("winnow.exe", "winnow-window.exe", f"_internal/{NOTICES}", "_internal/é $x.dll"):
        (file := tmp_path / "winnow" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(name, encoding="utf-8")
    assert windows.installer(tmp_path / "winnow", tmp_path).read_bytes().startswith(b"MZ")
    lines = (tmp_path / "lists.nsh").read_text(encoding="utf-8-sig").splitlines()
    assert lines.index(r'Delete "$INSTDIR\_internal\é $$x.dll"') < lines.index(r'RMDir "$INSTDIR\_internal"')


def test_the_portable_copy_joins_the_desktop_and_leaves_it_again(tmp_path):
    for program in ("desktop-file-validate", "update-mime-database", "gio"):
        needs_program(program)
    copy, share = tmp_path / """Outils d'été "$x" `y`""", tmp_path / "share"
    desktop.write(copy / "share")
    run("desktop-file-validate", copy / "share/applications/winnow.desktop")
    shutil.copy(HERE / "add-to-desktop", copy)
    (copy / "winnow").write_text('#!/bin/sh\nprintf "%s\\n" "$@"', encoding="utf-8")
    (copy / "winnow").chmod(0o755)
    run(copy / "add-to-desktop", XDG_DATA_HOME=str(share))
    run("desktop-file-validate", entry := share / "applications/winnow.desktop")

    for name in ("winnow.toml", *(f"my file.{suffix}" for each in FILE_TYPES for suffix in each.suffixes)):
        (file := tmp_path / name).write_text("text", encoding="utf-8")
        kind = run("gio", "info", "-a", "standard::content-type", file, XDG_DATA_HOME=str(share)).split()[-1]
        assert f"{kind};" in entry.read_text(encoding="utf-8"), name
    assert run("gio", "launch", entry, file).splitlines() == ["open", str(file)]

    run(copy / "add-to-desktop", "--remove", XDG_DATA_HOME=str(share))
    assert not list(share.rglob("*winnow*"))
