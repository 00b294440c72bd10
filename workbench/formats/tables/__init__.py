"""CSV and TSV files as streams of facts: bytes -> text -> rows -> layout -> facts."""

from workbench.formats.tables.facts import read_facts
from workbench.formats.tables.options import LAYOUTS, TableOptions
from workbench.formats.tables.preview import Preview, PreviewRow, preview

# `read_facts` goes by content and reads a .txt file too, but a folder's README.txt must not pass for a table.
TABLE_SUFFIXES = frozenset({".csv", ".tsv", ".tab"})
WORKBOOK_SUFFIXES = frozenset({".xlsx", ".xlsm", ".xls", ".ods"})  # `read_facts` refuses these, and says what to do

__all__ = [
    "LAYOUTS",
    "TABLE_SUFFIXES",
    "WORKBOOK_SUFFIXES",
    "Preview",
    "PreviewRow",
    "TableOptions",
    "preview",
    "read_facts",
]
