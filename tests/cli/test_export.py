from tests.support.importing import ANIMALS, CAT, CATS_ARE_ANIMALS, PREFIXES, module, write


def test_export_converts_an_ontology_and_writes_facts(winnow, tmp_path):
    write(tmp_path / "b.ttl", module("urn:base", ["urn:gone"], CATS_ARE_ANIMALS))
    write(tmp_path / "top.ttl", module("urn:top", ["urn:base"], CAT))
    write(tmp_path / "data.ttl", PREFIXES + ":kit a :Cat .")
    source = ("--ontology", "top.ttl")
    assert "does not hold its axioms" in winnow("export", *source, "out/top.ofn").err
    assert "Wrote 3 axioms" in winnow("export", *source, "out/all.owl", "--merge-imports").err
    assert winnow("query", "--ontology", "out/all.owl", ANIMALS, "--count").out == "1\n"

    said = winnow("export", *source, "--data", "data.ttl", "out/facts.nt", "--what", "inferred").err
    assert "may be incomplete:\n  The import <urn:gone>" in said and "Wrote 4 facts" in said
    assert (tmp_path / "out/facts.nt").read_text().count("zoo#Animal>") == 2
    for own in ("top.ttl", "b.ttl"):
        for what in ("ontology", "told"):
            assert "own files" in winnow("export", *source, own, "--what", what, status=2).err

    winnow("new", "p", *source)
    assert "Wrote 1 fact" in winnow("export", "-p", "p", "told.ttl", "--what", "told").err
    winnow("edit", "-p", "p", "--add", "Cat DisjointWith Animal")
    assert "inconsistent" in winnow("export", "-p", "p", "no.ttl", "--what", "inferred", status=1).err
