import pytest

from tests.support.shared import SHARED, needs_shared
from workbench.formats.mappings import parse_target, read_mapping
from workbench.gui.data.mappings.completing import complete_sql, complete_target
from workbench.gui.data.mappings.drafts import Draft, Sheet, laid_out
from workbench.gui.data.mappings.unsaved import Unsaved
from workbench.logic.names import Names
from workbench.logic.schemas import ColumnInfo, TableInfo


def sheet(text):
    """`a1 b2` has the assertion a with the source 1, and so on. The id is the key, unless a third letter is."""
    return Sheet(tuple(Draft(word[0], word[1], "", key=ord(word[2:] or word[0])) for word in text.split()))


@pytest.mark.parametrize(
    ("ours", "theirs", "merged"),
    [
        ("a1 b1", "b2 c1", "b2 c1"),
        ("a2 b1", "a1 b3", "a2 b3"),
        ("a2 b1", "a2 b1", "a2 b1"),
        ("a2 b1", "a3 b1", "a2 a-theirs3 b1"),
        ("a2 b1", "b1", "b1 a2"),
        ("b1", "a1 b1", "b1"),
        ("b1", "a3 b1", "a3 b1"),
        ("a1 b1 c1", "a1 b1 c1", "a1 b1 c1"),
        ("a1 b1 c1", "a1 b1 c2", "a1 b1 c-theirs2 c1"),
        ("z1a b1", "a1 b2", "z1 b2"),
        ("b1a a1b", "a1 b1 c1", "b1 a1 c1"),
    ],
)
def test_unsaved_edits_on_top_of_another_version(ours, theirs, merged):
    unsaved = Unsaved.from_json(Unsaved.between(before := sheet("a1 b1"), sheet(ours)).as_json())
    assert " ".join(each.id + each.source for each in unsaved.on_top(sheet(theirs), before)[0].drafts) == merged


def test_laying_a_target_out_leaves_its_strings_alone():
    assert laid_out(':a :p "x ; y . \\" ; z" ; :q {"a ; b"} . :b a :C .').split("\n") == [
        ':a :p "x ; y . \\" ; z" ;',
        '    :q {"a ; b"} .',
        ":b a :C .",
    ]


@pytest.mark.parametrize(
    ("text", "offers"),
    [
        ("SELECT na| FROM a.t", ['"Full name"']),
        ("SELECT t.| FROM a.t", ["id", '"Full name"', '"order"']),
        ("SELECT * FROM a.t JOIN b.|", ['"b"."t"']),
        ("SELECT * FROM a.t WHE|", ["WHERE", "WHEN"]),
        ("SELECT * FROM a.t WHERE x = 'i|", []),
    ],
)
def test_completing_sql(text, offers):
    columns = tuple(ColumnInfo(name, "", None, True) for name in ("id", "Full name", "order"))
    tables = [TableInfo("a", "t", '"a"."t"', False, columns, (), ()), TableInfo("b", "t", '"b"."t"', False, (), (), ())]
    found = complete_sql(text.replace("|", ""), text.index("|"), tables).candidates
    assert [each.text for each in found if each.text != "NATURAL"] == offers


@pytest.mark.parametrize(
    ("text", "offers"),
    [
        (":s/{id} a ca|", [":Cat"]),
        (":s/{id} a :Dog , :ca|", [":Cat"]),
        (':s/{id} :p "a ; b" ;\n :ca|', [":cares"]),
        (":s/{id} :cares :|", [":pet/{id}"]),
        (":s/{id} a :Cat . :p|", [":pet/{id}"]),
        (':s/{id} :p "Dear {fu|', ['{"Full name"}']),
        (":s/{i|}", ["{id"]),
        (":s/{id} :p {id}^^xsd:dateTimeS|", ["xsd:dateTimeStamp"]),
    ],
)
def test_completing_a_target(text, offers):
    names = Names(classes=frozenset({"ex:Cat"}), object_properties=frozenset({"ex:cares"}))
    arguments = ["id", "Full name"], names, {"": "ex:"}, [":pet/{id}"]
    assert [
        each.text for each in complete_target(text.replace("|", ""), text.index("|"), *arguments).candidates
    ] == offers


@needs_shared
def test_each_of_npd_s_targets_is_shown_with_its_meaning():
    mapping = read_mapping(SHARED / "corpus/npd/mappings/npd-v2-ql.obda")
    shown = [parse_target(draft.target, mapping.prefixes) for draft in Sheet.of(mapping).drafts]
    assert len(shown) > 1_000 and shown == [each.targets for each in mapping.assertions]
