"""CSV, TSV and XLSX files as streams of facts: bytes -> sheets -> rows -> layout -> facts."""

from workbench.formats.tables.columns import Column
from workbench.formats.tables.facts import BadRow, Findings, TableRead, read_facts
from workbench.formats.tables.headers import same_heading
from workbench.formats.tables.options import (
    COLUMN_KINDS,
    DATE_ORDERS,
    DECIMAL_MARKS,
    DETECT,
    LAYOUTS,
    ColumnMapping,
    TableOptions,
    stated,
)
from workbench.formats.tables.preview import Preview, PreviewRow, preview, previews
from workbench.formats.tables.rows import OR_SKIP
from workbench.formats.tables.sheets import sheet_names
from workbench.formats.tables.spelling import AmbiguityError
from workbench.formats.tables.wording import column_meaning, mapping_lines
from workbench.formats.tables.xlsx import is_workbook

# `read_facts` goes by content and reads a .txt file too, but a folder's README.txt must not pass for a table.
TABLE_SUFFIXES = frozenset({".csv", ".tsv", ".tab", ".xlsx", ".xlsm"})
OTHER_WORKBOOK_SUFFIXES = frozenset({".xls", ".xlsb", ".ods"})  # `read_facts` refuses these, and says what to do

__all__ = [
    "COLUMN_KINDS",
    "DATE_ORDERS",
    "DECIMAL_MARKS",
    "DETECT",
    "LAYOUTS",
    "OR_SKIP",
    "OTHER_WORKBOOK_SUFFIXES",
    "TABLE_SUFFIXES",
    "AmbiguityError",
    "BadRow",
    "Column",
    "ColumnMapping",
    "Findings",
    "Preview",
    "PreviewRow",
    "TableOptions",
    "TableRead",
    "column_meaning",
    "is_workbook",
    "mapping_lines",
    "preview",
    "previews",
    "read_facts",
    "same_heading",
    "sheet_names",
    "stated",
]
