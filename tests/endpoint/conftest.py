import pytest

from tests.support.endpoints import THINGS
from tests.support.texts import ontology_text, turtle_text
from workbench import Project, serve

AXIOMS = """SubClassOf(:Student :Person) SubClassOf(:Student some(:takes))
SubClassOf(:Student ObjectUnionOf(:Loner some(:knows)))"""
FACTS = rf"""
:ann a :Student ; :takes :logic ; :name "Änn ☃"@de ; :knows :bob .
:bob a :Student . :cho a :Student ; :bell "\u0007" . {THINGS}"""


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture(scope="session")
def school(tmp_path_factory):
    """A project that no test changes."""
    folder = tmp_path_factory.mktemp("school")
    (folder / "o.ofn").write_text(ontology_text(AXIOMS), encoding="utf-8")
    (folder / "d.ttl").write_text(turtle_text(FACTS), encoding="utf-8")
    with Project.temporary(folder / "o.ofn", folder / "d.ttl") as project:
        yield project


@pytest.fixture(scope="module")
def url(school):
    with serve(school, port=0) as endpoint:
        yield endpoint.url
