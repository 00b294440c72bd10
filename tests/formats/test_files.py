import gzip
import random
from pathlib import Path

import pytest

from workbench.errors import CancelledError, InputError
from workbench.formats.files import open_binary, plain_name, read_text
from workbench.progress import Progress

NOISE = random.Random(1).randbytes(300_000)
TEXT = "Zoë lives\r\nin Köln 😀\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_progress_counts_the_bytes_on_disk(tmp_path, pack):
    path = tmp_path / "no-telling-suffix"
    path.write_bytes(pack(NOISE + bytes(500_000)))
    seen = []
    with open_binary(path, Progress(lambda stage, done, total: seen.append(done))) as stream:
        assert stream.read() == NOISE + bytes(500_000)
    assert seen[-1] == path.stat().st_size


@pytest.mark.parametrize("content", [NOISE, gzip.compress(bytes(5_000_000))], ids=["plain", "gzip"])
def test_cancelling_stops_the_reading(tmp_path, content):
    path = tmp_path / "data"
    path.write_bytes(content)
    progress = Progress()
    with open_binary(path, progress) as stream:
        stream.read(10)
        progress.cancel()
        with pytest.raises(CancelledError):
            stream.read(200_000)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda packed: packed[:-20], "cut off"),
        (lambda packed: packed[:-8] + bytes(8), "damaged"),
        (lambda packed: packed[:10] + b"\xff" * 50, "damaged"),
    ],
)
def test_a_broken_gzip_is_named(tmp_path, damage, cause):
    path = tmp_path / "data.gz"
    path.write_bytes(damage(gzip.compress(NOISE)))
    with pytest.raises(InputError, match=cause) as caught, open_binary(path) as stream:
        stream.read()
    assert caught.value.file == str(path)


@pytest.mark.parametrize(("name", "cause"), [("absent", "no such file"), (".", "folder")])
def test_what_is_no_file_is_named(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_text(tmp_path / name)
    assert caught.value.file == str(tmp_path / name)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("repeats", [1, 9000])
def test_every_form_of_unicode_is_read(tmp_path, encoding, repeats):
    path = tmp_path / "text"
    path.write_bytes((TEXT * repeats).encode(encoding))
    assert read_text(path) == TEXT * repeats


@pytest.mark.parametrize("good_lines", [0, 2, 40_000])
def test_undecodable_text_is_refused_with_its_line(tmp_path, good_lines):
    path = tmp_path / "text"
    path.write_bytes("é\n".encode() * good_lines + "Köln\nend\n".encode("cp1252"))
    with pytest.raises(InputError, match="Save the file as UTF-8") as caught:
        read_text(path)
    assert caught.value.line == good_lines + 1


def test_text_that_ends_inside_a_character_is_refused(tmp_path):
    path = tmp_path / "text"
    path.write_bytes("a\né".encode()[:-1])
    with pytest.raises(InputError, match="line 2"):
        read_text(path)


@pytest.mark.parametrize(("name", "plain"), [("a.ttl.gz", "a.ttl"), ("a.CSV.GZ", "a.CSV"), ("a.gz.nt", "a.gz.nt")])
def test_plain_name(name, plain):
    assert plain_name(Path("folder") / name) == plain
