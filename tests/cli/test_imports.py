from tests.support.importing import ANIMALS, CAT, CATS_ARE_ANIMALS, module, serving, write


def test_imports_are_listed_located_fetched_edited_and_removed(winnow, tmp_path, monkeypatch):
    with serving(monkeypatch) as site:
        pets = f"{site.url}/pets"
        write(tmp_path / "top.ttl", module("urn:top", ["urn:base"], CAT))
        base = write(tmp_path / "lib/b.ttl", module("urn:base", [pets], CATS_ARE_ANIMALS))
        assert "Missing. No catalog" in winnow("imports", "--ontology", "top.ttl").out
        assert "winnow imports -p p" in winnow("new", "p", "--ontology", "top.ttl").err
        assert "<urn:base> is not loaded" in winnow("query", "-p", "p", ANIMALS).err

        listed = winnow("imports", "-p", "p", "--locate", "urn:base", base)
        assert listed.out.startswith("top.ttl imports <urn:base>\n    ../lib/b.ttl (by catalog)\n")
        assert "--fetch" in listed.err and not site.asked
        assert "404" in winnow("imports", "-p", "p", "--fetch", status=3).err
        site.pages["/pets"] = module(pets, body=":rex a :Animal .")
        assert "imports/pets.ttl (by catalog)" in winnow("imports", "-p", "p", "--fetch", pets).out
    assert winnow("query", "-p", "p", ANIMALS, "--count") == ("2\n", "")

    assert winnow("edit", "-p", "p", "--in", "lib/b.ttl", "--add", "kit Type Cat").out == "Saved b.ttl.\n"
    assert "kit Type Cat" in winnow("edit", "-p", "p", "--in", "b.ttl").out
    assert "kit" not in winnow("edit", "-p", "p", "--in", "top.ttl").out
    assert "imports nothing" in winnow("imports", "-p", "p", "--remove", "urn:base").err
    winnow("imports", "-p", "p", "--add", "lib/b.ttl")
    assert winnow("query", "-p", "p", ANIMALS, "--count") == ("3\n", "")
    assert "Only a project" in winnow("imports", "--ontology", "top.ttl", "--fetch", status=2).err
