"""XLSX workbooks as streams of rows: zip -> XML -> cells."""

from workbench.formats.tables.xlsx.workbook import Workbook, Worksheet, is_workbook, open_workbook

__all__ = ["Workbook", "Worksheet", "is_workbook", "open_workbook"]
