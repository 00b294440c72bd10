from contextlib import ExitStack
from itertools import count

import pytest

from tests.support.mappings import obda_text
from tests.support.texts import ontology_text, turtle_text
from workbench import Project


@pytest.fixture
def mapped(tmp_path):
    """A project over a `SourceDatabase`, from axioms and from targets with their sources."""
    numbers = count()

    def make(database, axioms, assertions, facts="", materialise=False):
        ontology, data = (tmp_path / f"case{next(numbers)}.{suffix}" for suffix in ("ofn", "ttl"))
        ontology.write_text(ontology_text(axioms), encoding="utf-8")
        data.write_text(turtle_text(facts), encoding="utf-8")
        # Blank nodes are named after the mapping's file, so the same text gets the same one.
        text = obda_text(*assertions)
        mapping = tmp_path / f"m{abs(hash(text))}.obda"
        mapping.write_text(text, encoding="utf-8")
        options = {"mapping": mapping, "source_db": database.url, "materialise": materialise}
        return stack.enter_context(Project.temporary(ontology, [data] if facts else [], **options))

    with ExitStack() as stack:
        yield make
