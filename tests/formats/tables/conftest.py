import pytest

from workbench.errors import InputError
from workbench.formats.tables import TableOptions, read_facts
from workbench.logic.expressions import Datatype
from workbench.logic.names import Names
from workbench.logic.vocabulary import LABEL, STANDARD_PREFIXES, XSD
from workbench.progress import Progress

EX = "http://ex.org/"
OTHER = "http://other.org#"
RANGES = {"age": "integer", "name": "string", "born": "date", "height": "decimal", "active": "boolean"}


def in_ex(names):
    return frozenset(EX + name for name in names.split())


class Reader:
    """Reads a table against a small university, and writes its facts compactly."""

    names = Names(
        namespace=EX,
        prefixes={**STANDARD_PREFIXES, "": EX, "o": OTHER},
        classes=in_ex("Student Course Address Étudiant C1 Twin") | {OTHER + "Twin"},
        object_properties=in_ex("takesCourse advisor address hasType"),
        data_properties=in_ex("age name note born height active"),
        annotation_properties=frozenset({LABEL}),
        other_properties=in_ex("seen"),
        ranges={EX + name: Datatype(XSD + datatype) for name, datatype in RANGES.items()},
        labels={EX + "C1": ("graduate student",)},
    )

    def __init__(self, folder):
        self.folder = folder
        self.warnings = []

    def facts(self, content, name="facts.csv", names=None, progress=None, **chosen):
        path = self.folder / name
        if content is not None:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        self.warnings, options = [], TableOptions(**chosen)
        return read_facts(path, names or self.names, progress or Progress(), self.warnings.append, options)

    def __call__(self, content, name="facts.csv", names=None, **chosen):
        show = self.names.show
        return [
            f"{show(predicate)}({show(subject)}{'' if value is None else ',' + show(value)})"
            for predicate, subject, value, _ in self.facts(content, name, names, **chosen)
        ]

    def error(self, content, name="facts.csv", names=None, **chosen):
        with pytest.raises(InputError) as caught:
            self(content, name, names, **chosen)
        assert caught.value.file.partition(", sheet")[0] == str(self.folder / name)
        return caught.value


@pytest.fixture
def read(tmp_path):
    return Reader(tmp_path)
