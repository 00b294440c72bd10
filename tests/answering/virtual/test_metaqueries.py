from tests.support.sources import SourceDatabase
from tests.support.texts import answers

TABLE = "CREATE TABLE t (s TEXT, o TEXT); INSERT INTO t VALUES ('C', 'A'), ('B', 'C')"


def test_cases_and_stated_inequality_are_found_in_mapped_tables(mapped, tmp_path):
    targets = [":{s} :R :{o}", ":F a :B ; a :C", ":E a :A", ":{s} <http://www.w3.org/2002/07/owl#differentFrom> :A"]
    database = SourceDatabase("sqlite", tmp_path, TABLE)
    project = mapped(database, "DisjointClasses(:A :C)", [(target, "SELECT s, o FROM t") for target in targets])
    assert answers(project, "q() <- A ⊑ ¬x, B(y), R(x, z), z(y)", ["auto"]) == {()}
    project.unique_names = False
    assert answers(project, "q(?x) <- R(?x, ?y), ?x != ?y", ["auto"]) == {("C",)}
