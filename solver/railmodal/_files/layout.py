"""Finds the table in a sheet: its header and rows, without titles, units, comments and totals."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import takewhile

from .._scenario import Column, Finding, Kind
from .cells import Cell, CellError, cell_number, cell_text, decimal_mark
from .headers import CONTINUED, expected_names, match_headers
from .numbers import is_unit
from .positions import is_wkt, point_text, wkt_line, wkt_position, wkt_system
from .sheet import NO_HEADER, Sheet, column_letter, find_header
from .units import conversion, is_unit_text
from .words import is_number, is_total

Row = tuple[int, list[Cell]]
"""A row's number in the file, and a cell for each header."""

_SILENCE = "Delete it from the file to silence this."


@dataclass
class Block:
    headers: list[str]
    rows: list[Row]
    separator: str = ""
    header_row: int = 0
    """Its index in the sheet."""
    findings: list[Finding] = field(default_factory=list)
    title: str = ""
    """The text above the header."""
    system: str = ""
    """The EPSG code that its geometries state."""

    def cells(self, index: int) -> list[Cell]:
        return [cells[index] for _, cells in self.rows]


def lay_out(
    sheet: Sheet, table: str, columns: Sequence[Column], header_row: int | None = None
) -> Block:
    if header_row is None:
        header_row = find_header(sheet.rows, expected_names(columns))
    headers = sheet.headers(header_row)
    headed = header_row != NO_HEADER
    given = sheet.rows[header_row] if headers and headed else headers
    body = [row for row in sheet.body(header_row) if not _is_comment(row[1], given)]
    rows = [(number, [*cells, *[""] * (len(headers) - len(cells))]) for number, cells in body]
    block = Block(headers, rows, sheet.separator, header_row, title=title_above(sheet, header_row))
    if sheet.separator:
        block.findings += _overlong_rows(table, given, body, sheet.separator)
    if headed:
        block.findings += _rows_above(table, sheet, header_row)
        _follow_repeated_headers(block, table)
        _take_units_above(block, sheet.rows[header_row - 1] if header_row else (), columns)
    _tidy_columns(block, given if headed else [""] * len(headers))
    matched = match_headers(columns, block.headers, converting=True)
    if block.rows and block.headers and headed and _holds_units(block, matched):
        _take_units(block, table, matched)
    if block.rows and block.headers and _holds_totals(block, matched):
        cause = "this row holds totals, so it was left out"
        block.findings.append(_warning(table, block.rows.pop()[0], cause, _SILENCE))
    _read_geometry(block, table, columns)
    return block


def title_above(sheet: Sheet, header_row: int) -> str:
    above = sheet.rows[max(header_row - 5, 0) : max(header_row, 0)]
    return " ".join(filter(None, (cell_text(cell)[:200] for row in above for cell in row)))[:1000]


def text_below(sheet: Sheet) -> str:
    """The remarks, each alone in its row, with which the sheet ends."""
    filled = ([*filter(None, map(cell_text, row))] for row in reversed(sheet.rows[-50:]))
    lone = takewhile(lambda texts: len(texts) < 2, filled)
    return " ".join(text[:200] for texts in lone for text in texts if " " in text)


def _take_units_above(block: Block, above: Sequence[Cell], columns: Sequence[Column]) -> None:
    """A unit that stands over a header counts as part of it."""
    units = {index: cell_text(cell).strip("[]()") for index, cell in enumerate(above) if index}
    stated = {index: unit for index, unit in units.items() if is_unit_text(unit)}
    for index, column in match_headers(columns, block.headers).items() if stated else ():
        found = conversion(f"({stated.get(index, '')})", column)
        if found and found.fits:
            block.headers[index] += f" ({stated[index]})"


def _follow_repeated_headers(block: Block, table: str) -> None:
    """Tables that were pasted one below another may have their columns in different orders."""
    names = [header.casefold() for header in block.headers]
    known, order, rows = set(names), list[int](), []
    for number, cells in block.rows:
        first = str(cells[0])[:80].strip().casefold()
        texts = [cell_text(cell).casefold() for cell in cells] if first in known else []
        if len(texts) > 1 and set(texts) == known:
            order = [texts.index(name) for name in names]
            cause = "this row repeats the header, and the rows below it were read under it"
            block.findings.append(_warning(table, number, cause, _SILENCE))
        else:
            rows.append((number, [cells[index] for index in order] if order else cells))
    block.rows = rows


def _take_units(block: Block, table: str, matched: dict[int, Column]) -> None:
    """A unit under a header counts as part of it."""
    number, cells = block.rows.pop(0)
    for index, unit in enumerate(cell_text(cell).strip("[]()") for cell in cells):
        column = matched.get(index)
        own = column and (is_unit(unit, column.unit) or column.name.endswith(f"_{unit}"))
        if is_unit_text(unit) and not own:
            block.headers[index] += f" ({unit})"
    cause = "this row holds units, so it was left out"
    block.findings.append(_warning(table, number, cause, _SILENCE))


def _read_geometry(block: Block, table: str, columns: Sequence[Column]) -> None:
    """Well-known text fills the positions or the shapes that the table leaves blank."""
    wanted = [column for column in columns if column.name in ("lon", "lat", "shape")]
    places = range(len(block.headers)) if wanted else ()
    at = next((i for i in places if any(is_wkt(row[i]) for _, row in block.rows[:200])), None)
    if at is None:
        return
    header, texts = block.headers[at], list(map(cell_text, block.cells(at)))
    present = {column: index for index, column in match_headers(wanted, block.headers).items()}
    for column in (column for column in wanted if column not in present):
        present[column] = len(block.headers)
        block.headers.append(column.name)
        for _, cells in block.rows:
            cells.append("")
    targets = [present[column] for column in wanted]
    for (number, cells), text in zip(block.rows, texts, strict=True):
        if not text or (at in targets and not is_wkt(text)):
            continue
        if any(cell_text(cells[index]) for index in targets if index != at):
            continue
        block.system = block.system or wkt_system(text)
        try:
            values: Sequence[Cell] = (
                wkt_position(text)
                if len(targets) > 1
                else [";".join(map(point_text, wkt_line(text)))]
            )
        except CellError as error:
            block.findings.append(
                replace(_warning(table, number, error.cause, error.remedy), column=header)
            )
            continue
        cells[at] = ""
        for index, value in zip(targets, values, strict=True):
            cells[index] = value
    if at not in targets and not any(block.cells(at)):
        del block.headers[at]
        for _, cells in block.rows:
            del cells[at]


def _is_comment(row: Sequence[Cell], header: Sequence[Cell]) -> bool:
    return len(row) == 1 < len(header) and str(row[0]).startswith("# ")


def _overlong_rows(
    table: str, header: Sequence[Cell], body: list[tuple[int, Sequence[Cell]]], separator: str
) -> Iterator[Finding]:
    """A separator inside an unquoted cell shifts the cells after it into the wrong columns."""
    shown = "a tab" if separator == "\t" else f"'{separator}'"
    remedy = f"Put quotation marks round a cell that holds {shown}, or add the missing header."
    named = max((place + 1 for place, cell in enumerate(header) if cell_text(cell)), default=0)
    usual = max(len(header), min((len(cells) for _, cells in body), default=0))
    suspects = []
    for number, cells in body:
        if len(cells) <= named:
            continue
        if any(map(cell_text, cells[len(header) :])):
            cause = f"the row has {len(cells)} cells, but the header has {len(header)}"
            column = column_letter(len(cells) - 1)
            yield Finding(table=table, row=number, column=column, cause=cause, remedy=remedy)
        elif len(cells) > usual or any(map(cell_text, cells[named:])):
            suspects.append(number)
    if suspects:
        more = f" (and {len(suspects) - 1:,} more)" if len(suspects) > 1 else ""
        cause = f"this row{more} runs past the last header, so its cells may have shifted"
        yield _warning(table, suspects[0], cause, remedy)


def _rows_above(table: str, sheet: Sheet, header_row: int) -> Iterator[Finding]:
    """A title is skipped quietly, but a header sorted into the middle must not lose rows."""
    width = sum(map(bool, map(cell_text, sheet.rows[header_row]))) if sheet.rows[header_row:] else 0
    for index, row in enumerate(sheet.rows[:header_row]):
        filled = sum(map(bool, map(cell_text, row)))
        touches = index == header_row - 1
        if filled > max(2, width / 2) or (touches and filled >= width):
            cause = f"rows above the header (row {header_row + 1}) were not read"
            yield _warning(table, index + 1, cause, "If they are data, move the header above them.")
            return


def _tidy_columns(block: Block, given: Sequence[Cell]) -> None:
    """Joins continued lists, and drops columns with neither a header nor a cell."""
    kept = []
    for index, header in enumerate(block.headers):
        stem, continued, _ = header.partition(CONTINUED)
        if continued and stem in block.headers:
            first = block.headers.index(stem)
            for _, cells in block.rows:
                if cells[index]:
                    cells[first] = f"{cell_text(cells[first])};{cell_text(cells[index])}"
        elif index >= len(given) and block.separator:
            continue  # Its rows are refused as too long.
        elif any(map(cell_text, [*given[index : index + 1], *block.cells(index)])):
            kept.append(index)
    if len(kept) < len(block.headers):
        block.headers = [block.headers[index] for index in kept]
        block.rows = [(number, [cells[index] for index in kept]) for number, cells in block.rows]


def _holds_units(block: Block, matched: dict[int, Column]) -> bool:
    def names_unit(index: int, cell: Cell) -> bool:
        text, column = cell_text(cell).strip("[]()-– ").casefold(), matched.get(index)
        if column is None:
            return is_unit_text(text) or not any(map(str.isdigit, text))
        if column.kind is not Kind.NUMBER:
            return text in ("", "unit", "units", "text")
        return is_unit(text, column.unit) or is_unit_text(text) or column.name.endswith(f"_{text}")

    cells = block.rows[0][1]
    # Under foreign headers, a unit counts if it stands above a number.
    below = block.rows[1][1] if block.rows[1:] else ()
    pairs = zip(map(cell_text, cells), below, strict=False)
    foreign = any(is_unit_text(text) and is_number(cell) for text, cell in pairs)
    says_something = foreign or any(cell_text(cells[index]) for index in matched)
    return says_something and all(names_unit(*pair) for pair in enumerate(cells))


def _holds_totals(block: Block, matched: dict[int, Column]) -> bool:
    """A carrier may be called Total, so the word alone is not enough."""
    last = block.rows[-1][1]
    label, *others = [index for index, cell in enumerate(last) if cell_text(cell)] or [0]
    if not is_total(last[label]):
        return False
    if any(column.required and not cell_text(last[index]) for index, column in matched.items()):
        return True
    return bool(others) and len(block.rows) > 1 and all(_is_sum(block.cells(i)) for i in others)


def _is_sum(cells: list[Cell]) -> bool:
    mark = decimal_mark(cells) or "."
    with suppress(CellError):
        *parts, total = (cell_number(cell, mark) for cell in cells if cell_text(cell))
        return bool(parts) and math.isclose(sum(parts), total, rel_tol=1e-3)
    return False


def _warning(table: str, row: int, cause: str, remedy: str) -> Finding:
    return Finding(severity="warning", table=table, row=row, cause=cause, remedy=remedy)
