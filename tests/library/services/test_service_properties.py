"""What holds for automatic services on any network, tried on seeded random ones."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra, floyd_warshall

import cases
import railmodal
from railmodal._choice.logit import choices
from railmodal._scenario.rows import Access, Node, Track
from railmodal._services.designer import Designer, served_by
from random_networks import random_scenario
from random_regions import random_region, with_every_service

SEEDS = st.integers(0, 10_000)
FEW = settings(max_examples=6)
# The search for ways round full limits is not exhaustive: see docs/model.md.
SHORTFALL = 0.005


def gain(scenario):
    result = railmodal.preview(scenario)
    return result.all_road - result.objective


def free_tonnes(scenario):
    return [choice.unconstrained_rail_t for choice in choices(Designer(scenario).served)]


@pytest.fixture(params=["all chains weighed", "searched"])
def either_method(request, monkeypatch):
    if request.param == "searched":
        monkeypatch.setattr("railmodal._services.operator._MOST_MENU_STOPS", 0)


@cache
def regions():
    return [(s, with_every_service(s)) for s in map(random_region, range(30))]


@cache
def gain_of_every_service(seed):
    return gain(regions()[seed][1])


def test_with_no_limit_each_row_gets_the_best_of_all_routes(either_method):
    for scenario, every in regions():
        assert free_tonnes(scenario) == pytest.approx(free_tonnes(every))


@pytest.mark.parametrize("seed", [92, 183])
def test_a_way_is_found_that_spares_wagons_a_full_track_back_from_a_break_of_gauge(seed):
    scenario = random_region(seed)
    assert gain(scenario) == pytest.approx(gain(with_every_service(scenario)), rel=2e-4)


def test_with_limits_the_services_found_gain_nearly_what_all_of_them_would(either_method):
    seeds = [seed for seed in range(8, 16) if regions()[seed][1].routes]
    shares = sorted(gain(regions()[seed][0]) / gain_of_every_service(seed) for seed in seeds)
    assert 1 - SHORTFALL < shares[0] <= shares[-1] < 1.0001
    assert shares[len(shares) // 4] > 0.9999


@FEW
@given(SEEDS)
def test_automatic_is_never_worse_than_listed(seed):
    listed = random_scenario(seed).with_settings(idle_share=0.0)
    assert gain(listed.with_settings(services="automatic")) >= gain(listed) * (1 - 1e-4) - 1e-6


@FEW
@given(SEEDS)
def test_a_new_track_or_terminal_never_worsens_the_optimum(seed):
    # A shorter way also shortens the longest detour, so none is set.
    scenario = random_region(seed).with_settings(max_detour=100.0)
    track = Track(id="NB", start="N", end="B", length_km=120.0, capacity=20.0)
    terminal = replace(
        scenario,
        nodes=(*scenario.nodes, Node(id="N", kind="terminal")),
        tracks=(*scenario.tracks, track),
        access=(*scenario.access, Access(zone="north", terminal="N", km=30.0)),
    )
    link = terminal.with_rows("tracks", [*terminal.tracks, replace(track, id="NC", end="C")])
    for before, after in pairwise(map(gain, (scenario, terminal, link))):
        assert after >= before * (1 - 0.002)


@FEW
@given(SEEDS)
def test_a_closure_off_every_used_way_changes_nothing(seed):
    scenario = random_region(seed)
    result = railmodal.preview(scenario)
    served = served_by(result)
    ways = [line.nodes for line in served.lines]
    used = {served.track_between(*ends).id for way in ways for ends in pairwise(way)}
    unused = [track for track in scenario.tracks if track.id not in used]
    assume(unused)
    tracks = [replace(t, capacity=0.0) if t is unused[0] else t for t in scenario.tracks]
    closed = scenario.with_rows("tracks", tracks)
    assert gain(closed) == pytest.approx(result.all_road - result.objective, rel=0.002)


def test_services_do_not_depend_on_what_was_laid_out_before():
    scenario = cases.scenario("pyrenees")
    first = Designer(scenario).served
    Designer(scenario.with_settings(road_charge_per_tkm=0.05))
    Designer(scenario.with_rows("tracks", [replace(t, fee_per_km=9.0) for t in scenario.tracks]))
    assert Designer(replace(scenario)).served == first


def test_every_row_of_germany_gets_its_best_route():
    scenario = cases.scenario("etis-germany-zones").with_settings(limits=False)
    expected = best_logit_tonnes(scenario)
    assert free_tonnes(scenario) == pytest.approx(expected, rel=1e-6)
    assert [row.rail_t for row in railmodal.preview(scenario).demand] == pytest.approx(
        expected, rel=1e-4
    )


def best_logit_tonnes(scenario):
    """From the tables alone, for one carrier and gauge, and shippers who weigh only the price."""
    terminals = [node for node in scenario.nodes if node.kind == "terminal"]
    (carrier,), by_product = scenario.carriers, {}
    for product in scenario.products:
        by_product[product.id] = least_cost_between(scenario, terminals, product.id)
    near = {zone.id: nearest(zone, terminals) for zone in scenario.zones}
    constant = {c.products[0]: c.value for c in scenario.coefficients if c.products}
    (weight,) = [c.value for c in scenario.coefficients if not c.products]
    tonnes = []
    for row in scenario.demand:
        cost, km = by_product[row.product]
        prices = [
            carrier.tariff_per_t
            + carrier.tariff_cost_factor * cost[one, other]
            + terminals[one].handling_per_t
            + terminals[other].handling_per_t
            + 2 * 3
            + 0.08 * (first + last)
            for first, one in near[row.origin]
            for last, other in near[row.destination]
            if one != other and first + last <= km[one, other] and first + last < row.road_km
        ]
        advantage = -constant[row.product] - weight * (min(prices, default=np.inf) - row.road_price)
        tonnes.append(row.tonnes * np.exp(advantage) / (1 + np.exp(advantage)))
    return tonnes


def nearest(zone, terminals):
    lon, lat = np.radians([[place.lon, place.lat] for place in (zone, *terminals)]).T
    cosine = np.sin(lat[0]) * np.sin(lat) + np.cos(lat[0]) * np.cos(lat) * np.cos(lon - lon[0])
    km = 1.25 * 6371 * np.arccos(cosine[1:].clip(max=1))
    return [(km[place], place) for place in km.argsort()[:3] if km[place] <= 150]


def least_cost_between(scenario, terminals, product):
    """Per tonne, and that chain's km: the cheapest first line, then any, then the last."""
    wagons = {wagon.id: wagon for wagon in scenario.wagons if "standard" in wagon.gauges}
    (load,) = [x for x in scenario.loads if x.product == product and x.wagon in wagons]
    wagon, engine = wagons[load.wagon], scenario.locomotives[0]
    place = {node.id: index for index, node in enumerate(scenario.nodes)}
    stops, size = [place[node.id] for node in terminals], len(terminals)
    forming, breaking = np.array([(n.formation_cost, n.breakup_cost) for n in terminals]).T
    # The km ride along in the cost's last digits: with and without them, the difference shows them.
    costs = []
    for per_km_extra in (0.0, 1e-9):
        lines = []
        for length in sorted({track.max_train_length_m for track in scenario.tracks}):
            count = min(length // wagon.length_m, engine.max_haul_t // (wagon.tare_t + load.load_t))
            train_t = count * load.load_t
            tracks = [t for t in scenario.tracks if t.max_train_length_m >= length]
            # A wagon costs 6,500 a year of 5,000 hours.
            rates = [engine.cost_per_km + t.fee_per_km + count * 1.3 / t.speed_kmh for t in tracks]
            weights = [
                t.length_km * (r / train_t + per_km_extra)
                for t, r in zip(tracks, rates, strict=True)
            ]
            ends = [place[t.start] for t in tracks], [place[t.end] for t in tracks]
            graph = csr_matrix((weights, ends), shape=(len(place), len(place)))
            line = dijkstra(graph, directed=False, indices=stops)[:, stops]
            line[range(size), range(size)] = np.inf
            first, last = line + forming[:, None] / train_t, line + breaking / train_t
            lines.append((line, first, last, first + breaking / train_t))
        within, first, last, only = np.min(lines, axis=0)
        onward = floyd_warshall(np.where(np.isinf(within), 0, within))
        costs.append(np.minimum(only, joined(joined(first, onward), last)))
    return costs[0], (costs[1] - costs[0]) * 1e9


def joined(one, other):
    return (one[:, :, None] + other).min(axis=1)
