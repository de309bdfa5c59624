from dataclasses import replace
from pathlib import Path

import pytest

import cases
import railmodal
from railmodal import validate
from railmodal._resources import resource_path
from railmodal._scenario.plausibility.checks import doubts_about
from railmodal._scenario.rows import Growth, Node
from railmodal._scenario.starter import new_scenario, with_defaults
from railmodal._scenario.tables import TABLES

OWN = [*resource_path("examples").iterdir(), *(Path(cases.__file__).parent / "scenarios").iterdir()]


def scaled(scenario, table, column, factor, rows=slice(None)):
    if table == "settings":
        return scenario.with_settings(**{column: scenario.settings.cell(column) * factor})
    changed = list(scenario.rows(table))
    changed[rows] = [
        r.with_cell(column, r.cell(column) and r.cell(column) * factor) for r in changed[rows]
    ]
    return scenario.with_rows(table, changed)


def in_currency(scenario, sign, rate):
    for table in TABLES.values():
        for column in table.columns:
            if "{currency}" in column.unit:
                scenario = scaled(scenario, table.name, column.name, rate)
    for column in ("road_per_t", "road_per_tkm", "access_per_t", "access_per_tkm"):
        scenario = scaled(scenario, "settings", column, rate)
    return scenario.with_settings(currency=sign)


def places(scenario):
    return [(finding.table, finding.column) for finding in doubts_about(scenario, appraised=True)]


@pytest.mark.parametrize("folder", [path for path in OWN if path.is_dir()], ids=lambda p: p.name)
def test_the_examples_and_test_scenarios_raise_no_alarm(folder):
    if any(folder.glob("*.csv")):
        project = railmodal.load(folder)
        for scenario in (project.base, *(project.scenario(v.name) for v in project.variants)):
            assert places(scenario) == []


@pytest.mark.parametrize("name", ["etis-iberia-france", "etis-germany-zones"])
def test_real_cases_raise_no_alarm(name):
    assert places(cases.scenario(name)) == []


def test_the_defaults_raise_no_alarm():
    known = cases.scenario("two-terminals")
    assert (
        places(with_defaults(replace(new_scenario(), nodes=known.nodes, tracks=known.tracks))) == []
    )


@pytest.mark.parametrize(
    ("table", "column", "factor", "said"),
    [
        ("tracks", "length_km", 1000, "like metres"),
        ("tracks", "length_km", 3280.84, "like feet"),
        ("tracks", "length_km", 0.6214, "like miles"),
        ("demand", "road_km", 0, "leave it blank"),
        ("demand", "road_km", 1000, "like metres"),
        ("demand", "road_km", 0.6214, "like miles"),
        ("demand", "road_price", 15, "for a lorry"),
        ("demand", "road_price", 0.001, "less than"),
        ("demand", "tonnes", 0.0001, "in thousands"),
        ("demand", "tonnes", 0.001, "the mean flow"),
        ("tracks", "fee_per_train", 100, "one train"),
        ("settings", "shipment_t", 1000, "not kg"),
        ("routes", "price", 50, "a wagon"),
        ("tracks", "capacity", 1 / 300, "trains a day"),
        ("nodes", "capacity", 1 / 300, "trains a day"),
        ("lines", "slots", 1 / 300, "trains a day"),
        ("tracks", "speed_kmh", 4, "mean speed"),
        ("loads", "load_t", 1000, "one wagon"),
        ("fleet", "cost_per_year", 1 / 365, "not a day"),
        ("settings", "cost_markup", 100, "a share"),
    ],
)
def test_a_column_in_the_wrong_unit_is_one_warning(table, column, factor, said):
    scenario = scaled(cases.scenario("corridors-cf"), table, column, factor)
    (finding,) = doubts_about(scenario)
    assert (finding.severity, finding.table, finding.column) == ("warning", table, column)
    assert said in str(finding)
    assert finding in validate(scenario)


@pytest.mark.parametrize(
    ("table", "column", "factor"),
    [("demand", "road_km", 0), ("demand", "road_price", 20), ("tracks", "capacity", 0.01)],
)
def test_one_wrong_cell_is_found(table, column, factor):
    scenario = scaled(cases.scenario("corridors-cf"), table, column, factor, slice(3, 4))
    assert [(f.table, f.index, f.column) for f in doubts_about(scenario)] == [(table, 3, column)]


@pytest.mark.parametrize(("sign", "rate"), [("SEK", 11), ("Ft", 400), ("$", 1.1), ("k€", 0.001)])
def test_prices_are_judged_in_their_own_currency(sign, rate):
    scenario = in_currency(cases.scenario("corridors-cf"), sign, rate)
    assert places(scenario) == []
    assert places(scaled(scenario, "demand", "road_price", 20)) == [("demand", "road_price")]


@pytest.mark.parametrize("rows", [slice(None), slice(20, 21)], ids=["all", "one"])
def test_swapped_coordinates_are_named_and_cause_no_further_warning(rows):
    scenario = cases.scenario("corridors-cf")
    nodes = list(scenario.nodes)
    nodes[rows] = [replace(node, lon=node.lat, lat=node.lon) for node in nodes[rows]]
    assert places(scenario.with_rows("nodes", nodes)) == [("nodes", "lon")]


def test_observed_tonnes_in_thousands_are_doubted():
    scenario = cases.scenario("two-terminals")
    for share, doubted in ((0.01, []), (0.0002, [("demand", "observed_rail_t")]), (0, [])):
        rows = [replace(row, observed_rail_t=share * row.tonnes) for row in scenario.demand]
        assert places(scenario.with_rows("demand", rows)) == doubted


def test_a_rate_of_growth_is_no_factor_but_one_product_may_collapse():
    scenario = cases.scenario("corridors-cf")
    for product, doubted in (("", [("growth", "factor")]), (scenario.products[0].id, [])):
        rows = [Growth(product=product, year=2040, factor=0.2)]
        assert places(scenario.with_rows("growth", rows)) == doubted


def test_a_winding_track_is_held_against_its_shape():
    scenario = cases.scenario("two-terminals")
    long = scaled(scenario, "tracks", "length_km", 4)
    assert places(long) == [("tracks", "length_km")]
    assert places(long.with_rows("tracks", [replace(long.tracks[0], shape=("14 45",))])) == []


def test_only_what_bears_on_a_result_is_repeated_beside_it():
    scenario = cases.scenario("two-terminals").with_settings(discount_rate=0.5)
    scenario = scenario.with_rows("nodes", [*scenario.nodes, Node(id="Apart", kind="terminal")])
    assert places(scenario) == [("nodes", "id"), ("settings", "discount_rate")]
    assert [finding.cause for finding in doubts_about(scenario)] == [
        "the terminal Apart is on no track, so no train calls"
    ]
