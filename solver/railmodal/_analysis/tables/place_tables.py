"""The result tables about places: terminals, their catchments, and the flows between regions."""

from ..._result import Limit
from ..._wording import listed
from ..figures import Analysis, Heading, ResultTable, Row, share_of, total_row


def terminals_table(analysis: Analysis) -> ResultTable:
    names = analysis.names
    columns = (
        Heading("Terminal"),
        *(Heading(title, "t/year", 0) for title in ("Loaded", "Unloaded", "Together", "Limit")),
        Heading("Used", "%", 0),
        Heading("Catchment"),
    )
    rows: list[Row] = []
    for terminal, own in analysis.terminals.items():
        use = analysis.uses.get(Limit("throughput", terminal))
        limit = (use.size, use.share) if use and use.applies else (None, None)
        zones = listed(map(names.node, sorted(own.catchment, key=lambda z: -own.catchment[z])))
        rows.append((names.node(terminal), own.loaded_t, own.unloaded_t, own.tonnes, *limit, zones))
    note = "Each tonne is loaded once and unloaded once. Idle terminals are left out."
    total = total_row(columns, rows, {"Limit": None})
    return ResultTable("terminals", "Terminals", columns, rows, total, note)


def catchments_table(analysis: Analysis) -> ResultTable:
    names = analysis.names
    columns = (
        *(Heading("Terminal"), Heading("Zone"), Heading("By lorry", "t/year", 0)),
        Heading("Of the terminal's tonnes", "%", 0),
    )
    rows: list[Row] = [
        (names.node(terminal), names.node(zone), tonnes, tonnes / own.tonnes)
        for terminal, own in analysis.terminals.items()
        for zone, tonnes in sorted(own.catchment.items(), key=lambda item: -item[1])
    ]
    note = "What lorries bring to the terminal and take from it."
    return ResultTable("catchments", "Catchments", columns, rows, note=note)


def pairs_table(analysis: Analysis) -> ResultTable:
    columns = (
        *(Heading("Between"), Heading("And"), Heading("Road", "t/year", 0)),
        *(Heading("Rail", "t/year", 0), Heading("Rail share", "%", 1)),
    )
    rows: list[Row] = [
        (*map(analysis.names.node, ends), road_t, rail_t, share_of(rail_t, road_t + rail_t))
        for ends, (road_t, rail_t) in analysis.pairs.items()
    ]
    total = total_row(columns, rows, {"Rail share": analysis.indicators.share_t})
    note = "Both directions and all products together, the most by road first."
    return ResultTable("pairs", "Road and rail between places", columns, rows, total, note)
