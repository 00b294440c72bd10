"""Completeness degrees, and the gaps behind them."""

import json
import re
import tarfile

import pytest

from tests.support.shared import CORPUS, needs_shared
from workbench import CancelledError, InputError, Progress, Project, measure
from workbench.cli.main import main

STUDENTS = """EquivalentClasses(:Student some(:takesCourse :Course)) SubClassOf(:GradCourse :Course)
SubClassOf(:GradStudent some(:takesCourse :GradCourse))"""
STRATEGIES = ["auto", "filter", "split", "perfectref", "presto", "summary"]


def values(found, system):
    return [round(each.value, 2) for each in found.degrees[system]]


def test_the_degrees_on_the_papers_example(make_project):
    found = measure(base := make_project(STUDENTS).testbase())
    assert values(found, "No reasoning") == [0.5, 0.25, 0.33, 0.25, 0.5]
    assert values(found, "RDFS") == [1, 0.25, 0.33, 0.5, 0.5]
    assert values(found, "OWL 2 RL") == [1, 1, 0.33, 0.5, 0.5]
    assert values(found, "Winnow") == [1] * 5 and found.verdict("Winnow") == "Winnow passes every test."
    (gap,) = found.degrees["OWL 2 RL"][4].gaps
    assert (gap.abox.facts, gap.answer) == (("GradStudent(a)",), "a")
    assert gap.axioms == ("GradStudent SubClassOf takesCourse some GradCourse",)
    assert values(measure(base, "rdfs", separately=True), "RDFS") == values(found, "RDFS")


def test_values_names_and_merges_are_measured(make_project):
    axioms = """SubClassOf(:A ObjectHasValue(:r :o)) SubClassOf(:B ObjectAllValuesFrom(:r :C)) HasKey(:A () (:id))
    SubClassOf(some(:r :C) :D) SubDataPropertyOf(:ssn :id) DataPropertyRange(:id xsd:boolean)"""
    base = make_project(axioms).testbase()
    found, alone = measure(base, ["rdfs", "auto"]), measure(base, "rdfs", separately=True)
    assert found.degree("Winnow") == 1 and not any(each.unexpected for each in found.degrees["Winnow"])
    assert values(found, "RDFS") == values(alone, "RDFS")
    assert found.degrees["RDFS"][-1].gaps[0].axioms == ("A HasKey id",)


def test_a_measurement_can_be_cancelled(make_project):
    progress = Progress(lambda stage, *_: progress.cancel() if "OWL 2 RL" in stage else None)
    with pytest.raises(CancelledError):
        measure(make_project(STUDENTS).testbase(), progress=progress)
    with pytest.raises(InputError, match='no system "jena"'):
        measure(make_project(STUDENTS).testbase(), "jena")


def test_the_exported_files_agree_with_each_other(make_project, tmp_path, capsys):
    ontology, out = make_project(STUDENTS).ontology_file, tmp_path / "base"
    command = ["testbase", "--ontology", str(ontology), "--out", str(out)]
    assert main([*command, "--format", "json", "--system", "none"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert len(printed["queries"]) == 5 and printed["systems"]["No reasoning"]["queries"]["Q1"]["degree"] == 0.5
    assert json.loads((out / "base.json").read_text(encoding="utf-8"))["queries"] == printed["queries"]
    files = sorted(out.glob("Q4/*.ttl"))
    assert len(files) == 4
    for data in files:
        with Project.temporary(out / "ontology.ttl", data) as project:
            expected = json.loads(data.with_suffix(".srj").read_text(encoding="utf-8"))["results"]["bindings"]
            assert [str(x) for (x,) in project.query(out / "Q4/query.rq")] == [row["x"]["value"] for row in expected]
    assert main(command) == 2
    assert "not empty" in capsys.readouterr().err


@needs_shared
def test_lubm_in_dl_lite():
    with Project.temporary(CORPUS / "lubm/ql/univ-bench-dllitea.owl") as project:
        base = project.testbase()
    kinds = [(len(query.query.columns), query.is_existential) for query in base.queries]
    assert kinds == [(1, False)] * 17 + [(2, False)] * 5 + [(1, True)] * 15 and base.caveats == []
    found = measure(base, ["rdfs", "owlrl", *STRATEGIES])
    for system, degrees in found.degrees.items():
        failing = {each.query.name for each in degrees if each.value < 1}
        existential = {query.name for query in base.queries if query.is_existential}
        inverses = {"Q6", "Q7", "Q18", "Q19", "Q20", "Q21"}
        assert failing == {"RDFS": existential | inverses, "OWL 2 RL": existential}.get(system, set()), system
        assert not any(each.unexpected for each in degrees), system


@needs_shared
def test_the_455_aboxes_of_the_published_base(tmp_path):
    """Each file is named after the answer that it must give, in which each value is XX-XXX."""
    folder, namespace = CORPUS / "lubm/testing-base", "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"
    expected = {}
    with tarfile.open(folder / "univ-bench_TB-C_s.tar.gz") as archive:
        for number, member in enumerate(each for each in archive if each.isfile()):
            text = re.sub(r"<owl:imports [^>]*>", "", archive.extractfile(member).read().decode())
            text = re.sub(r"(?<=[;#])a_(?=\d+\")", f"n{number}_", text)
            (tmp_path / f"{number}.owl").write_text(text, encoding="utf-8")
            names = [
                f"n{number}_{name}" for name in re.findall(r"a_(\d+);", member.name.rpartition("/")[2].split("_D_")[0])
            ]
            row = tuple(namespace + name if f'{name}"' in text else "XX-XXX" for name in names)
            expected.setdefault(re.search(r"Query_\d+", member.name)[0], []).append(row)
    assert sum(map(len, expected.values())) == 455
    with Project.temporary(folder / "univ-bench.owl", tmp_path) as project:
        for name, rows in expected.items():
            result = project.query((folder / f"Queries/{name}.txt").read_text(encoding="utf-8").partition("//")[0])
            assert result.complete and {tuple(map(str, row)) for row in result}.issuperset(rows), name
