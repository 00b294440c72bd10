"""Files as people save them, and as accidents leave them."""

import gzip
import tracemalloc

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from workbench.errors import CancelledError, InputError
from workbench.formats.files import CHUNK
from workbench.formats.tables.text import MAX_LINE_CHARACTERS
from workbench.progress import Progress

CLEAN = 'property,subject,object\nname,Zoë,"Köln, ""old""\ntown"\nage,0420,21\nadvisor,Zoë,José\n'
FACTS = ['name(Zoë,"Köln, \\"old\\"\\ntown")', "age(:0420,21)", "advisor(Zoë,José)"]


def separated(separator):
    return CLEAN.replace(",", separator).replace(f"Köln{separator}", "Köln,")


VARIANTS = {
    **{code: CLEAN.encode(code) for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    **{f"ends {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r")},
    **{f"separator {separator!r}": separated(separator) for separator in (";", "\t", "|", " , ", ", ", " ; ")},
    "sep line": "sep=~\r\n" + separated("~"),
    "no last line end": CLEAN.rstrip(),
    "DOS end": CLEAN + "\x1a",
    "blank rows": "\n,,\n" + CLEAN.replace("21\n", "21\n\n , ,\n") + "\n\n",
    "empty columns": CLEAN.replace("\n", ",,\n").replace('"",,', '""'),
    "padding": CLEAN.replace('town"', 'town"  ').replace("age,0420", "\tage\xa0, 0420 "),
    "all quoted": CLEAN.replace("age,0420,21", '"age","0420","21"').replace("property", '"property"'),
    "gzip": gzip.compress(CLEAN.encode("utf-16"), mtime=0),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_facts_of_the_clean_file(read, variant):
    assert read(VARIANTS[variant]) == FACTS
    assert read.warnings == []


def test_the_position_is_the_first_line_of_the_row(read):
    assert [fact[3] for fact in read.facts("sep=,\n\n" + CLEAN)] == [4, 6, 7]


def test_a_gzipped_file_is_named_after_its_predicate(read):
    assert read(gzip.compress(b"s1\n"), "Student.csv.gz") == ["Student(s1)"]


def test_quotes_and_spaces_inside_a_cell_are_kept(read):
    assert read('s1,"a ""b"" , c"\ns2,5" nail', "name.csv") == ['name(s1,"a \\"b\\" , c")', 'name(s2,"5\\" nail")']


@pytest.mark.parametrize(
    ("text", "encoding", "named"),
    [
        ("Zoë", "cp1252", "Windows-1252"),
        ("Ångström’s crème, 5 €", "cp1252", "Windows-1252"),
        ("Þórður São Søren Muñoz", "cp1252", "Windows-1252"),
        ("Łódź Kraków Gdańsk", "cp1250", "Windows-1250"),
        ("Dvořák Čapek", "cp1250", "Windows-1250"),
        ("Москва", "cp1251", "Windows-1251"),
        ("Αθήνα", "cp1253", "Windows-1253"),
        ("İstanbul Çağrı Şişli", "cp1254", "Windows-1254"),
        ("Köln Müller José", "mac-roman", "Mac Roman"),
        ("Köln Müller José", "cp850", "850"),
        ("東京 大阪", "shift_jis", "Shift JIS"),
        ("北京 上海", "gbk", "GB 18030"),
        ("서울 부산", "cp949", "EUC-KR"),
    ],
)
def test_a_code_page_is_recognised_and_named(read, text, encoding, named):
    assert read(f's1,"{text}"\n'.encode(encoding), "name.csv") == [f'name(s1,"{text}")']
    (warning,) = read.warnings
    assert named in warning


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("offset", [-2, -1, 0, 1])
def test_the_first_accent_may_come_late_and_at_any_place_in_a_chunk(read, encoding, offset):
    start = "s1," + "x" * (2 * CHUNK + offset - 9) + "\r\ns2,K"
    assert read((start + "öln\r\n").encode(encoding), "name.csv")[1:] == ['name(s2,"Köln")']
    assert len(read.warnings) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("content", "line", "words"),
    [
        (CLEAN + 'name,s1,"open\nname,s2,b\n', 6, "quote is opened"),
        (CLEAN + 'name,s1,"open\nname,s2,"b"\n', 6, "quote is opened"),
        (CLEAN + 'name,s1,"Big" Bob\n', 6, "after its closing quote"),
        (CLEAN + "name,s1\n", 6, "2 of 3 cells"),
        (CLEAN + "name,s1,Lee, Ann\n", 6, 'a cell too many: "Ann"'),
        (CLEAN + "name,s1,a\0\n", 6, "NUL"),
        (CLEAN.encode() + b"name,s1,K\xf6ln\n", 6, "not UTF-8"),
        (CLEAN.replace("\n", "\r").encode() + b"age,s1,1\r" * 20_000 + b"\xf6", 20_006, "not UTF-8"),
        (CLEAN.encode("utf-16")[:-1], 5, "not UTF-16"),
        (CLEAN + "x" * (MAX_LINE_CHARACTERS + CHUNK), 6, "longer than the limit"),
        (CLEAN + '"' + ("x" * 999 + "\n") * 10_100, 6, "never closed"),
        (b"PK\x03\x04\x14\0\0\0", None, "Save each sheet as CSV"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], None, "cut off"),
    ],
    ids=range(13),
)
def test_a_broken_file_is_refused(read, content, line, words):
    error = read.error(content)
    assert error.line == line
    assert words in str(error)


def test_memory_does_not_grow_with_the_file(read):
    content = "class,individual\n" + "".join(f"Student,{number:0200}\n" for number in range(30_000))
    facts = read.facts(content)
    tracemalloc.start()
    try:
        assert sum(1 for _ in facts) == 30_000
        assert tracemalloc.get_traced_memory()[1] < len(content) / 3
    finally:
        tracemalloc.stop()


def test_cancelling_stops_the_reading(read):
    progress = Progress()
    facts = read.facts("s1\n" * CHUNK, "Student.csv", progress=progress)
    next(facts)
    progress.cancel()
    with pytest.raises(CancelledError):
        list(facts)


SAMPLES = [
    *(("facts.csv", text.encode() if isinstance(text, str) else text) for text in VARIANTS.values()),
    ("Student.csv", b"All of them\n\nid\ns1\no:a\n<urn:a>\n"),
    ("age.csv", b"Export,\nstudent,age\ns1,21\n_:b,3\n"),
    ("likes.tsv", b"\ts1\tc1\n\ts2\t2.5\n"),
]


@settings(
    derandomize=True, max_examples=600, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
@given(
    sample=st.sampled_from(SAMPLES),
    start=st.integers(0, 100),
    length=st.sampled_from([0, 1, 2, 7, 1000]),
    inserted=st.lists(st.sampled_from(b'",;\t\r\n\0 :<>_a1\xe9\xff\xd8'), max_size=3).map(bytes),
)
def test_a_cut_or_mutated_file_gives_facts_or_an_input_error(read, sample, start, length, inserted):
    name, content = sample
    try:
        positions = [fact[3] for fact in read.facts(content[:start] + inserted + content[start + length :], name)]
    except InputError as error:
        assert error.file.endswith(name)
    else:
        assert positions == sorted(positions)
