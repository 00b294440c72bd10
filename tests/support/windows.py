"""Windows' rule for open files, on Linux."""

import errno
import os
from contextlib import suppress
from pathlib import Path

import pytest

from workbench.formats import sharing

_DESCRIPTORS = Path("/proc/self/fd")


def refuse_open_files(monkeypatch):
    """A file that this process has open can be neither renamed, replaced nor deleted. Returns the refused names."""
    if not _DESCRIPTORS.is_dir():
        pytest.skip("The open files cannot be listed.")
    refused = []

    def guarded(act):
        def run(*paths, **options):
            for path in paths:
                if _is_open(path, options.get("dir_fd")):
                    refused.append(Path(path).name)
                    raise PermissionError(errno.EACCES, "Access is denied", os.fspath(paths[0]))
            return act(*paths, **options)

        return run

    for name in ("replace", "rename", "unlink", "remove"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))
    monkeypatch.setattr(sharing, "IS_WINDOWS", True)
    monkeypatch.setattr(sharing, "PAUSES", (0, 0, 0))
    return refused


def _is_open(path, folder):
    for descriptor in _DESCRIPTORS.iterdir():
        with suppress(OSError):
            if os.path.samestat(descriptor.stat(), os.lstat(path, dir_fd=folder)):
                return True
    return False
