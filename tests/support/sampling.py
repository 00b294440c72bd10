"""A large suite runs whole on SQLite. The other databases get a share of it, or all with WINNOW_THOROUGH=1."""

import os

IS_THOROUGH = bool(os.environ.get("WINNOW_THOROUGH"))
_ONE_IN = {"sqlite": 1, "postgresql": 6, "duckdb": 6}


def share(db, cases):
    return list(cases)[:: 1 if IS_THOROUGH else _ONE_IN[db.partition(":")[0]]]
