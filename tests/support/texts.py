"""Short ways to write ontologies and data, and to read answers."""

import re

NS = "http://ex.org/"
STRATEGIES = ("filter", "split", "auto")
ALL_STRATEGIES = (*STRATEGIES, "perfectref", "presto")


def ontology_text(axioms):
    """`some(r)`, `some(r C)` and `inv(r)` are short for their functional syntax."""
    axioms = re.sub(r"\binv\(", "ObjectInverseOf(", axioms)
    axioms = re.sub(r"\bsome\((:\w+|ObjectInverseOf\(:\w+\))\)", r"some(\1 owl:Thing)", axioms)
    axioms = re.sub(r"\bsome\(", "ObjectSomeValuesFrom(", axioms)
    return f"Prefix(:=<{NS}>)\nOntology(<{NS}>\n{axioms}\n)\n"


def turtle_text(facts):
    return (
        f"@prefix : <{NS}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n"
        f"{facts}\n"
    )


def short(term):
    return None if term is None else re.split("[#/]", term)[-1] if isinstance(term, str) else str(term)


def answers(project, query, strategies=STRATEGIES, **options):
    """The answers by local name, once every strategy has given the same ones, each once."""
    found = []
    for strategy in strategies:
        rows = [tuple(map(short, row)) for row in project.query(query, strategy, **options)]
        assert len(rows) == len(set(rows)), strategy
        found.append(set(rows))
    assert all(each == found[0] for each in found), dict(zip(strategies, found, strict=True))
    return found[0]


def singles(project, query, strategies=STRATEGIES):
    return {value for (value,) in answers(project, query, strategies)}
