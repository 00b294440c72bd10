import gc
import re
import sys
from importlib import import_module
from pkgutil import walk_packages

import pytest

from workbench import formats, logic
from workbench.logic.possessive import possessive


@pytest.mark.parametrize(
    ("pattern", "text", "matched"),
    [
        (r"(?:ab?c)*+", "aca", "ac"),
        (r"(?:\.++\w++)++", ".a..", ".a"),
        (r"x(?:(?!y+\()\w)?+", "xyy(", "x"),
        (r"[()*+]++\)*+", "(*+)|", "(*+)"),
    ],
)
def test_a_repetition_that_fails_takes_nothing(pattern, text, matched):
    assert possessive(pattern).match(text)[0] == matched


def test_no_parser_compiles_a_possessive_group_by_itself():
    names = [each.name for top in (formats, logic) for each in walk_packages(top.__path__, f"{top.__name__}.")]
    modules = [*map(import_module, names), *(m for name, m in sys.modules.items() if name.startswith("workbench."))]
    values = [value for module in modules for value in vars(module).values()]
    patterns = [each for each in (*values, *gc.get_referents(*values)) if isinstance(each, re.Pattern)]
    texts = [each for each in patterns if isinstance(each.pattern, str)]
    assert sum("|(?!))" in each.pattern for each in texts) > 20
    assert [each for each in texts if possessive(each.pattern, each.flags).pattern != each.pattern] == []
