"""The baselines must do the work that they stand for."""

from sqlalchemy import text

from workbench import Progress
from workbench.bench.measure import generated
from workbench.bench.targets import joins, loading
from workbench.store.databases import locate


def test_the_baselines_give_what_winnow_gives_over_named_individuals(tmp_path):
    with generated(1, "sqlite") as project, project.reading() as reading:
        for name in project.saved_queries():
            sql = joins.bare_join(reading, project.question(name, ground=False).parse(reading))
            assert sum(map(len, reading.fetch(sql))) == len(set(project.query(name, ground=True))), name
        database = locate("sqlite").open(lambda: tmp_path, "")
        with database.writing(Progress()) as connection:
            loading.bare_load(connection, [source.file for source in project.sources()], reading.model.tbox)
            for name, table, column, query in (
                ("Person", "concept", "c", "q(?x) <- Person(?x)"),
                ("member", "edge", "p", "q(?x, ?y) <- member(?x, ?y)"),
            ):
                named = "s > 0" if table == "concept" else "s > 0 AND o > 0"
                rows = f"SELECT count(*) FROM {table}, term WHERE {column} = id AND text LIKE '%#{name}' AND {named}"
                assert connection.scalar(text(rows)) == project.query(query).count() > 0
        database.close()
