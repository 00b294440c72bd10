import os
from contextlib import closing
from importlib.util import find_spec

import pytest

from tests.support.shared import needs_program
from tests.support.spark import Relay, running


@pytest.fixture(scope="session")
def cluster(request, tmp_path_factory):
    needs_program("java")
    if not os.environ.get("CI"):
        if not find_spec("pyspark"):
            pytest.skip("Spark is not installed: pip install '.[spark-cluster]'")
        if hasattr(request.config, "workerinput") and not request.config.option.loadgroup:
            pytest.skip("each process would start a cluster: pass --numprocesses 0, or --dist loadgroup")
    with running(tmp_path_factory.mktemp("spark")) as started:
        yield started


@pytest.fixture
def relay(cluster):
    with closing(Relay(cluster.url)) as made:
        yield made
