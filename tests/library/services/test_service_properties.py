"""What holds for automatic services on any network, tried on seeded random ones."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import dijkstra

import cases
import railmodal
from railmodal._choice.logit import choices
from railmodal._scenario.rows import Access, Node, Track
from railmodal._services.designer import Designer, served_by
from random_networks import random_scenario
from random_regions import random_region, with_every_service

SEEDS = st.integers(0, 10_000)
FEW = settings(max_examples=12)
# The search for ways round full limits is not exhaustive: see docs/model.md.
SHORTFALL = 0.02


def gain(scenario):
    result = railmodal.preview(scenario)
    return result.all_road - result.objective


def free_tonnes(scenario):
    return [choice.unconstrained_rail_t for choice in choices(Designer(scenario).served)]


@given(SEEDS)
def test_with_no_limit_each_row_gets_the_best_of_all_routes(seed):
    scenario = random_region(seed)
    assert free_tonnes(scenario) == pytest.approx(free_tonnes(with_every_service(scenario)))


def test_with_limits_the_services_found_gain_nearly_what_all_of_them_would():
    pairs = [(s, with_every_service(s)) for s in map(random_region, range(20))]
    shares = sorted(gain(found) / gain(every) for found, every in pairs if every.routes)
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
    """Per tonne, and that chain's km. A train may change its length at any terminal."""
    wagons = {wagon.id: wagon for wagon in scenario.wagons if "standard" in wagon.gauges}
    (load,) = [x for x in scenario.loads if x.product == product and x.wagon in wagons]
    wagon, engine = wagons[load.wagon], scenario.locomotives[0]
    lengths = sorted({track.max_train_length_m for track in scenario.tracks})
    # A vertex is a node with a train of some length, or the goods before or after the train.
    names = [(node.id, length) for node in scenario.nodes for length in lengths]
    names += [(node.id, stage) for node in terminals for stage in ("before", "after")]
    vertex = {name: place for place, name in enumerate(names)}
    cost, km = {}, {}
    for length in lengths:
        count = min(length // wagon.length_m, engine.max_haul_t // (wagon.tare_t + load.load_t))
        train_t = count * load.load_t
        for track in (t for t in scenario.tracks if t.max_train_length_m >= length):
            per_km = engine.cost_per_km + track.fee_per_km + count * 6500 / 5000 / track.speed_kmh
            ends = vertex[track.start, length], vertex[track.end, length]
            cost[ends] = cost[ends[::-1]] = per_km * track.length_km / train_t
            km[ends] = km[ends[::-1]] = track.length_km
        for node in terminals:
            here = vertex[node.id, length]
            cost[vertex[node.id, "before"], here] = node.formation_cost / train_t
            cost[here, vertex[node.id, "after"]] = node.breakup_cost / train_t
            cost |= {(here, vertex[node.id, other]): 1e-12 for other in lengths if other != length}
    graph = np.zeros((len(names), len(names)))
    graph[tuple(np.array(list(cost)).T)] = list(cost.values())
    starts, ends = ([vertex[n.id, stage] for n in terminals] for stage in ("before", "after"))
    totals, trees = dijkstra(graph, indices=starts, return_predecessors=True)

    def km_to(tree, here):
        return 0.0 if tree[here] < 0 else km.get((tree[here], here), 0.0) + km_to(tree, tree[here])

    return totals[:, ends], np.array(
        [[km_to(tree, end) for end in ends] for tree in trees.tolist()]
    )
