"""Where in its file a fact stands, as one number."""

SHEET_SPAN = 2**21  # more rows than a sheet has; a workbook's position is `sheet * SHEET_SPAN + row`
WORKBOOK_UNIT = "row"
MAPPING_SPAN = 2**40  # a mapped fact's position is `line * MAPPING_SPAN + row`, with the line of its mapping assertion
MAPPING_UNIT = "mapping"


def position_text(unit: str, position: int) -> str:
    """Such as `line 14`, or `sheet 2, row 14`."""
    if unit == MAPPING_UNIT:  # a query's rows have no order, so their numbers only tell equal facts apart
        return f"line {position // MAPPING_SPAN}"
    sheet, row = divmod(position, SHEET_SPAN)
    return f"sheet {sheet + 1}, row {row}" if unit == WORKBOOK_UNIT else f"{unit} {position}"
