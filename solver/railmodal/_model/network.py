"""What the carriers can run where: the paper's index sets, as arrays."""

from typing import NamedTuple

import numpy as np

from .._scenario import LineFacts, Scenario, all_line_facts
from .program import Floats, Indexes, Mask, keys_of, named


class Leg(NamedTuple):
    """A line in one direction."""

    facts: LineFacts
    start: str
    end: str


class Network:
    """Leg ``n ^ 1`` is leg ``n`` the other way. A haul is a leg with a locomotive that fits it.

    Carriers, wagons and locomotives are counted in the order of their tables.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.fleet = {(entry.carrier, entry.vehicle): entry for entry in scenario.fleet}
        lines = [f for f in all_line_facts(scenario).values() if any(self._fit(f, "locomotives"))]
        self.legs = [
            Leg(facts, facts.line.nodes[first], facts.line.nodes[last])
            for facts in lines
            for first, last in ((0, -1), (-1, 0))
        ]
        self.leg_at = {(leg.facts.line.id, leg.start): n for n, leg in enumerate(self.legs)}
        self.yards = list(dict.fromkeys(leg.start for leg in self.legs))
        yard_at = {yard: n for n, yard in enumerate(self.yards)}
        carrier_at = {carrier.id: n for n, carrier in enumerate(scenario.carriers)}
        self.start: Indexes = np.array([yard_at[leg.start] for leg in self.legs], dtype=np.intp)
        self.end: Indexes = self.start[np.arange(len(self.legs)) ^ 1]
        self.owner: Indexes = _both_ways([carrier_at[f.line.carrier] for f in lines]).astype(
            np.intp
        )
        self.km = _both_ways([facts.km for facts in lines])
        self.hours = _both_ways([facts.hours for facts in lines])
        self.length_m = _both_ways([facts.max_train_length_m for facts in lines])
        self.fits = self._fitting(lines, "wagons")
        """By leg and wagon type."""

        self.haul_leg, self.haul_locomotive = np.nonzero(self._fitting(lines, "locomotives"))
        pull = np.array([vehicle.max_haul_t for vehicle in scenario.locomotives])
        per_km = np.array([vehicle.cost_per_km for vehicle in scenario.locomotives])
        heaviest = _both_ways([facts.max_train_weight_t for facts in lines])
        fees = _both_ways([facts.fees for facts in lines])
        self.haul_t: Floats = np.minimum(pull[self.haul_locomotive], heaviest[self.haul_leg])
        self.running_cost: Floats = (
            self.km[self.haul_leg] * per_km[self.haul_locomotive] + fees[self.haul_leg]
        )
        self.passage_haul, self.passage_way = self._passages(lines)
        """Each haul over each of its tracks. A way is 2 × the track's place, + 1 from its end."""

        self.wagon_m = np.array([wagon.length_m for wagon in scenario.wagons], dtype=float)
        self.tare_t = np.array([wagon.tare_t for wagon in scenario.wagons], dtype=float)
        loads = {(load.wagon, load.product): load.load_t for load in scenario.loads}
        self.load_t: Floats = np.array(
            [loads.get((v.id, p.id), 0.0) for p in scenario.products for v in scenario.wagons]
        ).reshape(len(scenario.products), len(scenario.wagons))
        """By product and wagon type; 0 where it cannot carry it."""

        self.carrier_keys = keys_of(carrier.id for carrier in scenario.carriers)
        self.wagon_keys = keys_of(wagon.id for wagon in scenario.wagons)
        self.yard_keys = keys_of(self.yards)
        # Not by id, which an automatic line does not keep from one scenario to the next.
        line_keys = keys_of((facts.line.carrier, facts.line.nodes) for facts in lines)
        self.leg_keys = named("leg", np.repeat(line_keys, 2), self.yard_keys[self.start])
        locomotive_keys = keys_of(vehicle.id for vehicle in scenario.locomotives)
        self.haul_keys = named(
            "haul", self.leg_keys[self.haul_leg], locomotive_keys[self.haul_locomotive]
        )

    def _passages(self, lines: list[LineFacts]) -> tuple[Indexes, Indexes]:
        place = {track.id: 2 * n for n, track in enumerate(self.scenario.tracks)}
        by_leg = []
        for facts in lines:
            steps = zip(facts.tracks, facts.line.nodes, strict=False)
            out = np.array([place[track.id] + (track.start != node) for track, node in steps])
            by_leg += [out, out ^ 1]
        ways = [by_leg[leg] for leg in self.haul_leg.tolist()]
        hauls = np.repeat(np.arange(len(ways)), [len(own) for own in ways])
        return hauls, np.concatenate([np.zeros(0, np.intp), *ways])

    def _fit(self, facts: LineFacts, table: str) -> list[bool]:
        carrier = facts.line.carrier
        return [(carrier, v.id) in self.fleet and facts.fits(v) for v in self.scenario.rows(table)]

    def _fitting(self, lines: list[LineFacts], table: str) -> Mask:
        shape = len(lines), len(self.scenario.rows(table))
        by_line = np.array([self._fit(facts, table) for facts in lines], dtype=bool).reshape(shape)
        return np.repeat(by_line, 2, axis=0)


def _both_ways(by_line: list[float]) -> Floats:
    return np.repeat(np.array(by_line, dtype=float), 2)
