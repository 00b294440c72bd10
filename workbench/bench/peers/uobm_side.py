"""Winnow's side of UOBM: one process, from the files to each query's answers in SPARQL XML, and its figures in JSON."""

import json
import sys
from pathlib import Path
from time import perf_counter

from workbench.bench.peers.uobm_queries import QUERIES
from workbench.project.project import Project

if __name__ == "__main__":
    db, output, ontology, *data = sys.argv[1:]
    start, figures = perf_counter(), {}
    with Project.temporary(ontology, db=db) as project:
        project.unique_names = False
        project.import_files(data)
        loading = perf_counter() - start
        for name, query in QUERIES.items():
            result = project.query(query, "summary", ground=True)
            project.export_result(result, Path(output, f"{name}.xml"))
            run = result.summary
            sizes = (run.candidates, run.individuals, run.assertions, run.rounds) if run else None
            figures[name] = (result.seconds, len(result.new), result.caveats, sizes)
    Path(output, "figures.json").write_text(json.dumps([loading, figures]), encoding="utf-8")
