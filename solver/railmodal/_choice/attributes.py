"""What shippers see from door to door: by road, and by a rail route with its lorries."""

from typing import NamedTuple

from .._scenario import (
    Demand,
    RouteFacts,
    Scenario,
    lorry_hours,
    lorry_legs,
    road_km_of,
    road_price_of,
)


class Journey(NamedTuple):
    """Per tonne, of a whole journey or of a part."""

    km: float
    hours: float
    price: float
    """What the shipper pays, policy settings included."""
    co2_kg: float
    stops: float = 0.0


class Journeys:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario, settings = scenario, scenario.settings
        self.road_co2, self.rail_co2 = settings.road_co2_kg_per_tkm, settings.rail_co2_kg_per_tkm
        carbon_per_kg = settings.carbon_price / 1000
        self.road_policy = settings.road_charge_per_tkm + carbon_per_kg * self.road_co2
        self.rail_policy = carbon_per_kg * self.rail_co2 - settings.rail_subsidy_per_tkm
        """What the policy settings add to the price of a tonne-km."""
        self._legs = lorry_legs(scenario) if scenario.zones else {}
        self._transfers: dict[str, dict[str, Journey]] = {}

    def by_road(self, row: Demand) -> Journey:
        km = road_km_of(self._scenario, row)
        hours = lorry_hours(self._scenario, km) if row.road_hours is None else row.road_hours
        price = road_price_of(self._scenario, row) + self.road_policy * km
        return Journey(km, hours, price, self.road_co2 * km)

    def transfers(self, place: str) -> dict[str, Journey]:
        """By each terminal that a zone or terminal reaches: the lorry leg, and the handling."""
        if place not in self._transfers:
            nodes = self._scenario.by_id("nodes")
            legs = [
                (leg.terminal, leg.km, leg.hours, leg.price) for leg in self._legs.get(place, ())
            ]
            self._transfers[place] = {
                terminal: Journey(
                    km,
                    hours + nodes[terminal].handling_h,
                    price + nodes[terminal].handling_per_t + self.road_policy * km,
                    self.road_co2 * km,
                )
                for terminal, km, hours, price in legs or [(place, 0.0, 0.0, 0.0)]
                if terminal in nodes
            }
        return self._transfers[place]

    def by_rail(self, row: Demand, facts: RouteFacts) -> tuple[Journey, float] | None:
        """With its lorry km. None where no lorry leg leads to one of the route's terminals."""
        first = self.transfers(row.origin).get(facts.start)
        last = self.transfers(row.destination).get(facts.end)
        if first is None or last is None:
            return None
        lorry_km = first.km + last.km
        whole = Journey(
            facts.km + lorry_km,
            facts.hours + first.hours + last.hours,
            facts.price + self.rail_policy * facts.km + first.price + last.price,
            self.rail_co2 * facts.km + first.co2_kg + last.co2_kg,
            len(facts.legs) - 1.0,
        )
        return whole, lorry_km
