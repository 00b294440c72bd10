"""Where in its file a fact stands, as one number."""

SHEET_SPAN = 2**21  # more rows than a sheet has; a workbook's position is `sheet * SHEET_SPAN + row`
WORKBOOK_UNIT = "row"


def position_text(unit: str, position: int) -> str:
    """Such as `line 14`, or `sheet 2, row 14`."""
    sheet, row = divmod(position, SHEET_SPAN)
    return f"sheet {sheet + 1}, row {row}" if unit == WORKBOOK_UNIT else f"{unit} {position}"
