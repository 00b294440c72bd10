"""`winnow check`."""

import json
from argparse import Namespace
from dataclasses import asdict

from workbench.answering.report import Report
from workbench.cli.main import DONE, INCONSISTENT
from workbench.cli.source import open_source
from workbench.cli.terminal import printable, reader_has_left, working


def check(arguments: Namespace) -> int:
    with open_source(arguments) as project, working() as progress:
        report = project.check(progress=progress)
    try:
        if arguments.format == "json":
            print(json.dumps(_as_json(report), indent=2, ensure_ascii=False))
        else:
            print(printable(str(report)))
    except OSError as error:
        if not reader_has_left(error):  # a script may still ask for the status
            raise
    return DONE if report.consistent else INCONSISTENT


def _as_json(report: Report) -> dict[str, object]:
    conflicts = [
        {
            "facts": [
                {
                    "text": fact.text,
                    "predicate": fact.predicate,
                    "terms": [*map(str, fact.terms)],
                    "origin": fact.origin,
                }
                for fact in conflict.facts
            ],
            "axioms": conflict.axioms,
            "assumption": conflict.assumption,
        }
        for conflict in report.conflicts
    ]
    return {
        "consistent": report.consistent,
        "fully_checked": report.fully_checked,
        "conflicts": conflicts,
        "more_conflicts": report.more_conflicts,
        "unsatisfiable_classes": report.unsatisfiable_classes,
        "loops": report.loops,
        "axioms": report.axioms,
        "ignored_axioms": [asdict(ignored) for ignored in report.ignored_axioms],
        "caveats": report.caveats,
        "warnings": report.warnings,
        "size": asdict(report.size),
    }
