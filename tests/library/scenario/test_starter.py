from dataclasses import replace

import pytest

import cases
from railmodal import Scenario, validate
from railmodal._scenario.defaults import DEFAULTS, defaults_in_use
from railmodal._scenario.drawing import new_node, new_track
from railmodal._scenario.edits import add_rows
from railmodal._scenario.rows import Carrier, Product
from railmodal._scenario.sameness import same_input
from railmodal._scenario.starter import (
    Need,
    new_scenario,
    still_missing,
    with_defaults,
    with_what_is_lacking,
)

EXAMPLE = cases.scenario("break-of-gauge")


def imported_into(scenario, *tables):
    after = scenario
    for table in tables:
        after = add_rows(after, table, EXAMPLE.rows(table))
    return with_what_is_lacking(scenario, after)


def test_a_new_project_with_a_terminal_and_a_track_holds_every_default_within_its_range():
    scenario = new_scenario()
    assert (validate(scenario), still_missing(scenario)) == ([], [])
    scenario = replace(
        scenario,
        nodes=tuple(new_node(scenario, name, "terminal") for name in "AB"),
        tracks=(new_track(scenario, "T", "A", "B", 100),),
    )
    assert defaults_in_use(scenario) == list(DEFAULTS)
    for default in DEFAULTS:
        assert default.low <= default.value <= default.high
        assert default.declared.fault(default.low) is default.declared.fault(default.high) is None


@pytest.mark.parametrize("name", ["break-of-gauge", "corridors-cf", "two-terminals"])
def test_a_whole_scenario_is_left_as_it_is(name):
    scenario = cases.scenario(name)
    assert with_defaults(scenario) is scenario
    assert with_what_is_lacking(scenario, scenario) is scenario


def test_only_what_is_lacking_is_added():
    scenario = EXAMPLE.with_rows("fleet", [row for row in EXAMPLE.fleet if row.carrier == "C1"])
    assert still_missing(scenario) == [Need.ROLLING_STOCK]
    filled = with_defaults(scenario)
    assert {row.vehicle for row in filled.fleet if row.carrier == "C2"} == {"std", "ib", "e", "d"}
    assert same_input(filled, replace(scenario, fleet=filled.fleet))


def test_a_network_and_demand_imported_into_a_new_project_get_stock_for_each_gauge_and_product():
    scenario = imported_into(new_scenario(), "nodes", "tracks", "products", "demand")
    assert (validate(scenario), still_missing(scenario)) == ([], [])
    assert scenario.products == EXAMPLE.products
    assert {(load.wagon, load.product) for load in scenario.loads} == {
        (f"wagon-{gauge}", product)
        for gauge in ("standard", "iberian")
        for product in ("fruit", "steel")
    }
    assert len(scenario.fleet) == 4


def test_imported_carriers_and_vehicles_replace_the_stand_ins():
    start = new_scenario()
    own = Carrier(id="DB", tariff_per_t=9)
    scenario = with_what_is_lacking(start, add_rows(start, "carriers", [own]))
    assert (scenario.carriers, {entry.carrier for entry in scenario.fleet}) == ((own,), {"DB"})
    assert imported_into(start, "wagons").wagons == EXAMPLE.wagons


def test_a_network_with_no_costs_gets_them_only_where_prices_follow_costs():
    free = [replace(track, fee_per_km=0.0) for track in EXAMPLE.tracks]
    assert still_missing(EXAMPLE.with_rows("tracks", free)) == []
    bare = with_defaults(Scenario(nodes=EXAMPLE.nodes, tracks=tuple(free)))
    assert {track.fee_per_km for track in bare.tracks} == {3.73}


def test_an_import_leaves_fees_at_zero_where_the_planner_had_set_them_so():
    scenario = imported_into(new_scenario(), "nodes", "tracks")
    free = scenario.with_rows("tracks", [replace(t, fee_per_km=0.0) for t in scenario.tracks])
    assert imported_into(free, "products", "demand").tracks == free.tracks


def test_a_new_product_gets_a_load_but_one_that_was_left_without_does_not():
    before = EXAMPLE.with_rows("loads", [x for x in EXAMPLE.loads if x.product == "steel"])
    after = with_what_is_lacking(before, add_rows(before, "products", [Product(id="salt")]))
    added = after.loads[len(before.loads) :]
    assert {(x.wagon, x.product, x.load_t) for x in added} == {
        (x.wagon, "salt", x.load_t) for x in before.loads
    }
