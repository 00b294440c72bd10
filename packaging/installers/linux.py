"""The portable archive and the Debian package."""

import os
import platform
import shutil
import subprocess
import tarfile
import textwrap
from pathlib import Path

from installers import debian, desktop
from installers.contents import NOTICES, needed, system_libraries
from installers.product import BUILD, DIST, DISTRIBUTION, HERE, ROOT, SUMMARY, VERSION

# The package keeps the Python and the SQLite that it was tested with. The rest gets the system's security updates.
_NEVER_THE_SYSTEM_S = ("libpython", "libsqlite3")


def portable(bundle: Path) -> Path:
    extras = _emptied(BUILD / "portable")
    desktop.write(extras / "share")
    _copy_licences(bundle, extras, "LICENSE")
    shutil.copy(HERE / "add-to-desktop", extras)

    def anonymous(member: tarfile.TarInfo) -> tarfile.TarInfo:
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        member.mode = 0o755 if member.mode & 0o100 else 0o644
        return member

    file = DIST / f"winnow-{VERSION}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(file, "w:gz", compresslevel=6) as archive:
        for folder in (bundle, extras):
            archive.add(folder, f"winnow-{VERSION}", filter=anonymous)
    return file


def deb(bundle: Path) -> Path:
    if not shutil.which("dpkg-deb"):
        raise SystemExit("A .deb is built on Debian or Ubuntu. Here, pass --only portable.")
    root = _emptied(BUILD / "deb")
    shutil.copytree(bundle, home := root / "usr/lib/winnow", symlinks=True)
    shutil.rmtree(home / "_internal/fonts")
    depends = _leave_to_the_system(home)
    (root / "usr/bin").mkdir()
    (root / "usr/bin/winnow").symlink_to("../lib/winnow/winnow")
    desktop.write(root / "usr/share")
    _copy_licences(bundle, root / "usr/share/doc" / DISTRIBUTION, "copyright")
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    files = [file for file in root.rglob("*") if not file.is_symlink()]
    control = {
        "Package": DISTRIBUTION,
        "Version": VERSION,
        "Architecture": architecture,
        "Maintainer": os.environ.get("WINNOW_MAINTAINER", "The Winnow project"),
        "Section": "science",
        "Priority": "optional",
        "Installed-Size": sum(file.stat().st_size for file in files) // 1024,
        "Depends": ", ".join([f"libc6 (>= {platform.libc_ver()[1]})", *depends, "fonts-dejavu-core"]),
        "Recommends": "ca-certificates",
        "Description": "\n ".join(["ontology workbench", *textwrap.wrap(f"{SUMMARY}.", 78)]),
    }
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text("".join(f"{k}: {v}\n" for k, v in control.items()), encoding="utf-8")
    for file in (root, root / "DEBIAN", *files):  # whatever the builder's umask is
        file.chmod(0o755 if file.is_dir() or file == home / "winnow" else 0o644)
    file = DIST / f"{DISTRIBUTION}_{VERSION}_{architecture}.deb"
    subprocess.run(
        ["dpkg-deb", "--root-owner-group", "-Zxz", "-z3", "--build", root, file], check=True, stdout=subprocess.DEVNULL
    )
    return file


def _leave_to_the_system(home: Path) -> list[str]:
    """Removes the libraries that came from packages, and returns the packages of those that the rest needs."""
    owners = {}
    for name, source in system_libraries().items():
        file = home / "_internal" / name
        is_copy = file.is_file() and not file.is_symlink() and not name.startswith(_NEVER_THE_SYSTEM_S)
        if is_copy and (package := debian.owner(source)):
            owners[name] = package
            file.unlink()
    binaries = [home / "winnow", *(file for file in home.rglob("*.so*") if not file.is_symlink())]
    return sorted({owners[name] for file in binaries for name in needed(file) if name in owners})


def _copy_licences(bundle: Path, folder: Path, own_name: str) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copy(ROOT / "LICENSE", folder / own_name)
    shutil.copy(bundle / "_internal" / NOTICES, folder)


def _emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder
