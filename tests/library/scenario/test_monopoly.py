from dataclasses import replace

import pytest

import cases
from railmodal import validate
from railmodal._choice.logit import choices
from railmodal._scenario.changes import apply_changes
from railmodal._scenario.merger import merge_carriers
from railmodal._scenario.presets import monopoly
from railmodal._scenario.rows import YardCost

CORRIDORS = cases.scenario("corridors-cf")


def paths(scenario):
    """What each route offers, whatever its lines are called."""
    lines = scenario.by_id("lines")
    return [(r.id, r.price, [lines[line].nodes for line in r.lines]) for r in scenario.routes]


def test_the_corridors_merge_into_the_monopoly_case():
    merged, expected = apply_changes(CORRIDORS, monopoly()), cases.scenario("corridors-m")
    assert merged.settings == expected.settings
    assert [line.nodes for line in merged.lines] == [line.nodes for line in expected.lines]
    assert paths(merged) == paths(expected)
    assert [replace(entry, carrier="C1") for entry in merged.fleet] == list(expected.fleet)
    assert validate(merged) == validate(expected)


def test_lines_that_run_alike_add_up_their_slots_in_either_direction():
    line = CORRIDORS.lines[0]
    lines = (
        replace(line, slots=100.0),
        replace(line, id="back", carrier="C2", nodes=line.nodes[::-1], slots=50.0),
        replace(line, id="slow", layover_h=9.0, slots=7.0),
        replace(line, id="slow too", layover_h=9.0, slots=None),
    )
    merged = merge_carriers(replace(CORRIDORS, lines=lines), "M", "")
    assert [(line.id, line.slots) for line in merged.lines] == [("L1", 150), ("slow", None)]


def test_shippers_see_the_same_offers_although_tariffs_differed():
    carriers = [replace(c, tariff_per_tkm=n / 100) for n, c in enumerate(CORRIDORS.carriers)]
    routes = [replace(route, price=None) for route in CORRIDORS.routes]
    before = CORRIDORS.with_rows("carriers", carriers).with_rows("routes", routes)

    def offers(scenario):
        return [offer.disutility for choice in choices(scenario) for offer in choice.offers]

    assert offers(merge_carriers(before, "M", "")) == pytest.approx(offers(before))


def test_pooled_wagons_cost_their_weighted_mean():
    wagon = CORRIDORS.fleet[0]
    fleet = (
        replace(wagon, available=30.0, cost_per_year=1000.0),
        replace(wagon, carrier="C2", available=10.0, cost_per_year=5000.0),
    )
    (pooled,) = merge_carriers(replace(CORRIDORS, fleet=fleet), "M", "").fleet
    assert (pooled.available, pooled.cost_per_year) == (40, 2000)


@pytest.mark.parametrize(("exceptions", "kept"), [((100, 50), [50]), ((9000, 8000), [])])
def test_the_monopoly_keeps_the_best_yard_terms_that_anyone_had(exceptions, kept):
    costs = tuple(
        YardCost(carrier=carrier, yard="VLC", locomotive="diesel", formation_cost=cost)
        for carrier, cost in zip(("C1", "C2"), exceptions, strict=True)
    )
    merged = merge_carriers(replace(CORRIDORS, yard_costs=costs), "M", "")
    assert [cost.formation_cost for cost in merged.yard_costs] == kept
