import pytest

from workbench.logic.queries import Atom, ConjunctiveQuery, Variable
from workbench.reasoning.folding import core
from workbench.reasoning.hierarchy import Hierarchy
from workbench.reasoning.normal_form import NormalForm, Role

# s ⊑ r, and t is symmetric.
ROLES = Hierarchy(NormalForm(role_inclusions={(Role("s"), Role("r")): [], (Role("t"), Role("t").inverse): []})).roles


def query(head, atoms):
    """`rxy` is r(?x, ?y), and a digit is a constant."""
    body = (Atom(name, tuple(t if t.isdigit() else Variable(t) for t in terms)) for name, *terms in atoms.split())
    return ConjunctiveQuery(tuple(map(Variable, head)), tuple(body))


@pytest.mark.parametrize(
    ("head", "atoms", "left"),
    [
        ("x", "rxy rxz rxw", "rxy"),
        ("x", "rxy rxz Bz", "rxz Bz"),
        ("x", "rxy Ay rxz Bz", "rxy Ay rxz Bz"),
        ("xyz", "rxy rxz", "rxy rxz"),
        ("x", "rxy rx1 rx2", "rx1 rx2"),
        ("x", "rxy pyz rxu puv", "rxy pyz"),
        ("x", "rxy ryz", "rxy ryz"),
        ("", "rxy ryz rzx ruu", "ruu"),
        ("x", "rxy sxz", "sxz"),
        ("x", "sxy rxz Bz", "sxy rxz Bz"),
        ("x", "txy tyz tzu tuv", "txy tyz"),
        ("x", "txy Ay tyz", "txy Ay"),
    ],
)
def test_the_core(head, atoms, left):
    assert core(query(head, atoms), ROLES) == query(head, left)
