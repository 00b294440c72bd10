from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.importing import catalog, write
from workbench import InputError
from workbench.formats.catalog import CATALOG_NAME, read_catalog, with_entries

SAMPLE = """<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!-- ours -->
<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
    <uri id="User Entered Import Resolution" name="urn:a" uri="lib/bäse%20one.ttl"/>
    <group id="Folder Repository, directory=, recursive=true" prefer="public" xml:base="">
        <uri name="urn:a" uri="second.ttl"/>
        <uri name="urn:windows" uri="lib\\w.owl"/>
    </group>
    <group xml:base="sub/"><uri name="urn:b" uri="b.owl"/></group>
    <uri name="urn:absolute" uri="file:/srv/onto/c.owl"/>
    <uri name="urn:web" uri="https://example.org/d"/>
    <uri name="urn:share" uri="file://server/e.owl"/>
    <rewriteURI uriStartString="http://ex.org/" rewritePrefix="mirror/"/>
    <nextCatalog catalog="more.xml"/>
</catalog>
"""
SPELLINGS = {
    "clean": SAMPLE.encode(),
    "BOM and CRLF": SAMPLE.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": SAMPLE.replace("UTF-8", "UTF-16").encode("utf-16"),
    "Latin-1": SAMPLE.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    "a blank line first": b"\n" + SAMPLE.encode(),
    "no namespace": SAMPLE.replace("xmlns=", "note=").encode(),
    "a document type": SAMPLE.replace("<!-- ours -->", '<!DOCTYPE catalog SYSTEM "catalog.dtd"><!-- ours -->').encode(),
}


@pytest.mark.parametrize("content", SPELLINGS.values(), ids=SPELLINGS)
def test_entries_are_read_and_survive_a_new_one(tmp_path, content):
    file = write(tmp_path / CATALOG_NAME, content)
    expected = {
        "urn:a": tmp_path / "lib/bäse one.ttl",
        "urn:windows": tmp_path / "lib/w.owl",
        "urn:b": tmp_path / "sub/b.owl",
        "urn:absolute": Path("/srv/onto/c.owl"),
        "urn:web": "https://example.org/d",
        "urn:share": "file://server/e.owl",
        "http://ex.org/x/y.owl": tmp_path / "mirror/x/y.owl",
        "urn:other": None,
    }
    assert {iri: read_catalog(file).place_of(iri) for iri in expected} == expected
    new = {"urn:b": tmp_path / "a#b?c%41.ttl", 'urn:"<&': tmp_path / "x:y.ttl"}
    write(file, with_entries(file, new))
    assert {iri: read_catalog(file).place_of(iri) for iri in expected | new} == expected | new
    assert "<!-- ours -->" in file.read_text() and with_entries(file, new) == file.read_bytes()


ENTITIES = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))
FAULTS = {
    "another document": ("<html/>", "no XML catalog"),
    "half an entry": (catalog('<uri name="urn:a"/>'), 'line 2.*no "uri"'),
    "deep nesting": (catalog("<group>" * 5_000 + "</group>" * 5_000), "nested more than"),
    "an entity bomb": (
        f'<!DOCTYPE catalog [<!ENTITY e0 "aaaa">{ENTITIES}]>' + catalog('<uri name="&e9;" uri=""/>'),
        "(?i)entit",
    ),
}


@pytest.mark.parametrize(("text", "cause"), FAULTS.values(), ids=FAULTS)
def test_a_faulty_catalog_is_neither_read_nor_rewritten(tmp_path, text, cause):
    file = write(tmp_path / CATALOG_NAME, text)
    for attempt in (read_catalog, lambda file: with_entries(file, {"urn:a": tmp_path})):
        with pytest.raises(InputError, match=cause):
            attempt(file)


PIECES = [
    b"",
    b"<",
    b">",
    b'"',
    b"&",
    b"%00",
    b"%ff",
    b"\0",
    b"\xff",
    b"//",
    b"../",
    b":",
    b"&#10;",
    b"]]>",
    b" xml:base='http://['",
]


@settings(max_examples=400)
@given(
    st.lists(
        st.tuples(st.integers(0, len(SAMPLE)), st.sampled_from([0, 1, 9, 900]), st.sampled_from(PIECES)),
        min_size=1,
        max_size=3,
    )
)
def test_a_damaged_catalog_gives_a_clear_error(tmp_path, damage):
    content = SAMPLE.encode()
    for start, length, piece in damage:
        content = content[:start] + piece + content[start + length :]
    file = write(tmp_path / CATALOG_NAME, content)
    try:
        before = read_catalog(file)
        write(file, with_entries(file, {"urn:new": tmp_path / "new.ttl"}))
    except InputError as error:
        assert error.file == str(file) and error.cause
        return
    assert read_catalog(file).entries == before.entries | {"urn:new": tmp_path / "new.ttl"}
