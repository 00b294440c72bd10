import pytest

from workbench.errors import InputError
from workbench.formats.tables import read_facts
from workbench.logic.expressions import Datatype
from workbench.logic.names import Names
from workbench.logic.vocabulary import LABEL, STANDARD_PREFIXES, XSD
from workbench.progress import Progress

EX = "http://ex.org/"
OTHER = "http://other.org#"


def in_ex(names):
    return frozenset(EX + name for name in names.split())


class Reader:
    """Reads a table against a small university, and writes its facts compactly."""

    names = Names(
        namespace=EX,
        prefixes={**STANDARD_PREFIXES, "": EX, "o": OTHER},
        classes=in_ex("Student Course Address Étudiant C1 Twin") | {OTHER + "Twin"},
        object_properties=in_ex("takesCourse advisor address hasType"),
        data_properties=in_ex("age name note"),
        annotation_properties=frozenset({LABEL}),
        other_properties=in_ex("seen"),
        ranges={EX + "age": Datatype(XSD + "integer"), EX + "name": Datatype(XSD + "string")},
        labels={EX + "C1": ("graduate student",)},
    )

    def __init__(self, folder):
        self.folder = folder
        self.warnings = []

    def facts(self, content, name="facts.csv", names=None, progress=None):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        self.warnings = []
        return read_facts(path, names or self.names, progress or Progress(), self.warnings.append)

    def __call__(self, content, name="facts.csv", names=None):
        show = self.names.show
        return [
            f"{show(predicate)}({show(subject)}{'' if value is None else ',' + show(value)})"
            for predicate, subject, value, _ in self.facts(content, name, names)
        ]

    def error(self, content, name="facts.csv", names=None):
        with pytest.raises(InputError) as caught:
            self(content, name, names)
        assert caught.value.file == str(self.folder / name)
        return caught.value


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
