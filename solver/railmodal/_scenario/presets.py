"""Ready-made variants, as changes to a base."""

from .._result import Limit, Relief
from .changes import Change, Changes, MergeCarriers, RaiseColumn, ScaleColumn, SetCell, SetSetting
from .difference import rows_by_key
from .scenario import Scenario
from .tables import Key

LIMIT_CELLS = {
    "track": ("tracks", "capacity"),
    "slots": ("lines", "slots"),
    "yard": ("nodes", "capacity"),
    "wagons": ("fleet", "available"),
    "locomotives": ("fleet", "available"),
}
"""The table and column that hold each kind of limit."""


def close_track(track_id: str) -> Changes:
    return (SetCell("tracks", (track_id,), "capacity", 0.0),)


def longer_trains(length_m: float = 740.0) -> Changes:
    return (RaiseColumn("tracks", "max_train_length_m", length_m),)


def free_slots() -> Changes:
    return (SetSetting("slots", "free"),)


def monopoly() -> Changes:
    """With no rival left, no slots need sharing out."""
    return (MergeCarriers("M", "Monopoly"), *free_slots())


def scale_demand(scenario: Scenario, factor: float) -> Changes:
    """Observed tonnes scale along, so that the observed shares stay what they were."""
    observed = any(row.observed_rail_t for row in scenario.demand)
    columns = ("observed_rail_t", "tonnes") if observed else ("tonnes",)
    return tuple(ScaleColumn("demand", column, factor) for column in columns)


def scale_road_prices(factor: float) -> Changes:
    return (ScaleColumn("demand", "road_price", factor),)


def robustness(level: float) -> Changes:
    return (SetSetting("robustness_rail", level), SetSetting("robustness_road", level))


def limit_cell(limit: Limit) -> tuple[str, Key, str]:
    """The table, row and column that hold a limit other than ``profit``."""
    table, column = LIMIT_CELLS[limit.kind]
    return table, (limit.carrier, limit.id) if table == "fleet" else (limit.id,), column


def raise_limits(scenario: Scenario, relief: Relief) -> Changes:
    """The changes to ``scenario`` that try out a relief.

    No cell says that one carrier must break even, so that limit is lifted for all of them.
    """
    changes: list[Change] = []
    for limit, raised_to in zip(relief.limits, relief.raised_to, strict=True):
        if limit.kind == "profit":
            changes.append(SetSetting("profitability", False))
            continue
        table, key, column = limit_cell(limit)
        if key in rows_by_key(scenario, table):
            changes.append(SetCell(table, key, column, float(raised_to)))
    return tuple(dict.fromkeys(changes))
