"""A scenario as an Excel workbook to fill in or edit, with units, help and drop-downs."""

from pathlib import Path
from typing import Any

from .._scenario import TABLES, Column, Kind, Scenario, Settings, columns_of
from .cells import format_number
from .headers import CONTINUED, SETTINGS, TABLE_NAMES
from .limits import most_rows
from .reference import allowed, when_blank
from .sheet import column_letter
from .sources import GUIDE_SHEET
from .spreadsheet import HEADER_STYLE, LONGEST_TEXT, Written, new_workbook, write_cell
from .table_reader import SETTINGS_HELP
from .table_writer import table_cells

_INTRODUCTION = (
    "Fill in one sheet per table, then open this workbook in RailModal. Sheets may stay empty.",
    "Dark headers are required. Select a cell to see its help. Separate the items of a list by ;",
    "Units are tonnes, km, hours and one currency. Counts are per year. Further columns are kept.",
)
_REQUIRED_STYLE = {**HEADER_STYLE, "bg_color": "#1F3A5F", "font_color": "#FFFFFF"}


def write_workbook(scenario: Scenario, path: Path) -> None:
    """An empty scenario gives the template."""
    with new_workbook(path) as workbook:
        writer = _Writer(workbook, scenario)
        writer.add_settings()
        for table in TABLES:
            writer.add_table(table)
        guide = writer.add_guide()
        if not scenario.nodes:
            guide.activate()


class _Writer:
    def __init__(self, workbook: Any, scenario: Scenario) -> None:
        self._workbook, self._scenario = workbook, scenario
        # As Text, Excel leaves 007 and 1-2 as they are typed.
        self._text = workbook.add_format({"num_format": "@"})
        self._header = workbook.add_format(HEADER_STYLE)

    def add_settings(self) -> None:
        sheet, columns = self._workbook.add_worksheet(SETTINGS), columns_of(Settings)
        sheet.write_row(0, 0, ["key", "value", *SETTINGS_HELP], self._header)
        left = self._workbook.add_format({"align": "left"})
        for row, (key, value) in enumerate(table_cells(self._scenario, SETTINGS)[1:], 1):
            write_cell(sheet, row, 0, key)
            write_cell(sheet, row, 1, value, self._text if isinstance(value, str) else left)
        for row, column in enumerate(columns, 1):
            write_cell(sheet, row, 2, self._unit(column))
            write_cell(sheet, row, 3, column.help)
            sheet.data_validation(row, 1, row, 1, self._validation(column))
        for place, width in enumerate((24, 36, 10, 80)):
            sheet.set_column(place, place, width)
        sheet.freeze_panes(1, 0)

    def add_table(self, table: str) -> None:
        sheet, columns = self._workbook.add_worksheet(table), TABLES[table].columns
        header, *rows = table_cells(self._scenario, table)
        _continue_long_lists(columns, header, rows)
        for place, name in enumerate(header):
            column = columns[place] if place < len(columns) else None
            cells = [row[place] if column else _number_if_exact(row[place]) for row in rows]
            style = self._text if column and column.kind is not Kind.NUMBER else None
            unit = self._unit(column) if column else ""
            longest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
            width = max(len(f"{name} ({unit})") + 2, min(longest, 45) + 2, 12)
            sheet.set_column(place, place, width, style)
            write_cell(sheet, 0, place, name, self._header_style(column, unit))
            for row, cell in enumerate(cells, 1):
                if cell is not None and cell != "":
                    write_cell(sheet, row, place, cell, style)
            if column:
                sheet.data_validation(0, place, 0, place, self._help(column))
                sheet.data_validation(1, place, most_rows(table), place, self._validation(column))
        sheet.freeze_panes(1, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})

    def add_guide(self) -> Any:
        sheet = self._workbook.add_worksheet(GUIDE_SHEET)
        sheet.write_column(0, 0, _INTRODUCTION)
        headers = ["Table", "Column", "Unit", "Allowed", "If blank", "Meaning"]
        sheet.write_row(len(_INTRODUCTION) + 1, 0, headers, self._header)
        described = [(table, c) for table in TABLE_NAMES[1:] for c in TABLES[table].columns]
        for row, (table, column) in enumerate(described, len(_INTRODUCTION) + 2):
            cells = (table, column.name, self._unit(column), allowed(column), when_blank(column))
            for place, cell in enumerate((*cells, column.help)):
                write_cell(sheet, row, place, cell)
        for place, width in enumerate((13, 21, 13, 33, 10, 100)):
            sheet.set_column(place, place, width)
        sheet.freeze_panes(len(_INTRODUCTION) + 2, 0)
        return sheet

    def _unit(self, column: Column) -> str:
        return column.unit.format(currency=self._scenario.settings.currency[:10])

    def _header_style(self, column: Column | None, unit: str) -> Any:
        """The unit is part of the cell's format, so the header itself stays the column's name."""
        style = _REQUIRED_STYLE if column and column.required else HEADER_STYLE
        shown = "".join(letter for letter in unit if letter.isprintable() and letter != '"')
        return self._workbook.add_format({**style, "num_format": f'@" ({shown})"' if unit else "@"})

    def _help(self, column: Column) -> dict[str, Any]:
        unit = self._unit(column)
        title = f"{column.label} ({unit})" if unit else column.label
        return {"validate": "any", "input_title": title[:32], "input_message": column.help[:255]}

    def _validation(self, column: Column) -> dict[str, Any]:
        rule = self._help(column) | {"error_message": f"Allowed: {allowed(column)}."}
        if column.choices:
            return rule | {"validate": "list", "source": list(column.choices)}
        if column.kind is Kind.NUMBER:
            limits = {"criteria": "between", "minimum": column.minimum, "maximum": column.maximum}
            return rule | {"validate": "decimal", **limits}
        if column.kind is Kind.TEXT and len(column.refers_to) == 1:
            # Only a warning: the row that is referred to may be typed later.
            source = _id_range(column.refers_to[0])
            return rule | {"validate": "list", "source": source, "error_type": "warning"}
        return rule


def _id_range(table: str) -> str:
    ids = column_letter([column.name for column in TABLES[table].columns].index("id"))
    return f"=OFFSET({table}!${ids}$2,0,0,MAX(1,COUNTA({table}!${ids}:${ids})-1),1)"


def _continue_long_lists(
    columns: tuple[Column, ...], header: list[Written], rows: list[list[Written]]
) -> None:
    """A detailed track shape outgrows a cell, so it runs on in further columns."""
    for place, column in enumerate(columns):
        source = place
        while column.kind is Kind.LIST and any(map(_cut, (row[source] for row in rows))):
            header.append(column.name + CONTINUED)
            for row in rows:
                text, cut = str(row[source] or ""), _cut(row[source])
                row[source] = text[:cut] if cut else text
                row.append(text[cut + 1 :] if cut else None)
            source = len(header) - 1


def _cut(cell: Written) -> int:
    too_long = isinstance(cell, str) and len(cell) > LONGEST_TEXT
    return max(str(cell).rfind(";", 0, LONGEST_TEXT), 0) if too_long else 0


def _number_if_exact(cell: Written) -> Written:
    """An unknown column's 0.5 is a number to Excel, while its 007 and 1e5 stay text."""
    try:
        exact = isinstance(cell, str) and len(cell) < 16 and format_number(float(cell)) == cell
    except ValueError:
        return cell
    return float(str(cell)) if exact else cell
