"""What a blank cell comes to, so that the editor can show it."""

from collections.abc import Callable
from typing import Any

from .._scenario import Scenario, lorry_hours, road_km_of, road_price_of

_WORKED_OUT: dict[tuple[str, str], Callable[[Scenario, Any], float]] = {
    ("demand", "road_km"): road_km_of,
    ("demand", "road_price"): road_price_of,
    ("demand", "road_hours"): lambda s, row: lorry_hours(s, road_km_of(s, row)),
    ("access", "hours"): lambda s, row: lorry_hours(s, row.km),
    ("access", "price_per_t"): lambda s, row: (
        s.settings.access_per_t + s.settings.access_per_tkm * row.km
    ),
}


def worked_out(scenario: Scenario, table: str, column: str, index: int) -> float | None:
    """None for a cell that is filled in, or that nothing stands in for."""
    work_out, row = _WORKED_OUT.get((table, column)), scenario.rows(table)[index]
    if work_out is None or row.cell(column) != row.column(column).default:
        return None
    return work_out(scenario, row) or None
