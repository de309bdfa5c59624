"""What other people's headers and values usually mean."""

import re
from collections.abc import Collection, Sequence

from .._scenario import searchable
from .cells import Cell, CellError, cell_number, cell_text
from .sheet import Sheet, find_header

_START = "from origin orig org source start von quelle fra origen origine load anode"
_END = "to destination dest dst target end nach til ziel destino unload bnode"
WORDS = {
    name: words.split()
    for name, words in {
        "id": "id code nr no number node",
        "name": "name label nom nombre navn town city station place",
        "kind": "kind type typ category role",
        "lon": "lon lng long longitude x easting east rechtswert",
        "lat": "lat latitude y northing north hochwert",
        "from": _START,
        "to": _END,
        "origin": _START,
        "destination": _END,
        "zone": "zone region",
        "terminal": "terminal node station",
        "km": "km distance length",
        "length_km": "length distance dist km lange longueur miles",
        "speed_kmh": "speed vmax",
        "gauges": "gauge gauges",
        "capacity": "capacity",
        "product": "product commodity goods cargo nst grp",
        "observed_rail_t": "observed",
        "tonnes": "tonnes tons tonnage amount volume quantity qty flow menge kt mt teu",
        "road_km": "distance km",
        "carrier": "carrier operator",
    }.items()
}
RAIL_WORDS = {"rail", "railway", "train", "bahn", "schiene", "fer", "ferrocarril", "observed"}
ROAD_WORDS = {"road", "truck", "lorry", "car", "hgv", "lkw", "strasse", "route", "carretera"}
UNLIKE = {
    "length_km": {"from", "to", "start", "end", "von", "bis", "train", "siding", "road"},
    "road_km": RAIL_WORDS,
    "from": {"km"},
    "to": {"km"},
}
"""Words that make a header another column's: 'km_from' is no length, nor is 'train length'."""
_TOTALS = {"total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt", "insgesamt"}
_TOTALS |= {"totale", "totaal", "totalt", "razem", "ogolem", "celkem", "suma", "σ"}
_BESIDE_TOTAL = {"grand", "sub", "row", "column", "in", "out", "inbound", "outbound", "goods"}
_BESIDE_TOTAL |= {"origin", "origins", "destination", "destinations", "products", "general"}
KINDS = {
    "junction": "junction jct switch crossing border waypoint abzweig bifurcation",
    "yard": "yard shunting marshalling triage depot rangierbahnhof rbf",
    "terminal": "terminal station port intermodal siding hub bahnhof gare estacion",
}
_KNOWN = {word for words in WORDS.values() for word in words if len(word) > 1}


def header_words(header: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+|%", searchable(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header)))


def is_number(cell: Cell) -> bool:
    try:
        cell_number(cell, ".")
    except CellError:
        return False
    return True


def is_total(cell: Cell, *also: str) -> bool:
    """'Grand total' and 'Total out' are, but a place such as 'Total refinery' is not."""
    words = set(header_words(cell_text(cell)[:40])) - _BESIDE_TOTAL
    return bool(words) and words <= {*_TOTALS, *also}


def is_year(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(19[5-9]|20\d)\d", cell_text(cell)))


def likely_header(sheet: Sheet, expected: Collection[str] = ()) -> int:
    """Notes beside a table make its rows fuller than its header, so the row above is tried too."""
    row = find_header(sheet.rows, expected)
    if row and lacks_header(sheet, row) and sum(map(bool, sheet.rows[row - 1])) > 1:
        return row if lacks_header(sheet, row - 1) else row - 1
    return row


def lacks_header(sheet: Sheet, row: int) -> bool:
    """Whether the row that would be the header is data. Read as a header, it would be lost."""
    below = [cells for _, cells in Sheet("", sheet.rows[: row + 300]).body(row)]
    if not below:
        return any(
            is_number(cell) and not is_year(cell) for own in sheet.rows[row:][:1] for cell in own
        )
    texts = {cell_text(cell) for cells in below for cell in cells}
    known = data = False
    for at, first in enumerate(map(cell_text, sheet.rows[row])):
        figures = _are_figures([cells[at] for cells in below if at < len(cells)])
        if first and figures and not is_number(first):
            return False
        data |= bool(first) and (first in texts or (is_number(first) and not is_year(first)))
        known |= is_year(first) or not _KNOWN.isdisjoint(header_words(first))
    return data or not known


def _are_figures(cells: Sequence[Cell]) -> bool:
    filled = [cell for cell in cells if cell_text(cell)]
    return 2 * sum(map(is_number, filled)) > len(filled)
