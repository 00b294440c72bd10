"""Truncated and mutated files in every syntax: axioms, or an error that names the file and the line."""

import gzip
import random
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from tests.formats.owl.samples import OBO, every_construct
from workbench.errors import InputError
from workbench.formats.owl import EXPORT_SYNTAXES, exported_bytes, read_ontology
from workbench.formats.rdf import read_facts
from workbench.progress import Progress

SUFFIXES = [*(each.suffix for each in EXPORT_SYNTAXES), ".obo"]
ODD = ["", " ", "\n", "\0", "\\", "é", "\u2028", "-1", "9" * 30, "_:b", "[]", *"()[]{}<>\"'&#!:,.?@^="]
ROUNDS = 300


@pytest.fixture
def texts(functional):
    """Whole files, each with a few of the constructs."""
    whole = functional(every_construct())

    def texts(suffix):
        if suffix == ".obo":
            return [OBO.read_text(encoding="utf-8")]
        parts = [replace(whole, axioms=whole.axioms[start::12], iri="urn:o") for start in range(12)]
        parts = [replace(part, axioms=part.axioms + whole.axioms[-5:-2]) for part in parts]
        return [exported_bytes(part, Path("o" + suffix), Progress()).decode() for part in parts]

    return texts


def mutated(text, rng):
    tokens = re.findall(r"http://[^\s\"'>]+|[\w:]+|\s+|.", text)
    for _ in range(rng.choice([1, 1, 2, 4])):
        index, other = rng.randrange(len(tokens)), rng.choice(tokens)
        alike = [token for token in tokens if token[:1] == tokens[index][:1]]
        tokens[index] = rng.choice(
            [rng.choice(ODD), other, tokens[index] + other, rng.choice(alike), rng.choice(alike)]
        )
    return "".join(tokens)


def mutated_lines(text, rng):
    lines = text.splitlines(keepends=True)
    lines[rng.randrange(len(lines))] = rng.choice(["", rng.choice(lines)])
    return "".join(lines)


def truncated(text, rng):
    return text[: rng.randrange(len(text))]


def outcome(path):
    try:
        ontology = read_ontology(path)
    except InputError as error:
        assert error.file == str(path)
        assert error.line or error.cause.startswith(("The file is", "The gzip file is")), error
        return "refused"
    try:
        exported_bytes(ontology, path.with_suffix(".ttl") if path.suffix in (".obo", ".gz") else path, Progress())
        list(read_facts(path, Progress()))
    except InputError as error:
        assert error.file
    return "read"


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_damage_gives_axioms_or_a_clear_error(texts, tmp_path, capfd, suffix):
    rng, outcomes = random.Random(suffix), Counter()
    samples, path = texts(suffix), tmp_path / f"damaged{suffix}"
    for _ in range(ROUNDS):
        damage = rng.choice([mutated, mutated, mutated_lines, truncated])
        path.write_bytes(damage(rng.choice(samples), rng).encode())
        outcomes[outcome(path)] += 1
    assert min(outcomes["read"], outcomes["refused"]) > ROUNDS / 20
    assert not capfd.readouterr().err


@pytest.mark.parametrize("suffix", [".owl", ".ofn", ".owx"])
def test_a_syntax_with_an_end_is_never_read_in_part(texts, tmp_path, suffix):
    rng = random.Random(suffix)
    for text in texts(suffix) * 5:
        (path := tmp_path / "cut").write_bytes(truncated(text.rstrip(), rng).encode())
        if path.stat().st_size > 10:
            assert outcome(path) == "refused"


def test_damaged_gzip_is_refused(tmp_path):
    rng, packed = random.Random(0), gzip.compress(OBO.read_bytes())
    for _ in range(60):
        place = rng.randrange(10, len(packed) - 1)
        rest = rng.choice([b"", bytes([packed[place] ^ 0x55]) + packed[place + 1 :]])
        (path := tmp_path / "o.gz").write_bytes(packed[:place] + rest)
        assert outcome(path) == "refused"
