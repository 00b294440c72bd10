"""Mapping files in Ontop's syntax, with the prefix `:` of the other texts."""

from tests.support.texts import NS

MODES = ["virtual", "materialised"]  # a sampled test takes the first to the other databases


def obda_text(*assertions):
    """Each is a target and a source. The first starts on line 5, and each takes four lines."""
    blocks = "\n".join(
        f"mappingId m{number}\ntarget {target} .\nsource {source}\n"
        for number, (target, source) in enumerate(assertions, 1)
    )
    return f"[PrefixDeclaration]\n: {NS}\n\n[MappingDeclaration] @collection [[\n{blocks}]]\n"
