"""The NPD benchmark: 1,177 mappings over 70 tables, with no rows."""

import pytest

from tests.support.sampling import IS_THOROUGH
from tests.support.shared import CORPUS, needs_shared
from tests.support.sources import SourceDatabase
from workbench import Project

NPD = CORPUS / "npd"


@needs_shared
@pytest.mark.parametrize("mapping", ["npd-v2-ql.obda", "npd-v2-ql.r2rml.gz"][: None if IS_THOROUGH else 1])
def test_each_query_unfolds_to_sql_that_postgresql_runs(mapping, postgres_url, tmp_path):
    script = "".join((NPD / f"schema/npd-{part}.psql").read_text(encoding="utf-8") for part in ("schema", "fkeys"))
    database, queries = SourceDatabase(postgres_url, tmp_path, script), sorted((NPD / "queries").iterdir())
    assert len(queries) == 31
    options = {"mapping": NPD / "mappings" / mapping, "source_db": database.url}
    with Project.temporary(NPD / "npd-v2-ql.owl.gz", **options) as project:
        for query in queries:
            result = project.query(query)
            assert "unfolded" in result.reason, query.name
            assert "FROM" in result.sql, query.name
            database.run(result.sql)  # as it is shown, too
