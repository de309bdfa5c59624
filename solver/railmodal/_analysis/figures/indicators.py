"""The totals of a result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..._choice import Choice
from ..._result import Result
from .carriers import CarrierFigures
from .table import share_of


@dataclass(frozen=True, kw_only=True)
class Indicators:
    """For a year."""

    rail_t: float
    road_t: float
    rail_tkm: float
    road_tkm: float
    """By lorry, to and from terminals too."""
    access_tkm: float
    """That part of it which goes to and from terminals."""
    rail_spending: float
    """What those who use rail pay from door to door."""
    road_spending: float | None
    """None where some tonnes by road have no price."""
    co2_t: float
    all_road_co2_t: float
    trains: float
    """Those that are formed, empty ones too."""
    train_km: float
    unlimited_rail_t: float
    """What shippers would send if nothing limited their best route."""
    observed_share: float | None
    modelled_share_where_observed: float | None
    """Both over the demand rows that have an observation."""

    @property
    def total_t(self) -> float:
        return self.rail_t + self.road_t

    @property
    def share_t(self) -> float:
        return share_of(self.rail_t, self.total_t) or 0.0

    @property
    def share_tkm(self) -> float:
        return share_of(self.rail_tkm, self.rail_tkm + self.road_tkm) or 0.0

    @property
    def share_spending(self) -> float | None:
        if self.road_spending is None:
            return None
        return share_of(self.rail_spending, self.rail_spending + self.road_spending)

    @property
    def unlimited_share(self) -> float:
        return share_of(self.unlimited_rail_t, self.total_t) or 0.0

    @property
    def co2_saved_t(self) -> float:
        return self.all_road_co2_t - self.co2_t

    @property
    def co2_saved_share(self) -> float:
        return share_of(self.co2_saved_t, self.all_road_co2_t) or 0.0


def indicators(
    result: Result,
    carriers: Sequence[CarrierFigures],
    choices: Sequence[Choice],
    route_tonnes: Mapping[str, float],
) -> Indicators:
    settings = result.scenario.settings
    chosen = list(zip(choices, result.demand, strict=True))
    rows = [(choice.demand, split) for choice, split in chosen]
    offers = [(o, route_tonnes[o.facts.route.id]) for choice in choices for o in choice.offers]
    rail_tkm = sum(carrier.tonne_km for carrier in carriers)
    access_tkm = sum(tonnes * offer.lorry_km for offer, tonnes in offers)
    road_tkm = access_tkm + sum(split.road_t * choice.road_km for choice, split in chosen)
    all_road_tkm = sum(choice.demand.tonnes * choice.road_km for choice in choices)
    priced = all(row.road_price > 0 for row, split in rows if split.road_t > 0)
    observed = [(row, split) for row, split in rows if row.observed_rail_t is not None]
    observed_t = sum(row.tonnes for row, _ in observed)
    co2_kg = rail_tkm * settings.rail_co2_kg_per_tkm + road_tkm * settings.road_co2_kg_per_tkm
    return Indicators(
        rail_t=result.rail_t,
        road_t=sum(split.road_t for _, split in rows),
        rail_tkm=rail_tkm,
        road_tkm=road_tkm,
        access_tkm=access_tkm,
        rail_spending=sum(tonnes * offer.price for offer, tonnes in offers),
        road_spending=sum(s.road_t * choice.road_price for choice, s in chosen) if priced else None,
        co2_t=co2_kg / 1000,
        all_road_co2_t=all_road_tkm * settings.road_co2_kg_per_tkm / 1000,
        trains=sum(carrier.trains for carrier in carriers),
        train_km=sum(carrier.train_km for carrier in carriers),
        unlimited_rail_t=sum(choice.unconstrained_rail_t for choice in choices),
        observed_share=share_of(sum(row.observed_rail_t or 0 for row, _ in observed), observed_t),
        modelled_share_where_observed=share_of(sum(s.rail_t for _, s in observed), observed_t),
    )
