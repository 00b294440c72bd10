import gc
import os
import sys
from collections import defaultdict
from contextlib import ExitStack
from importlib.util import find_spec
from itertools import count
from tempfile import mkdtemp

import pytest
from hypothesis import HealthCheck, settings

from tests.support.postgres import plain_user_database
from tests.support.sampling import share
from tests.support.texts import ontology_text, turtle_text

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Tests make millions of objects that die young, and the usual thresholds have the collector visit all the others.
gc.set_threshold(50_000, 20, 20)

# DuckDB's driver would search the whole path for it, twice for each parameter of each statement.
if not find_spec("pandas"):
    sys.modules["pandas"] = None


@pytest.fixture(scope="session")
def configs(tmp_path_factory):
    return tmp_path_factory.mktemp("configs")


@pytest.fixture(autouse=True)
def own_config(configs, monkeypatch):
    """No test reads or writes the user's own settings."""
    monkeypatch.setenv("WINNOW_CONFIG_DIR", mkdtemp(dir=configs))  # mktemp would list all the earlier folders


@pytest.fixture(scope="session")
def postgres_url():
    with plain_user_database() as url:
        yield url


@pytest.fixture(scope="session", params=["sqlite", "duckdb", "postgresql"])
def db(request):
    return request.getfixturevalue("postgres_url") if request.param == "postgresql" else request.param


@pytest.fixture
def make_project(tmp_path):
    """A temporary project from axioms in functional syntax and facts in Turtle, both with the prefix `:`."""
    from workbench import Project

    numbers = count()

    def make(axioms="", facts="", db="sqlite"):
        ontology, data = (tmp_path / f"case{next(numbers)}.{suffix}" for suffix in ("ofn", "ttl"))
        ontology.write_text(ontology_text(axioms), encoding="utf-8")
        data.write_text(turtle_text(facts), encoding="utf-8")
        return stack.enter_context(Project.temporary(ontology, [data] if facts else [], db))

    with ExitStack() as stack:
        yield make


def pytest_collection_finish():
    gc.collect()
    gc.freeze()  # what was loaded stays, and need not be visited after each window


def pytest_collection_modifyitems(items):
    """Of a test that is marked `sampled`, each database gets its share of the cases."""
    cases = defaultdict(list)
    for item in items:
        if item.get_closest_marker("sampled"):
            cases[item.function, item.callspec.params["db"]].append(item)
    left_out = {item for (_, db), own in cases.items() for item in set(own).difference(share(db, own))}
    items[:] = [item for item in items if item not in left_out]
