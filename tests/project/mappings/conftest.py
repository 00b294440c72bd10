from contextlib import ExitStack
from itertools import count
from typing import NamedTuple

import pytest

from tests.support.mappings import MODES, obda_text
from tests.support.sources import SourceDatabase
from tests.support.texts import ontology_text
from workbench import MappingInfo, Project


class Mapped(NamedTuple):
    project: Project
    source: SourceDatabase
    info: MappingInfo | None


@pytest.fixture(params=MODES)
def mode(request):
    return request.param


@pytest.fixture
def mapped(tmp_path):
    """A project with `m.obda`, which is added unless the mode is None. A file of the source is outside the project."""
    numbers = count()

    def make(script, *assertions, axioms="", mode="materialised", db="sqlite"):
        (ontology := tmp_path / "o.ofn").write_text(ontology_text(axioms), encoding="utf-8")
        project = stack.enter_context(Project.create(tmp_path / f"project{next(numbers)}", ontology))
        source = SourceDatabase(db, tmp_path, script)
        (file := project.directory / "m.obda").write_text(obda_text(*assertions), encoding="utf-8")
        info = mode and project.add_mapping(file, source.url, materialise=mode == "materialised")
        return Mapped(project, source, info)

    with ExitStack() as stack:
        yield make
