"""A first recipe for a sheet, which the planner sees and corrects before anything is imported."""

import re
from collections.abc import Sequence

from ..._scenario import DETOUR, Column, Kind, Scenario
from ..cells import cell_text, fold
from ..headers import (
    SETTINGS,
    TABLE_NAMES,
    expected_names,
    match_headers,
    table_columns,
    table_named,
)
from ..sheet import Sheet, find_header
from .recipe import (
    Constant,
    FromColumn,
    MadeUpId,
    Recipe,
    Source,
    StraightLine,
    can_add,
    is_distance,
)
from .source_rows import MATRIX_CELL, MATRIX_HEADING, label_columns, source_block

ROAD_DETOUR = 1.3
"""A road journey is taken to be this much longer than the straight line."""

_START = "from origin orig source start von fra origen origine"
_END = "to destination dest target end nach til ziel destino"
_WORDS = {
    "id": "id code nr no number",
    "name": "name label nom nombre navn",
    "lon": "lon lng long longitude",
    "lat": "lat latitude",
    "from": _START,
    "to": _END,
    "origin": _START,
    "destination": _END,
    "length_km": "length distance dist km länge longueur",
    "speed_kmh": "speed vmax",
    "gauges": "gauge gauges",
    "capacity": "capacity",
    "product": "product commodity goods cargo nst",
    "tonnes": "tonnes tons tonnage amount volume quantity flow menge kt",
    "road_km": "distance km",
    "carrier": "carrier operator",
}
_FACTORS = {
    "km": {"m": 0.001, "metres": 0.001, "meters": 0.001, "mi": 1.609344, "miles": 1.609344},
    "km/h": {"mph": 1.609344},
    "t/year": {"kt": 1e3, "1000": 1e3, "thousand": 1e3, "kg": 0.001, "million": 1e6},
}


def guess_sheet(sheets: Sequence[Sheet], table: str | None) -> int:
    """The place of the sheet that looks most like the table, or like any table."""
    tables = [table] if table else TABLE_NAMES[1:]
    named = [place for place, sheet in enumerate(sheets) if table_named(sheet.name) in tables]
    fits = [max(_fits(sheet, tables).values()) for sheet in sheets]
    return named[0] if named else fits.index(max(fits))


def guess_table(sheet: Sheet, scenario: Scenario) -> str:
    if named := table_named(sheet.name):
        return named
    if _is_matrix(sheet, find_header(sheet.rows), scenario):
        return "demand"
    fits = _fits(sheet, TABLE_NAMES[1:])
    return max(fits, key=fits.__getitem__)


def guess_recipe(
    sheet: Sheet,
    scenario: Scenario,
    table: str,
    header_row: int | None = None,
    matrix: bool | None = None,
) -> Recipe:
    columns = table_columns(table)
    if header_row is None:
        header_row = find_header(sheet.rows, expected_names(columns))
    if matrix is None:
        matrix = table == "demand" and _is_matrix(sheet, header_row, scenario)
    headers = source_block(sheet, table, header_row, matrix).headers
    exact = match_headers(columns, headers).values()
    native = all(column in exact for column in columns if column.required)
    sources = _guess_columns(columns, headers[:-2] if matrix else headers, loosely=not native)
    if matrix and headers:
        sources.setdefault("origin", FromColumn(headers[-3]))
        sources |= {"destination": FromColumn(MATRIX_HEADING), "tonnes": FromColumn(MATRIX_CELL)}
    empty = table != SETTINGS and not scenario.rows(table)
    for column in columns:
        needed = column.required or column.name == "road_km"
        if needed and (fallback := _fallback(scenario, table, column, empty, matrix)):
            sources.setdefault(column.name, fallback)
    return Recipe(
        table=table,
        header_row=header_row,
        matrix=matrix,
        sources=sources,
        mode="replace" if empty else "update",
        adding=frozenset(
            c.name for c in columns if can_add(c) and not scenario.rows(c.refers_to[0])
        ),
        keep_other_columns=native,
    )


def usual_detour(table: str) -> float:
    return ROAD_DETOUR if table == "demand" else DETOUR


def _fits(sheet: Sheet, tables: Sequence[str]) -> dict[str, float]:
    headers, fits = sheet.headers(find_header(sheet.rows)), {}
    for table in tables:
        found = _guess_columns(table_columns(table), headers)
        lacking = [c for c in table_columns(table) if c.required and c.name not in found]
        if table == "zones":
            continue  # Any list of places fits, and is more often one of nodes.
        fits[table] = len(found) - len(lacking) / 2
    return fits


def _fallback(
    scenario: Scenario, table: str, column: Column, empty: bool, matrix: bool
) -> Source | None:
    if is_distance(table, column):
        placed = any(node.lon is not None for node in scenario.nodes)
        return StraightLine(usual_detour(table)) if placed else None
    if column.name == "id" and table in ("tracks", "routes"):
        return MadeUpId()
    if column.name == "kind" and empty:
        return Constant("terminal")
    if column.name == "product" and matrix:
        return Constant(scenario.products[0].id if len(scenario.products) == 1 else "")
    return None


def _guess_columns(
    columns: Sequence[Column], headers: Sequence[str], *, loosely: bool = True
) -> dict[str, Source]:
    found = {c.name: FromColumn(headers[i]) for i, c in match_headers(columns, headers).items()}
    for column in columns if loosely else ():
        taken = {source.header for source in found.values()}
        for word in () if column.name in found else _WORDS.get(column.name, "").split():
            if header := next((h for h in headers if h not in taken and word in _words(h)), None):
                found[column.name] = FromColumn(header, _factor(column, header))
                break
    return {**found}


def _words(header: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).casefold())


def _factor(column: Column, header: str) -> float:
    factors = _FACTORS.get(column.unit, {}) if column.kind is Kind.NUMBER else {}
    return next((factors[word] for word in _words(header) if word in factors), 1.0)


def _is_matrix(sheet: Sheet, header_row: int, scenario: Scenario) -> bool:
    """Most of its headings name nodes, or the same places as its rows."""
    block = source_block(Sheet("", sheet.rows[: header_row + 500]), "demand", header_row, False)
    if len(block.headers) < 3:
        return False
    labels = label_columns(block)
    places = {fold(cell_text(cell)) for cell in block.cells(labels - 1)}
    places |= {fold(text) for node in scenario.nodes for text in (node.id, node.name)}
    headings = block.headers[labels:]
    return 2 * sum(fold(heading) in places for heading in headings) > len(headings)
