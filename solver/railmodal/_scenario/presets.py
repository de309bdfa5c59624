"""Ready-made variants, as changes to a base."""

from .changes import Changes, MergeCarriers, RaiseColumn, ScaleColumn, SetCell, SetSetting
from .scenario import Scenario


def close_track(track_id: str) -> Changes:
    return set_track_capacity(track_id, 0.0)


def set_track_capacity(track_id: str, trains: float) -> Changes:
    return (SetCell("tracks", (track_id,), "capacity", trains),)


def scale_speeds(factor: float) -> Changes:
    return (ScaleColumn("tracks", "speed_kmh", factor),)


def scale_track_fees(scenario: Scenario, factor: float) -> Changes:
    tolls = any(track.fee_per_train for track in scenario.tracks)
    columns = ("fee_per_km", "fee_per_train") if tolls else ("fee_per_km",)
    return tuple(ScaleColumn("tracks", column, factor) for column in columns)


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
