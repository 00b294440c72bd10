import os

import pytest

from workbench.project import digests


@pytest.mark.parametrize("is_settled", [False, True])
def test_a_change_shows_though_the_size_and_the_time_are_the_same(tmp_path, monkeypatch, is_settled):
    if is_settled:
        monkeypatch.setattr(digests, "_SETTLED_NS", -(10**9))
    (file := tmp_path / "a").write_text("one")
    before, status = digests.file_digest(file), file.stat()
    (other := tmp_path / "b").write_text("two")
    os.utime(other, ns=(status.st_atime_ns, status.st_mtime_ns))
    other.replace(file)
    assert digests.file_digest(file) != before
