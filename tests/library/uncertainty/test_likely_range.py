import math
from dataclasses import replace
from statistics import NormalDist

import pytest
from pytest import approx

import cases
import railmodal
from railmodal import InputError, Investment, Project
from railmodal._analysis.calibration.pivots import calibrate
from railmodal._investment.doubts import Doubts
from railmodal._result import Stopped
from railmodal._scenario import apply_changes, longer_trains
from railmodal._scenario.rows import Coefficient
from railmodal._uncertainty.inputs import draws_of, uncertain_coefficients, with_drawn_coefficients
from railmodal._uncertainty.likely import kept_range, likely_range, question_about
from railmodal._uncertainty.outcome import Question
from railmodal._uncertainty.wording import range_sentences, share_figure, tornadoes
from railmodal._uncertainty.world import World
from railmodal._wording import Numbers
from two_terminals import changed

END = NormalDist().inv_cdf(0.025 + 0.95 * 0.95) / 1.959964
"""The 95% point of a draw, in deviations."""


def doubting(scenario, constant=0.0, price=0.0):
    rows = [
        replace(row, deviation=constant if row.attribute == "constant" else price)
        for row in scenario.coefficients
    ]
    return scenario.with_rows("coefficients", rows)


def two_terminals(**deviations):
    return doubting(cases.scenario("two-terminals"), **deviations)


def cheaper(scenario):
    routes = [replace(route, price=20.0) for route in scenario.routes]
    return scenario.with_rows("routes", routes)


def share(disadvantage):
    return 1 / (1 + math.exp(disadvantage))


def test_one_uncertain_constant_gives_the_logit_at_its_5_and_95_per_cent_points():
    found = likely_range(Question(two_terminals(constant=0.5)))
    ends = share(1 + 0.5 * END), share(1 - 0.5 * END)
    assert (found.share.low, found.share.high) == approx(ends, abs=2e-3)
    [swing] = found.share.swings
    assert (swing.at_high, swing.at_low) == approx(ends, abs=1e-3)
    assert share_figure(found, Numbers()).text == "20.3–34.7%"
    assert kept_range(Question(two_terminals(constant=0.5))) is found


def test_a_limit_cuts_the_range_off_though_few_draws_are_solved():
    found = likely_range(Question(doubting(cases.scenario("yard-limit"), constant=2.5))).share
    assert found.solved <= 12
    assert (found.low, found.high) == (approx(share(1 + 2.5 * END), abs=2e-3), approx(0.1))


def test_it_says_how_many_draws_are_solved_and_when_they_belie_the_estimate():
    calm = likely_range(Question(two_terminals(constant=0.5)))
    said = f"This is an estimate: {calm.share.solved} of 200 draws are solved."
    assert range_sentences(calm, Numbers())[-1] == said
    base = cases.scenario("break-of-gauge")
    jumpy = likely_range(Question(base, apply_changes(base, longer_trains(750))))
    assert "it is rough for the change" in range_sentences(jumpy, Numbers())[-1]
    unsolved = likely_range(Question(two_terminals(constant=0.4)), "rough")
    assert "no draw is solved" in range_sentences(unsolved, Numbers())[-1]


def test_a_change_that_a_limit_fixes_gets_no_made_up_range():
    base = changed(two_terminals(constant=0.3, price=0.03), tracks={"capacity": 7})
    change = likely_range(Question(base, changed(base, tracks={"capacity": 9}))).change_t
    assert (change.low, change.high, change.rough) == (approx(2000), approx(2000), False)


def test_every_draw_can_be_solved(monkeypatch):
    monkeypatch.setattr("railmodal._uncertainty.sample.DRAWS", 20)
    found = likely_range(Question(doubting(cases.scenario("yard-limit"), constant=3)), "full").share
    places = draws_of(*uncertain_coefficients(two_terminals(constant=3)), 20, 1)
    assert found.solved == 20
    assert found.draws == approx([min(share(1 + 3 * place), 0.1) for place in places], abs=1e-5)


def test_the_estimated_tornado_holds_where_services_come_and_go():
    scenario = cases.scenario("pyrenees")
    found = likely_range(Question(scenario)).share
    swings = {swing.name: swing.at_high for swing in found.swings}
    for key, name in uncertain_coefficients(scenario).items():
        solved = railmodal.preview(with_drawn_coefficients(scenario, {key: END})).rail_share
        assert swings[name] == approx(solved, abs=0.12 * (found.high - found.low)), name


def test_base_and_variant_share_their_draws():
    base = two_terminals(constant=0.5, price=0.02)
    found = likely_range(Question(base, base.with_settings(name="the same")))
    assert found.share.high - found.share.low > 0.1
    assert max(map(abs, found.change_t.draws)) < 1


def test_a_calibrated_base_stays_calibrated_in_every_draw():
    scenario = doubting(cases.scenario("break-of-gauge"), constant=0.5, price=0.01)
    shares = (0.1, 0.6, 0.3, 0.2)
    rows = [
        replace(r, observed_rail_t=s * r.tonnes)
        for r, s in zip(scenario.demand, shares, strict=True)
    ]
    scenario = scenario.with_rows("demand", rows).with_settings(limits=False, profitability=False)
    base = calibrate(scenario).scenario
    question = Question(base, base.with_settings(road_charge_per_tkm=0.01))
    world = World(question, 0, 0, bool)
    for place in (-1, 1):
        drawn = world.solve(dict.fromkeys(uncertain_coefficients(base), place))[0]
        assert [r.rail_t / (r.rail_t + r.road_t) for r in drawn.demand] == approx(shares, abs=1e-3)
    change = likely_range(question, "rough").change_t
    assert 0 < change.low < change.central < change.high
    assert share_figure(likely_range(Question(base)), Numbers()).text == "Calibrated"


def test_with_no_deviation_it_says_so():
    found = likely_range(Question(two_terminals()))
    assert share_figure(found, Numbers()).text == "Not stated"
    assert range_sentences(found, Numbers())[0].startswith("No coefficient has a deviation")
    assert tornadoes(found) == []


def test_one_estimate_for_both_modes_is_drawn_once_and_price_keeps_its_sign():
    time = [
        Coefficient(name="time", mode=mode, attribute="hours", value=0.01, deviation=0.002)
        for mode in ("rail", "road")
    ]
    scenario = two_terminals(price=0.2)
    scenario = scenario.with_rows("coefficients", [*scenario.coefficients, *time])
    keys = uncertain_coefficients(scenario)
    drawn = with_drawn_coefficients(scenario, dict.fromkeys(keys, -1.0))
    assert len(keys) == 2
    assert [row.value for row in drawn.coefficients] == approx([1.5, 0.005, 0.008, 0.008])


def valued(base, doubts, cost=3e6):
    base = base.with_settings(year=2030, appraisal_years=12)
    investment = Investment(cost=cost, opens=2031, life=11)
    project = Project(base, doubts=doubts).with_variant("M", cheaper(base), investment=investment)
    appraisal = railmodal.appraise(project, "M")
    return project, appraisal, likely_range(question_about(project, "M", appraisal)).value


def test_costs_alone_give_the_chance_of_the_triangle():
    doubts = Doubts(growth=0, cost_under=0, cost_over=1)
    benefits = valued(two_terminals(), doubts)[1].npv + 3e6
    cost = benefits / 1.5
    _, appraisal, value = valued(two_terminals(), doubts, cost)
    assert value.central == approx(appraisal.npv)
    assert value.low == approx(appraisal.npv - cost * (1 - math.sqrt(0.05)), abs=0.01 * cost)
    assert value.chance_above_zero == approx(0.75, abs=0.01)


def test_the_values_tornado_equals_appraising_at_each_end():
    project, appraisal, value = valued(two_terminals(price=0.02), Doubts(growth=0.02))
    swings = {swing.name: swing for swing in value.swings}
    assert len(swings) == 3
    base = project.base
    rows = [replace(c, value=c.value + END * c.deviation) for c in base.coefficients]
    keen = replace(project, base=base.with_rows("coefficients", rows))
    moved = railmodal.appraise(keen, "M").npv - appraisal.npv
    assert swings[f"{rows[1].name} (coefficient)"].at_high - value.central == approx(
        moved, rel=0.03
    )
    grown = sum(
        y.discount * y.total * ((1 + 0.02 * END) ** (y.year - 2030) - 1) for y in appraisal.by_year
    )
    assert swings["growth of demand"].at_high - value.central == approx(grown, rel=0.03)


def test_doubts_are_saved_and_checked_and_the_work_can_be_stopped(tmp_path):
    project = Project(two_terminals(constant=0.3), doubts=Doubts(cost_over=-1))
    railmodal.save(project, tmp_path / "p.railmodal")
    assert railmodal.load(tmp_path / "p.railmodal").doubts == project.doubts
    with pytest.raises(InputError, match="cost over the estimate cannot be -100%"):
        likely_range(question_about(project))
    with pytest.raises(Stopped):
        likely_range(Question(project.base), should_stop=lambda: True)
