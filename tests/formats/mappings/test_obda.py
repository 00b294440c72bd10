import gzip

import pytest

from workbench.errors import InputError
from workbench.formats.mappings import mapping_text, parse_mapping, read_mapping, target_text

OLD = """; written by hand
[PrefixDeclaration]
:\thttp://x/

[SourceDeclaration]
sourceUri\tshop
password\thunter2

[MappingDeclaration] @collection [[
mappingId\tthe edges
target\t\t:e/{id} a :Edge ;
; :gone {x} ;
\t\t:from :n/{source} .
source\t\tSELECT id,
source ,
  target
FROM edge

source SELECT 'é
   b' AS id
target :e/{id} a :Edge .
mappingId the edges
mappingId last
target :a a :B
source SELECT 1;
]]
"""


def obda(body):
    return f"[PrefixDeclaration]\n: http://x/\n\n[MappingDeclaration] @collection [[\n{body}\n]]\n"


@pytest.mark.parametrize(
    "saved",
    [
        OLD.encode(),
        OLD.replace("\n", "\r\n").encode("utf-8-sig"),
        OLD.replace("\n", " \r").encode("utf-16"),
        gzip.compress(OLD.encode(), mtime=0),
    ],
    ids=["plain", "windows", "utf-16", "gzip"],
)
def test_an_old_file_is_read_without_its_password(tmp_path, saved):
    (file := tmp_path / "mapping.txt").write_bytes(saved)
    mapping = read_mapping(file)
    assert [(a.id, a.line, a.source.sql, target_text(a.targets, mapping.prefixes)) for a in mapping.assertions] == [
        ("the edges", 10, "SELECT id,\nsource ,\n  target\nFROM edge", ":e/{id} a :Edge ; :from :n/{source} ."),
        ("the edges-2", 19, "SELECT 'é\nb' AS id", ":e/{id} a :Edge ."),
        ("last", 23, "SELECT 1", ":a a :B ."),
    ]
    assert [warning.removeprefix(f"{file}, ")[:27] for warning in mapping.warnings] == [
        "line 5: [SourceDeclaration]",
        "line 19: An earlier mapping",
    ]
    assert "hunter2" not in repr(mapping) + mapping_text(mapping, "obda")


@pytest.mark.parametrize(
    ("source", "meant", "column"),
    [
        ("SELECT t.a, u.b FROM t, u", None, "a"),
        ("SELECT * FROM s.t WHERE b", None, "a"),
        ("SELECT * FROM u JOIN t ON u.b = t.b", "SELECT t.a AS t__a FROM u JOIN t ON u.b = t.b", "t__a"),
        ("SELECT t.a AS b, u.a FROM t, u", None, None),
        ("SELECT u.a, t.a FROM t, u", None, None),
        ("SELECT * FROM t, u UNION SELECT * FROM v", None, None),
    ],
)
def test_a_qualified_column_is_never_taken_from_another_table(source, meant, column):
    text = obda(f"mappingId m\ntarget :{{t.a}} a :C .\nsource {source}")
    if column is None:
        with pytest.raises(InputError, match=r"line 6, column 8: \{t.a\} does not tell"):
            parse_mapping(text, "m.obda")
    else:
        (assertion,) = parse_mapping(text, "m.obda").assertions
        assert (assertion.source.sql, assertion.targets[0].subject.columns[0].name) == (meant or source, column)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (obda("mappingId m\ntarget :a a :B ."), 'line 5: The mapping "m" has no source'),
        (obda("target :a a :B .\nsource SELECT 1"), "line 5: This mapping has no mappingId"),
        (obda("mappingId m\ntarget :a a :B ;\n; c\n  :p y:b .\nsource q"), 'line 8, column 6: The prefix "y:"'),
        (obda("mappingId m\ntarget :a a :B .\nsource q\n\nmapingId n"), "line 9: Expected mappingId"),
        (obda("# why"), "A comment starts with a semicolon"),
        (obda("mappingId m\ntarget :a a :B .\nsource q")[:-4], "line 7: The mappings are not closed"),
        ("[PrefixDeclaration]\npassword hunter2\n", "line 2: Expected a prefix"),
        ("[PrefixDeclaration]\n: http://x/\n: http://y/\n", "line 3: The prefix"),
        ("[SourceDeclaration]\npassword hunter2\nmappingId m\n", "line 3: Expected [PrefixDeclaration]"),
        ("password hunter2\n" + obda(""), "line 1: Expected [PrefixDeclaration]"),
        ('<?xml version="1.0"?>\n<OBDA version="1.0"/>', "XML syntax of early Ontop"),
        ("prefixes:\n  ex: http://x/\nmappings:\n  a:\n", "YARRRML"),
        (obda("mappingId m\ntarget :a a :B .\nsource q\0 WHERE a"), "line 7: This is a NUL"),
        ("", "it is empty"),
    ],
)
def test_a_bad_file_is_refused(text, said):
    with pytest.raises(InputError) as raised:
        parse_mapping(text, "m.obda")
    assert str(raised.value).startswith("m.obda") and said in str(raised.value)
    assert "hunter2" not in str(raised.value)
