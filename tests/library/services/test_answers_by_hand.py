"""Each case is two-terminals with a change: 100,000 t, and 1.5 + 0.05 × the price difference."""

import math
from dataclasses import replace

import pytest

import cases
import railmodal
from railmodal._scenario.rows import Access, Carrier, Coefficient, FleetEntry, Line, Node, Track
from railmodal._scenario.sameness import same_input
from railmodal._services.designer import Designer, served_by
from railmodal._services.pinning import pinned
from two_terminals import changed

EXACT = railmodal.Options(gap=1e-5, engine="highs")
DIVERSION, FULL, DOORS, COSTS = map(
    cases.scenario, ("diversion", "full-track", "door-to-door", "cost-price")
)


def logit_t(price, road_price=40.0, more=0.0):
    return 100_000 / (1 + math.exp(1.5 + 0.05 * (price - road_price) + more))


def added(scenario, **tables):
    for table, rows in tables.items():
        scenario = scenario.with_rows(table, [*scenario.rows(table), *rows])
    return scenario


def edited(scenario, table, row_id, **cells):
    rows = [replace(row, **cells) if row.id == row_id else row for row in scenario.rows(table)]
    return scenario.with_rows(table, rows)


def tonnes_by_way(result):
    lines = {line.id: "".join(line.nodes) for line in result.services.lines}
    return {
        " ".join(lines[line] for line in route.lines): pytest.approx(flow.tonnes, abs=1)
        for route, flow in zip(result.services.routes, result.routes, strict=True)
        if flow.tonnes > 1
    }


@pytest.mark.parametrize(
    ("scenario", "rail_t"),
    [
        (DIVERSION, 22_270.01),
        (DIVERSION.with_settings(services="listed"), 0),
        (FULL, 22_270.01),
        (FULL.with_settings(services="listed"), 10_000),
        (DOORS, 16_110.89),
        (COSTS, 45_202.31),
        (changed(COSTS, tracks={"max_train_length_m": 740.0}), 45_984.85),
    ],
)
def test_tonnes_by_rail(scenario, rail_t):
    assert railmodal.solve(scenario, EXACT).rail_t == pytest.approx(rail_t, abs=0.01)


def test_a_full_track_is_filled_before_the_way_round():
    result = railmodal.solve(FULL, EXACT)
    assert tonnes_by_way(result) == {"AB": 10_000, "AJB": 12_270.01}
    assert result.found.rounds and result.found.settled
    listed = railmodal.preview(FULL.with_settings(services="listed"))
    assert result.found.last_gain == pytest.approx(listed.objective - result.objective, rel=1e-3)


def test_a_round_counts_once_its_gain_is_known_and_no_route_needs_none():
    listed = railmodal.preview(FULL.with_settings(services="listed"))
    designer = Designer(FULL)
    assert designer.improve(listed.prices, [listed.rail_t], listed.objective)
    assert designer.finish(listed).found.rounds == 0
    assert not designer.improve((), [listed.rail_t], listed.objective - 5, go_on=False)
    found = designer.finish(listed).found
    assert (found.rounds, found.last_gain, found.settled) == (1, pytest.approx(5), False)
    assert railmodal.preview(changed(DOORS, tracks={"capacity": 0.0})).found.settled


def test_the_carrier_earns_the_rail_price_alone():
    result = railmodal.solve(DOORS.with_settings(rail_subsidy_per_tkm=0.01), EXACT)
    assert result.rail_t == pytest.approx(logit_t(43 - 6))
    assert result.carriers[0].revenue == pytest.approx(30 * result.rail_t)


@pytest.mark.parametrize(
    ("change", "price"),
    [
        ({}, 2.5 * 5.54),
        ({"tracks": {"fee_per_km": 2.0}}, 2.5 * 6.74),
        ({"tracks": {"speed_kmh": 120.0}}, 2.5 * 5.42),
        ({"tracks": {"max_train_length_m": 740.0}}, 2.5 * (5300 + 21 * 12) / 1050),
        ({"tracks": {"max_train_weight_t": 700.0}}, 2.5 * (5300 + 10 * 12) / 500),
        ({"carriers": {"tariff_per_t": 1.0, "tariff_per_tkm": 0.01}}, 7 + 2.5 * 5.54),
        ({"settings": {"cost_markup": 0.5}}, 2.5 * 5.54),
    ],
)
def test_the_price_follows_a_full_trains_cost(change, price):
    assert Designer(changed(COSTS, **change)).served.routes[0].price == pytest.approx(price)


@pytest.mark.parametrize(
    ("settings", "price", "road_price"),
    [
        ({"road_charge_per_tkm": 0.02}, 43 + 1.0, 40 + 12.8),
        ({"carbon_price": 100.0}, 43 + 0.1 * (600 * 0.018 + 50 * 0.075), 40 + 0.1 * 640 * 0.075),
    ],
)
def test_policies_reach_both_modes(settings, price, road_price):
    result = railmodal.preview(DOORS.with_settings(**settings))
    assert result.rail_t == pytest.approx(logit_t(price, road_price), rel=1e-4)


def test_blank_lorry_figures_come_from_positions_and_settings():
    blank = changed(DOORS, demand={"road_km": None, "road_price": 0.0, "rail_pivot": 0.3})
    blank = blank.with_rows("access", []).with_settings(road_per_t=5.0, road_per_tkm=0.06)
    served = Designer(blank).served
    (row,), (south, north) = served.demand, served.access
    assert (row.road_km, south.km, north.km) == pytest.approx((680.2, 20.2, 25.8), abs=0.1)
    assert row.road_price == pytest.approx(5 + 0.06 * row.road_km)
    price = 30 + 4 + 6 + 0.08 * (south.km + north.km)
    expected = logit_t(price, row.road_price, more=0.3)
    assert railmodal.preview(blank).rail_t == pytest.approx(expected, rel=1e-4)


def test_a_position_is_input_only_where_it_gives_a_distance():
    def moved(scenario):
        return edited(scenario, "zones", "South", lon=1.9)

    assert same_input(DOORS, moved(DOORS))
    for blank in (DOORS.with_rows("access", []), changed(DOORS, demand={"road_km": None})):
        assert not same_input(blank, moved(blank))


@pytest.mark.parametrize(
    ("km", "road_km", "routes"), [(300, 640, 1), (301, 640, 0), (100, 201, 1), (100, 200, 0)]
)
def test_no_route_has_too_many_lorry_km(km, road_km, routes):
    scenario = changed(DOORS, access={"km": float(km)}, demand={"road_km": float(road_km)})
    assert len(Designer(scenario).served.routes) == routes


@pytest.mark.parametrize("kind", ["junction", "yard"])
def test_no_way_is_longer_than_the_longest_detour(kind):
    scenario = edited(FULL, "nodes", "J", kind=kind).with_settings(slots="free", max_detour=1.16)
    assert tonnes_by_way(railmodal.preview(scenario)) == {"AB": 10_000}
    assert railmodal.preview(scenario.with_settings(max_detour=1.17)).rail_t > 22_000


def test_a_carrier_with_no_tariff_prices_a_way_round_by_its_listed_route():
    on_time = Coefficient(name="on time", mode="rail", attribute="on_time", value=-0.5)
    routes = [replace(DIVERSION.routes[0], price=24.0, extra={"on_time": "0.8"})]
    scenario = changed(DIVERSION, carriers={"tariff_per_tkm": 0.0}).with_rows("routes", routes)
    result = railmodal.preview(added(scenario, coefficients=[on_time]))
    assert result.rail_t == pytest.approx(logit_t(28, more=-0.4), rel=1e-4)
    back = replace(scenario.demand[0], origin="B", destination="A")
    assert Designer(added(scenario, demand=[back])).served.routes[-1].price == pytest.approx(28)


def test_fixed_slots_open_no_line_and_free_ones_only_between_the_terminals_served():
    scenario = edited(DIVERSION, "nodes", "J", kind="terminal")
    scenario = changed(scenario, demand={"destination": "J"}).with_rows("routes", [])
    assert Designer(scenario).served.routes == ()
    free = scenario.with_settings(slots="free")
    assert len(Designer(free).served.routes) == 1
    assert Designer(changed(free, carriers={"terminals": ("A", "B")})).served.routes == ()


def test_goods_change_trains_at_a_break_of_gauge_if_there_are_vehicles_for_both():
    scenario = edited(DIVERSION, "tracks", "AJ", gauges=("broad",)).with_settings(slots="free")
    assert railmodal.preview(scenario).rail_t == 0
    both = ("standard", "broad")
    result = railmodal.solve(
        changed(scenario, wagons={"gauges": both}, locomotives={"gauges": both}), EXACT
    )
    assert tonnes_by_way(result) == {"AJ BJ": 22_270.01}
    assert railmodal.validate(served_by(result)) == []


def test_all_ways_of_a_line_share_its_slots():
    result = railmodal.solve(changed(FULL, lines={"slots": 15.0}), EXACT)
    assert tonnes_by_way(result) == {"AB": 10_000, "AJB": 5_000}


def test_a_full_terminal_sends_goods_to_the_next():
    scenario = added(
        edited(DOORS, "nodes", "A", throughput_t=6000.0),
        nodes=[Node(id="C", kind="terminal", handling_per_t=2.0)],
        tracks=[Track(id="CB", start="C", end="B", length_km=600, max_train_length_m=400)],
        access=[Access(zone="South", terminal="C", km=40, price_per_t=6.0)],
    )
    ways = tonnes_by_way(railmodal.solve(scenario, EXACT))
    assert ways == {"AB": 6000, "BC": logit_t(45) - 6000}


def test_a_tight_fleet_sends_goods_to_another_carrier(monkeypatch):
    monkeypatch.setattr("railmodal._services.layout._SMALL", 0)
    scenario = added(
        changed(DOORS, flat={"available": 1.0}),
        carriers=[Carrier(id="C2", tariff_per_tkm=0.055)],
        fleet=[FleetEntry(carrier="C2", vehicle=name) for name in ("flat", "loco")],
    )
    assert len(Designer(scenario).served.routes) == 1
    flows = [flow.tonnes for flow in railmodal.preview(scenario).routes]
    assert flows == pytest.approx([12_500, logit_t(46) - 12_500], abs=2)


def test_empty_wagons_go_round_a_full_track_where_no_shipper_would():
    """Two products cross in their own wagons, so half the trains on the direct way run empty."""
    scenario = changed(FULL, coefficients={"uncertain": False}, tracks={"speed_kmh": 60.0})
    scenario = added(
        edited(edited(scenario, "tracks", "AB", capacity=40.0), "tracks", "AJ", speed_kmh=10.0),
        coefficients=[Coefficient(name="time", mode="rail", attribute="hours", value=0.01)],
        products=[replace(FULL.products[0], id="oil")],
        wagons=[replace(FULL.wagons[0], id="tank")],
        loads=[replace(FULL.loads[0], wagon="tank", product="oil")],
        fleet=[FleetEntry(carrier="C1", vehicle="tank")],
        demand=[replace(FULL.demand[0], origin="B", destination="A", product="oil")],
    )
    result = railmodal.preview(scenario)
    assert tonnes_by_way(result) == {"AB": logit_t(30, more=0.1)}
    assert result.rail_t == pytest.approx(2 * logit_t(30, more=0.1), rel=1e-4)


def test_a_chain_of_listed_lines_is_a_route():
    scenario = edited(DIVERSION, "nodes", "J", kind="yard").with_rows("routes", [])
    lines = [Line(id=ends, carrier="C1", nodes=tuple(ends)) for ends in ("AJ", "JB")]
    served = Designer(scenario.with_rows("lines", lines)).served
    assert (served.lines, served.routes[0].lines) == (tuple(lines), ("AJ", "JB"))


@pytest.mark.parametrize("name", ["full-track", "door-to-door", "pyrenees"])
def test_pinned_services_give_the_same_answer(name):
    result = railmodal.preview(cases.scenario(name))
    listed = pinned(result.scenario, served_by(result))
    assert listed.settings.services == "listed"
    assert not any("~" in row.id for row in (*listed.lines, *listed.routes))
    assert railmodal.preview(listed).objective == pytest.approx(result.objective, rel=1e-5)


def test_a_saved_result_keeps_its_services(tmp_path):
    result = railmodal.solve(FULL, EXACT)
    railmodal.save(railmodal.Project(FULL).with_result(result), tmp_path / "full.railmodal")
    opened = railmodal.load(tmp_path / "full.railmodal").result()
    assert opened == result
    assert served_by(opened) == served_by(result)
