"""Each column in words, from its declaration: for the workbook's guide and the manual."""

from .._scenario import LARGEST_NUMBER, Column, Kind
from .cells import format_cell, format_number


def allowed(column: Column) -> str:
    if column.choices:
        return ", ".join(column.choices)
    ids = " or ".join(column.refers_to)
    if column.kind is Kind.LIST:
        return f"ids from {ids}, separated by ;" if ids else "a list, separated by ;"
    if column.kind is Kind.TEXT:
        return f"an id from {ids}" if ids else "text"
    low, high = column.minimum or 0, column.maximum or LARGEST_NUMBER
    if high < LARGEST_NUMBER:
        return f"{format_number(low)} to {format_number(high)}"
    return "above 0" if column.positive else "any number" if low < 0 else "0 or more"


def when_blank(column: Column) -> str:
    return "required" if column.required else format_cell(column, column.default)
