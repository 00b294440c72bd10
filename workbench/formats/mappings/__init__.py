"""Mapping files, in R2RML and in Ontop's .obda syntax, and mappings made from a schema."""

from workbench.formats.mappings.bootstrapping import bootstrap
from workbench.formats.mappings.joins import flattened
from workbench.formats.mappings.reader import parse_mapping, read_mapping
from workbench.formats.mappings.target_reader import parse_target
from workbench.formats.mappings.target_writer import target_text
from workbench.formats.mappings.writer import MappingSyntax, mapping_text, syntax_of

__all__ = [
    "MappingSyntax",
    "bootstrap",
    "flattened",
    "mapping_text",
    "parse_mapping",
    "parse_target",
    "read_mapping",
    "syntax_of",
    "target_text",
]
