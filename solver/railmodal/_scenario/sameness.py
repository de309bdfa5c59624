"""Whether two scenarios have the same answer."""

from .columns import columns_of
from .lorries import lorry_legs, road_km_of
from .rows import Demand, Record, Route
from .scenario import Scenario
from .tables import TABLES


def same_input(one: Scenario, other: Scenario) -> bool:
    """Whether a result of one holds for the other.

    Names and the terms of appraisal may differ, and positions that give no lorry distance.
    """
    tables = (name for name, table in TABLES.items() if not table.cosmetic)
    return (
        _same_record(one.settings, other.settings)
        and all(_same_rows(one.rows(table), other.rows(table)) for table in tables)
        and _same_distances(one, other)
    )


def _same_distances(one: Scenario, other: Scenario) -> bool:
    if one.nodes == other.nodes and one.zones == other.zones:
        return True
    blank = (row for row in one.demand if row.road_km is None)
    return lorry_legs(one) == lorry_legs(other) and all(
        road_km_of(one, row) == road_km_of(other, row) for row in blank
    )


def _same_rows(one: tuple[Record, ...], other: tuple[Record, ...]) -> bool:
    return one is other or (len(one) == len(other) and all(map(_same_record, one, other)))


def _same_record(one: Record, other: Record) -> bool:
    if one is other or one == other:
        return True
    # Unknown columns of demand and routes can be attributes of the choice model.
    if isinstance(one, Demand | Route) and one.extra != other.extra:
        return False
    return all(
        column.cosmetic or getattr(one, column.attribute) == getattr(other, column.attribute)
        for column in columns_of(type(one))
    )
