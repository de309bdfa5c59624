"""Zones, lorry legs and growth: their checks, and how edits and variants treat them."""

import math
from dataclasses import replace

import pytest

import cases
import railmodal
from railmodal._project import Project, Variant, edited_variant
from railmodal._scenario.changes import InYear, apply_changes
from railmodal._scenario.deletion import plan_deletion
from railmodal._scenario.descriptions import describe
from railmodal._scenario.edits import set_cells
from railmodal._scenario.lorries import lorry_legs
from railmodal._scenario.presets import monopoly, scale_road_prices
from railmodal._scenario.rows import Access, Growth, Line, Route
from railmodal._scenario.sameness import same_input
from railmodal._scenario.tables import TABLES
from railmodal._scenario.validation import errors_in
from railmodal._scenario.years import carbon_value_in, growth_factor, in_year
from railmodal._services.designer import Designer
from two_terminals import changed

DOORS, EXAMPLE = cases.scenario("door-to-door"), cases.scenario("pyrenees")
LINE = Line(id="L", carrier="C1", nodes=("A", "B"))
ROUTE = Route(
    id="R", carrier="C1", origin="South", destination="North", product="steel", lines=("L",)
)
LISTED = replace(DOORS, lines=(LINE,), routes=(replace(ROUTE, start="A"),))
NEAREST = DOORS.with_rows("access", [])


def off_the_tracks(scenario):
    """Terminal A is, since its track now starts at a junction."""
    junction = replace(scenario.nodes[0], id="J", kind="junction")
    return changed(replace(scenario, nodes=(*scenario.nodes, junction)), tracks={"start": "J"})


def sharing(**cells):
    return replace(LISTED, lines=(LINE, replace(LINE, **{"id": "M", "slots_of": "L", **cells})))


@pytest.mark.parametrize(
    ("scenario", "severity", "table", "column", "words"),
    [
        (changed(DOORS, zones={"id": "A"}), "error", "zones", "id", "a node has the same id"),
        (changed(DOORS, nodes={"kind": "yard"}), "error", "access", "terminal", "is a yard"),
        (changed(DOORS, access={"km": -1.0}), "error", "access", "km", "negative"),
        (
            changed(DOORS, zones={"lon": None}, demand={"road_km": None}),
            *("error", "demand", "road_km", "no position"),
        ),
        (replace(LISTED, routes=(ROUTE,)), "error", "routes", "start", "no train starts"),
        (changed(routes={"start": "B"}), "error", "routes", "start", "board there"),
        (sharing(slots=4.0), "error", "lines", "slots_of", "slots of its own"),
        (sharing(slots_of="M"), "error", "lines", "slots_of", "no slots of its own"),
        (sharing(carrier="C2"), "error", "lines", "slots_of", "another carrier"),
        (DOORS.with_settings(max_detour=0.5), "error", "settings", "max_detour", "too small"),
        (DOORS.with_settings(year=2030.5), "error", "settings", "year", "whole number"),
        (
            replace(EXAMPLE, growth=(Growth(year=2030.0, factor=1.0),) * 2),
            *("error", "growth", "product", "'2030' is a duplicate"),
        ),
        (NEAREST.with_settings(access_max_km=22.0), "warning", "zones", "id", "100,000 t"),
        (off_the_tracks(DOORS), "warning", "nodes", "id", "100,000 t"),
        (off_the_tracks(NEAREST), "warning", "nodes", "id", "100,000 t"),
        (changed(NEAREST, zones={"lat": None}), "warning", "zones", "id", "no position"),
        (changed(LISTED, access={"terminal": "A"}), "warning", "routes", "lines", "no lorry leg"),
        (
            changed(DOORS, carriers={"tariff_per_tkm": 0.0}),
            *("warning", "carriers", "tariff_cost_factor", "for free"),
        ),
        (replace(DOORS, fleet=DOORS.fleet[:1]), "warning", "products", "id", "locomotive"),
        (EXAMPLE.with_settings(year=None), "warning", "settings", "year", "base year"),
    ],
)
def test_a_fault_is_found_where_it_is(scenario, severity, table, column, words):
    found = railmodal.validate(scenario)
    places = [(f.severity, f.table, f.column) for f in found if words in f.cause]
    assert (severity, table, column) in places
    assert errors_in(scenario) == [f for f in found if f.severity == "error"]


@pytest.mark.parametrize("scenario", [DOORS, LISTED, sharing(), EXAMPLE])
def test_sound_scenarios_have_no_finding(scenario):
    assert railmodal.validate(scenario) == []


@pytest.mark.parametrize("odd", [math.nan, math.inf, -1.0, 0.0])
def test_no_odd_number_stops_the_checks(odd):
    for name, table in TABLES.items():
        for column in (c for c in table.columns if c.kind.value == "number" and LISTED.rows(name)):
            draft = changed(LISTED, routes={"price": None}, carriers={"tariff_cost_factor": 2.0})
            found = railmodal.validate(changed(draft, **{name: {column.attribute: odd}}))
            assert found or not column.fault(odd)


def test_a_zone_reaches_its_listed_terminals_or_else_the_nearest():
    def reached(scenario):
        return [leg.terminal for leg in lorry_legs(scenario)["catalonia"]]

    assert reached(EXAMPLE) == ["BCN", "TGN"]
    assert reached(EXAMPLE.with_settings(access_terminals=1.0)) == ["BCN"]
    assert reached(EXAMPLE.with_settings(access_max_km=200.0)) == ["BCN", "TGN"]
    far = Access(zone="catalonia", terminal="ZAZ", km=280.0)
    assert reached(EXAMPLE.with_rows("access", [far])) == ["ZAZ"]


def test_a_zone_is_renamed_and_deleted_with_all_that_refers_to_it():
    renamed = set_cells(LISTED, "zones", [(0, "id", "Sud")])
    assert {renamed.access[0].zone, renamed.demand[0].origin, renamed.routes[0].origin} == {"Sud"}
    left = plan_deletion(LISTED, {"zones": [0]}).result
    assert (len(left.access), left.demand, left.routes, left.lines) == (1, (), (), (LINE,))


def test_a_deleted_terminal_leaves_its_carriers_and_a_deleted_line_takes_its_ways():
    lyon = [node.id for node in EXAMPLE.nodes].index("LYO")
    assert plan_deletion(EXAMPLE, {"nodes": [lyon]}).result.carriers[1].terminals == ("VLC", "BCN")
    assert plan_deletion(sharing(), {"lines": [0]}).result.lines == ()


def test_a_variant_records_and_describes_edits_of_growth_and_access():
    edited = set_cells(EXAMPLE, "growth", [(0, "factor", 1.5), (2, "year", 2045.0)])
    edited = edited.with_rows("access", [Access(zone="midi", terminal="BOD", km=250.0)])
    variant = edited_variant(Variant(name="More"), EXAMPLE, edited.with_settings(year=2027.0))
    assert apply_changes(EXAMPLE, variant.changes) == edited.with_settings(year=2027.0)
    assert list(map(str, describe(EXAMPLE, variant.changes))) == [
        "Base year: 2027 instead of 2026",
        "Adds lorry leg from Midi-Pyrénées to Bordeaux",
        "Removes growth of Containers by 2040",
        "Growth of demand by 2040: factor 1.5 instead of 1.15",
        "Adds growth of Containers by 2045",
    ]


@pytest.mark.parametrize(
    ("product", "year", "factor"),
    [("steel", 2020, 1), ("steel", 2033, 1.075), ("containers", 2040, 1.35), ("grain", 2099, 1.25)],
)
def test_growth_is_linear_from_the_base_year_and_level_after_the_last(product, year, factor):
    assert growth_factor(EXAMPLE, product, year) == pytest.approx(factor)


def test_demand_grows_once_and_the_terms_of_appraisal_leave_a_result_up_to_date():
    grown = Project(EXAMPLE, (Variant(name="2040", changes=(InYear(2040),)),)).scenario("2040")
    assert grown.demand[0].tonnes == pytest.approx(1.35 * EXAMPLE.demand[0].tonnes)
    assert in_year(grown, 2040) is grown and in_year(EXAMPLE, 2026) is EXAMPLE
    assert carbon_value_in(EXAMPLE, 2040) == 525
    assert same_input(EXAMPLE, replace(EXAMPLE.with_settings(discount_rate=0.05), growth=()))
    assert not same_input(EXAMPLE, EXAMPLE.with_settings(carbon_price=50.0))


def test_rules_reach_prices_that_come_from_settings_and_costs():
    before = Designer(EXAMPLE).served
    dearer = Designer(apply_changes(EXAMPLE, scale_road_prices(1.1))).served
    assert dearer.demand[0].road_price == pytest.approx(1.1 * before.demand[0].road_price)
    (merged,) = apply_changes(EXAMPLE, monopoly()).carriers
    assert (merged.tariff_cost_factor, merged.terminals) == (pytest.approx(1.675), ())
