from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.errors import InputError
from workbench.formats.tables import TableOptions, rows
from workbench.formats.tables.source import Source

PLAIN = st.lists(st.sampled_from(["a,b\n", "a,,c\n", "a\n", "a;b,\n", "a\tb\n"]), min_size=1, max_size=3).map("".join)
UNTIDY = st.text('a,;\t" \n\x1c\xa0', max_size=6).map(lambda text: text + "\n")


def outcome(read):
    found = []
    try:
        found.extend(read)
    except InputError as error:
        found.append(str(error))
    return found


@settings(max_examples=300)
@given(st.lists(PLAIN | UNTIDY, max_size=4), st.sampled_from(",;\t "))
def test_splitting_plain_text_gives_what_parsing_it_gives(blocks, separator):
    blocks = [f"{'a' * rows._SAMPLE_CHARACTERS}\n", *blocks]
    source = Source(Path("t.csv"), lambda _: None, TableOptions(separator=separator))
    parsed = rows._parsed(rows._lines(blocks, separator), separator, 1, source, None)
    assert outcome(rows.read_rows(iter(blocks), source)) == outcome(parsed)
