import ast
from importlib import import_module
from pathlib import Path

import workbench


def test_each_public_name_is_what_the_type_checker_is_told():
    tree = ast.parse(Path(workbench.__file__).read_text(encoding="utf-8"))
    (imports,) = (node.body for node in tree.body if isinstance(node, ast.If))
    told = {each.name: getattr(import_module(line.module), each.name) for line in imports for each in line.names}
    assert {name: getattr(workbench, name) for name in workbench.__all__ if name != "__version__"} == told
