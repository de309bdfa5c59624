"""A year's benefit: the variant less the base, both at the same demand."""

import math
from collections import defaultdict
from typing import NamedTuple

from .._analysis.figures import Analysis
from .._investment import Benefit
from .._result import Result
from .._scenario import InputError, Key, carbon_value_in
from .money import PriceWeights, comparison_faults, money_faults, price_weights

LORRY_LOAD_T = 15.0
"""Jourquin 2025 has 14 to 17."""


class _Market(NamedTuple):
    tonnes: float
    rail_t: float
    road_price: float
    rail_bill: float
    """What its shippers pay for rail, door to door."""


class Books:
    """The sums of one result that a benefit is the difference of."""

    def __init__(self, analysis: Analysis) -> None:
        result, scenario = analysis.result, analysis.scenario
        settings, carried = scenario.settings, analysis.route_tonnes
        self.weights = price_weights(scenario)
        self.markets: dict[Key, _Market] = {}
        self.surplus = self.rail_t = rail_tkm = lorry_tkm = 0.0
        for choice in analysis.choices:
            row = choice.demand
            if not row.tonnes:
                continue
            rail_t = term = bill = 0.0
            for offer in choice.offers:
                if tonnes := carried.get(offer.facts.route.id):
                    rail_t += tonnes
                    term += tonnes * offer.disutility
                    bill += tonnes * offer.price
                    rail_tkm += tonnes * offer.facts.km
                    lorry_tkm += tonnes * offer.lorry_km
            road_t = row.tonnes - rail_t
            term += road_t * choice.road_disutility
            term += sum(t * math.log(t / row.tonnes) for t in (rail_t, road_t) if t > 0)
            self.surplus -= term / self.weights[row.product].money
            self.rail_t += rail_t
            lorry_tkm += road_t * choice.road_km
            market = _Market(row.tonnes, rail_t, choice.road_price, bill)
            self.markets[row.origin, row.destination, row.product] = market
        self.co2_t = (
            rail_tkm * settings.rail_co2_kg_per_tkm + lorry_tkm * settings.road_co2_kg_per_tkm
        ) / 1000
        self.public = (
            lorry_tkm * settings.road_charge_per_tkm
            + self.co2_t * settings.carbon_price
            - rail_tkm * settings.rail_subsidy_per_tkm
        )
        self.external = (
            lorry_tkm * settings.road_external_per_tkm + rail_tkm * settings.rail_external_per_tkm
        )
        self.margin = sum(carrier.revenue - carrier.cost for carrier in result.carriers)
        self.markup = settings.cost_markup
        self.fee = {t.id: t.fee_per_km * t.length_km + t.fee_per_train for t in scenario.tracks}
        self.trains: dict[str, float] = defaultdict(float)
        """By track."""
        by_line: dict[str, float] = defaultdict(float)
        for train in result.trains:
            by_line[train.line] += train.count
        for line, trains in by_line.items():
            for track in analysis.lines[line].tracks:
                self.trains[track.id] += trains
        self.fees = sum(trains * self.fee[track] for track, trains in self.trains.items())


def benefit_between(base: Books, variant: Books, carbon_value: float) -> Benefit:
    rail_t, co2_t = variant.rail_t - base.rail_t, base.co2_t - variant.co2_t
    unseen = sum(
        _unseen_spending(before, variant.markets[key], base.weights[key[2]])
        for key, before in base.markets.items()
    )
    # A higher fee uses up nothing, so no overhead is reckoned on the rise: it is a pure transfer.
    rise = sum(
        trains * (variant.fee[track] - base.fee[track])
        for track, trains in variant.trains.items()
        if track in base.fee
    )
    return Benefit(
        shippers=variant.surplus - base.surplus - unseen,
        carriers=variant.margin - base.margin + variant.markup * rise,
        infrastructure=variant.fees - base.fees,
        public=variant.public - base.public,
        external=base.external - variant.external,
        climate=co2_t * carbon_value,
        rail_t=rail_t,
        lorry_trips=rail_t / LORRY_LOAD_T,
        co2_t=co2_t,
    )


def _unseen_spending(before: _Market, after: _Market, weights: PriceWeights) -> float:
    """The part of a change in prices that the disutilities do not show.

    With ``price_difference`` that is all tonnes × the rise in the road price. Where the modes
    weigh money differently, or not at all, each is taken at its mean tonnes.
    """
    rail_t = (before.rail_t + after.rail_t) / 2
    road_t, money = before.tonnes - rail_t, weights.money
    paying_road = rail_t * weights.difference / money + road_t * (1 - weights.road / money)
    unseen = paying_road * (after.road_price - before.road_price)
    if not weights.rail + weights.difference and before.rail_t and after.rail_t:
        unseen += rail_t * (after.rail_bill / after.rail_t - before.rail_bill / before.rail_t)
    return unseen


def yearly_benefit(base: Result, variant: Result, year: float | None = None) -> Benefit:
    """Carbon has its value of ``year``, by default the base year.

    Raises ``InputError`` if the two cannot be compared in money.
    """
    scenario = base.scenario
    faults = [
        *money_faults(scenario),
        *comparison_faults(scenario, variant.scenario, "the variant"),
    ]
    if faults:
        raise InputError(faults)
    carbon_value = carbon_value_in(scenario, year or scenario.settings.year or 0)
    return benefit_between(Books(Analysis(base)), Books(Analysis(variant)), carbon_value)
