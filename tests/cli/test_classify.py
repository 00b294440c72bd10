import json
from pathlib import Path

from tests.support.texts import NS, ontology_text

AXIOMS = """SubClassOf(:Pet ObjectUnionOf(:Cat :Dog)) SubClassOf(ObjectUnionOf(:Cat :Dog) :Animal)
    IrreflexiveObjectProperty(:chases)"""


def test_classify_prints_the_hierarchy_and_notes_its_caveats(winnow):
    Path("o.ofn").write_text(ontology_text(AXIOMS), encoding="utf-8")
    text = winnow("classify", "--ontology", "o.ofn")
    assert "Pet SubClassOf Animal" in text.out.splitlines()
    assert "4 classes." in text.err and "IrreflexiveObjectProperty(:chases)" in text.err
    found = json.loads(winnow("classify", "--ontology", "o.ofn", "--format", "json").out)
    assert list(found) == ["parents", "equivalents", "unsatisfiable", "caveats"]
    assert found["parents"][NS + "Pet"] == [NS + "Animal"]
