"""Which files the dialogs that open one show."""

from collections.abc import Iterable

from workbench.formats.owl import ONTOLOGY_SUFFIXES


def file_filter(name: str, suffixes: Iterable[str]) -> str:
    """Any of them may be gzipped, and the content decides, so there is a way to choose any file."""
    return f"{name} ({' '.join(f'*{suffix}' for suffix in sorted(suffixes))} *.gz);;All files (*)"


ONTOLOGIES = file_filter("Ontologies", ONTOLOGY_SUFFIXES)
