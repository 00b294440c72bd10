"""Winnow's side of the comparison with Konclude: one process, from the files to each query's answers in SPARQL XML."""

import sys
from pathlib import Path

from workbench.project.project import Project

if __name__ == "__main__":
    db, ontology, classes, properties, *queries = sys.argv[1:]
    with Project.temporary(ontology, [classes, properties], db) as project:
        for query in map(Path, queries):
            project.export_result(project.query(query), query.with_suffix(".xml"))
