"""Each cause in turn, on two terminals where shippers would send 26,894 t in 27 full trains."""

from dataclasses import replace

import pytest
from pytest import approx

import cases
import railmodal
import three_towns
from railmodal._analysis.causes.explanation import Explainer
from railmodal._analysis.causes.findings import key_findings
from railmodal._analysis.causes.ranking import bottlenecks, why_none
from railmodal._analysis.figures.analysis import Analysis
from railmodal._analysis.tables.result_tables import all_tables
from railmodal._result import DemandSplit, Limit, LimitPrice, RouteFlow


def edited(scenario, table, row=0, **values):
    rows = list(scenario.rows(table))
    rows[row] = replace(rows[row], **values)
    return scenario.with_rows(table, rows)


def two_terminals(table=None, row=0, **values):
    scenario = cases.scenario("two-terminals")
    return edited(scenario, table, row, **values) if table else scenario


def with_rival(price):
    scenario = two_terminals()
    copies = {
        "carriers": [replace(scenario.carriers[0], id="C2")],
        "fleet": [replace(entry, carrier="C2") for entry in scenario.fleet],
        "lines": [replace(scenario.lines[0], id="L2", carrier="C2")],
        "routes": [replace(scenario.routes[0], id="R2", carrier="C2", lines=("L2",), price=price)],
    }
    for table, rows in copies.items():
        scenario = scenario.with_rows(table, [*scenario.rows(table), *rows])
    return scenario


def explained(scenario):
    analysis = Analysis(railmodal.solve(scenario, railmodal.Options(gap=1e-5)))
    assert all_tables(analysis)
    return Explainer(analysis)


def all_by_road(result, **changes):
    return replace(
        result,
        demand=tuple(replace(s, rail_t=0.0, road_t=s.rail_t + s.road_t) for s in result.demand),
        routes=tuple(RouteFlow(flow.id, 0.0) for flow in result.routes),
        **{"wagons": (), "trains": (), "fleet": (), "prices": (), "reliefs": ()} | changes,
    )


def test_a_full_yard_without_a_price_is_not_blamed_beside_a_priced_track():
    scenario = edited(two_terminals("tracks", capacity=10.0), "nodes", capacity=10.0)
    track = Limit("track", "AB")
    result = replace(railmodal.solve(scenario), prices=(LimitPrice(track, "A", 1_197.0),))
    assert [cause.limit for cause in Explainer(Analysis(result)).demand(0).causes] == [track]


def test_shippers_get_what_they_choose():
    why = explained(two_terminals()).demand(0)
    assert (why.wanted_t, why.rail_t) == approx((26_894.14, 26_894.14))
    assert (why.causes, why.tie, why.label) == ((), "", "As shippers choose")


@pytest.mark.parametrize(
    ("table", "row", "values", "kind", "limit", "words"),
    [
        ("tracks", 0, {"capacity": 5}, "full", Limit("track", "AB"), "A – B is fully used: 5 of 5"),
        ("tracks", 0, {"capacity": 0}, "closed", Limit("track", "AB"), "Track A – B is closed."),
        ("lines", 0, {"slots": 7.5}, "full", Limit("slots", "L1"), "are fully used: 7 of 7.5"),
        ("lines", 0, {"slots": 0}, "closed", Limit("slots", "L1"), "line L1 (A – B): none"),
        ("nodes", 1, {"capacity": 9}, "full", Limit("yard", "B"), "at B is fully used: 9 of 9"),
        ("fleet", 0, {"available": 1}, "full", Limit("wagons", "flat", "C1"), "1 of 1 wagon."),
        ("fleet", 1, {"available": 0.05}, "full", Limit("locomotives", "loco", "C1"), "fully used"),
        ("fleet", 1, {"available": 0}, "closed", Limit("locomotives", "loco", "C1"), "none"),
        ("wagons", 0, {"gauges": ("iberian",)}, "no_vehicle", None, "no wagon for steel that fits"),
        ("locomotives", 0, {"gauges": ("iberian",)}, "no_vehicle", None, "C1 has no locomotive"),
        ("routes", 0, {"price": 5.0}, "loss", Limit("profit", "C1"), "C1 would lose money"),
        ("routes", 0, {"price": 900.0}, "prefers_road", None, "44.50 above the road's"),
        ("demand", 0, {"tonnes": 0.0}, "no_demand", None, "no tonnes"),
    ],
)
def test_the_one_thing_that_was_changed_is_the_only_cause(table, row, values, kind, limit, words):
    explainer = explained(two_terminals(table, row, **values))
    why = explainer.demand(0)
    assert [(cause.kind, cause.limit) for cause in why.causes] == [(kind, limit)]
    assert words in why.text
    assert list(explainer.idle_carriers()) == ([] if kind == "full" else ["C1"])


def test_no_route():
    explainer = explained(two_terminals().with_rows("routes", []))
    assert explainer.demand(0).causes[0].text == "No carrier offers a route for steel from A to B."
    assert explainer.idle_carriers() == {
        "C1": "C1 runs no trains. It offers no route for any demand row."
    }


@pytest.mark.parametrize("status", ["optimal", "stopped"])
def test_the_loss_maker_is_explained_by_its_loss_without_prices(status):
    result = cases.solved("loss-maker")
    result = all_by_road(result, status=status, lower_bound=-1e4 if status == "stopped" else 0)
    explainer = Explainer(Analysis(result))
    # 56,218 t at 5 €. 57 trains each way at 4,800 + 500 €, and 5 wagons at 6,000 €.
    text = (
        "C1 would lose money on route R1: 56,200 t would earn 281,000 € and cost about 634,000 €."
    )
    assert [c.text.replace("\xa0", " ") for c in explainer.demand(0).causes] == [text]
    assert explainer.idle_carriers()["C1"].replace("\xa0", " ") == f"C1 runs no trains. {text}"


def test_a_loss_maker_held_to_the_idle_share():
    why = explained(cases.scenario("loss-maker").with_settings(idle_share=0.02)).demand(0)
    assert why.rail_t == approx(2000)
    assert "runs at a loss, so it may carry at most 2.0%" in why.causes[0].text


def test_tonnes_beyond_the_shippers_wish_are_put_down_to_breaking_even():
    # 27 trains each way and 3 wagons cost 304,200 €, which takes 26,920 t at 11.30 €.
    scenario = edited(two_terminals("routes", price=11.3), "demand", road_price=21.3)
    why = explained(scenario).demand(0)
    assert why.rail_t == approx(304_200 / 11.3)
    assert [cause.kind for cause in why.causes] == ["break_even"]


def test_a_dearer_rival_is_idle_because_shippers_prefer_the_other():
    explainer = explained(with_rival(price=35.0))
    assert "shippers prefer another carrier" in explainer.idle_carriers()["C2"]
    assert explainer.demand(0).tie == ""


def test_an_idle_carrier_that_would_lose_money_is_not_put_down_to_the_full_track():
    scenario = edited(with_rival(price=30.0), "tracks", capacity=5)
    scenario = edited(scenario, "fleet", 2, cost_per_year=1e7)
    assert "C2 would lose money" in explained(scenario).idle_carriers()["C2"]


def test_a_split_that_rests_on_a_tie_says_so():
    explainer = explained(with_rival(price=30.0))
    assert "R1 (C1) and R2 (C2) equally" in explainer.demand(0).tie
    (reason,) = explainer.idle_carriers().values()
    assert "the tie went to that one" in reason


def test_the_best_routes_limit_explains_why_a_worse_route_is_used():
    why = explained(edited(with_rival(price=35.0), "lines", slots=5)).demand(0)
    assert why.causes[0].limit == Limit("slots", "L1")
    assert {cause.kind for cause in why.causes[1:]} <= {"rounding"}


def test_a_stopped_run_is_not_blamed_on_limits_or_losses():
    result = cases.solved("corridors-cf")
    explainer = Explainer(
        Analysis(all_by_road(result, status="stopped", objective=result.all_road))
    )
    assert {cause.kind for why in explainer.all for cause in why.causes} == {"unfinished"}
    assert all("The run ended early" in text for text in explainer.idle_carriers().values())


def test_a_run_that_found_no_plan_is_no_forecast_and_names_no_bottleneck():
    solved = cases.solved("corridors-cf")
    ended = {"status": "time_limit", "objective": solved.all_road, "prices": solved.prices}
    analysis = Analysis(all_by_road(solved, **ended))
    assert "these figures are no answer" in key_findings(analysis)[0]
    assert bottlenecks(analysis) == []
    assert "ended too early" in why_none(analysis)


def test_a_full_track_is_no_cause_for_goods_that_fit_into_empty_wagons():
    result = three_towns.result()
    scenario = edited(result.scenario, "demand", 1, tonnes=1200)
    demand = (result.demand[0], DemandSplit("B", "A", "fruit", 500, 700), result.demand[2])
    explainer = Explainer(Analysis(replace(result, scenario=scenario, demand=demand, objective=20)))
    assert [cause.limit for cause in explainer.demand(0).causes] == [Limit("track", "GB")]
    assert [cause.kind for cause in explainer.demand(1).causes] == ["rounding"]


def test_accuracy_is_no_cause_where_the_bounds_rule_it_out():
    result = three_towns.result()
    roomy = replace(result, scenario=edited(result.scenario, "tracks", 1, capacity=9))
    assert [c.kind for c in Explainer(Analysis(roomy)).demand(0).causes] == ["unknown"]
    rough = replace(roomy, objective=900.0)
    assert [c.kind for c in Explainer(Analysis(rough)).demand(0).causes] == ["accuracy"]
    priced = replace(roomy, prices=(LimitPrice(Limit("track", "AG"), "A", 1.0),))
    (cause,) = Explainer(Analysis(priced)).demand(0).causes
    assert "would run out: the plan uses 3 of 10" in cause.text


@pytest.mark.parametrize("name", ["break-of-gauge", "corridors-cf"])
def test_every_difference_has_a_cause(name):
    for why in Explainer(Analysis(cases.solved(name))).all:
        assert bool(why.causes) == (abs(why.wanted_t - why.rail_t) >= 0.5 or why.wanted_t < 0.5)
        assert "unknown" not in {cause.kind for cause in why.causes}
