"""Result tables to a workbook or CSV files, and flows to GeoJSON."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..._files import (
    Mark,
    add_table,
    csv_bytes,
    new_workbook,
    write_bytes,
    write_cell,
    write_error,
    write_files,
)
from ..._scenario import Finding, InputError, Track, coordinates, shape_points
from ..figures import Analysis, Cell, Heading, ResultTable, TrackTraffic


def write_workbook(tables: Sequence[ResultTable], path: Path) -> None:
    with new_workbook(path) as book:
        for table in tables:
            add_result_table(book, table)


def add_result_table(book: Any, table: ResultTable) -> None:
    """As a sheet. A blank row keeps its total out of Excel's sorting and filters."""
    note_style = book.add_format({"italic": True, "font_color": "#565D66"})
    formats = [_number_format(column) for column in table.columns]
    labels = [column.label for column in table.columns]
    sheet = add_table(book, table.title, labels, table.rows, formats)
    row = len(table.rows) + 2
    for place, cell in enumerate(table.total or ()):
        style = book.add_format({"bold": True, "top": 1, "num_format": formats[place]})
        write_cell(sheet, row, place, cell, style)
    for below, line in enumerate(table.note.splitlines(), row + (2 if table.total else 0)):
        write_cell(sheet, below, 0, line, note_style)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)


def csv_paths(tables: Sequence[ResultTable], folder: Path) -> list[Path]:
    """The prefix keeps them from ever replacing a scenario's own demand.csv or routes.csv."""
    return [folder / f"result_{table.key}.csv" for table in tables]


def write_csv_folder(tables: Sequence[ResultTable], folder: Path, decimal: Mark = ".") -> None:
    """Plain rows for other programs: no total and no note, and shares as percentages."""

    def plain(column: Heading, cell: Cell) -> Cell:
        return 100 * cell if column.unit == "%" and isinstance(cell, int | float) else cell

    files = {}
    for path, table in zip(csv_paths(tables, folder), tables, strict=True):
        rows = [list(map(plain, table.columns, row)) for row in table.rows]
        files[path] = csv_bytes([[column.label for column in table.columns], *rows], decimal)
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise write_error(folder, error) from error
    write_files(files)


def write_geojson(analysis: Analysis, path: Path, *, out_of_date: bool = False) -> None:
    """RFC 7946: a feature for each track; one with an end that has no place has no geometry."""
    traffic = analysis.traffic()
    carriers = {own.id: analysis.traffic(carrier=own.id) for own in analysis.carriers}
    products = {product: analysis.traffic(product=product) for product in analysis.product_tonnes}
    features = []
    for track in analysis.scenario.tracks:
        both = traffic.get(track.id, TrackTraffic())
        properties = {
            "track": track.id,
            "from": analysis.names.node(track.start),
            "to": analysis.names.node(track.end),
            "length_km": track.length_km,
            "tonnes": both.tonnes,
            "trains": round(both.trains),
            "capacity": track.capacity,
            "utilisation": analysis.utilisation.get(track.id),
        }
        for kind, parts in (("carrier", carriers), ("product", products)):
            for key, part in parts.items():
                properties[f"tonnes_{kind}_{key}"] = part.get(track.id, TrackTraffic()).tonnes
        geometry = _geometry(analysis, track)
        features.append({"type": "Feature", "geometry": geometry, "properties": properties})
    if not any(feature["geometry"] for feature in features):
        cause = "no track has a longitude and latitude at both ends, so there is nothing to map"
        remedy = "Give the nodes coordinates, or export the tables to a workbook."
        raise InputError([Finding(cause=cause, remedy=remedy)])
    settings = analysis.scenario.settings
    about = {
        "name": settings.name,
        "illustrative": settings.is_illustrative,
        "out_of_date": out_of_date,
    }
    collection = {"type": "FeatureCollection", **about, "features": features}
    write_bytes(path, json.dumps(collection, ensure_ascii=False).encode(errors="replace"))


def _geometry(analysis: Analysis, track: Track) -> dict[str, Any] | None:
    nodes = analysis.scenario.by_id("nodes")
    start, end = coordinates(nodes[track.start]), coordinates(nodes[track.end])
    if start is None or end is None:
        return None
    return {"type": "LineString", "coordinates": [start, *shape_points(track.shape), end]}


def _number_format(column: Heading) -> str:
    if not column.is_number:
        return "General"
    decimals = "." + "0" * column.decimals if column.decimals else ""
    return f"0{decimals}%" if column.unit == "%" else f"#,##0{decimals}"
