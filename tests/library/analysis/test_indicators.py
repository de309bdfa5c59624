import math
from dataclasses import replace

import pytest
from pytest import approx

import cases
import three_towns
from railmodal._analysis.causes.findings import key_findings
from railmodal._analysis.figures.analysis import Analysis
from railmodal._analysis.figures.checks import disutility_check, observed_check
from railmodal._analysis.figures.headlines import accuracy, headline
from railmodal._analysis.tables.result_tables import all_tables, result_table
from railmodal._result import Limit
from railmodal._wording import Numbers, listed
from three_towns import FORMULA, MARKUP, POLISH


@pytest.fixture
def towns():
    return Analysis(three_towns.result())


def spaced(text):
    return text.replace("\N{NO-BREAK SPACE}", " ")


def test_shares_by_tonnes_tonne_km_and_spending(towns):
    totals = towns.indicators
    assert totals.share_t == approx(3500 / 15_000)
    assert (totals.rail_tkm, totals.road_tkm) == (3500 * 400, 11_500 * 500)
    assert totals.share_tkm == approx(1.4 / 7.15)
    assert totals.rail_spending == 2000 * 30 + 500 * 50 + 1000 * 32
    assert totals.road_spending == 7000 * 40 + 4500 * 60
    assert totals.share_spending == approx(117 / 667)
    assert totals.unlimited_rail_t == approx(5000 + 2000)
    assert totals.observed_share == approx(3500 / 15_000)


def test_co2_against_all_road(towns):
    totals = towns.indicators
    assert totals.all_road_co2_t == approx(15_000 * 500 * 0.075 / 1000)
    assert totals.co2_t == approx(25.2 + 431.25)
    assert totals.co2_saved_share == approx(106.05 / 562.5)


def test_a_train_through_a_yard_counts_once(towns):
    assert (towns.indicators.trains, towns.indicators.train_km) == (6, 6 * 400)
    assert sorted(result_table(towns, "services").rows) == [
        (MARKUP, "B", POLISH, "loco", 2, 2 / 52),
        (MARKUP, POLISH, "B", "loco", 2, 2 / 52),
        ("C2", "B", POLISH, "loco", 1, 1 / 52),
        ("C2", POLISH, "B", "loco", 1, 1 / 52),
    ]


def test_costs_by_kind(towns):
    first, second = towns.carriers
    assert first.costs == approx(
        {
            "haulage": 4 * 400 * 10,
            "track_fees": 4 * (100 * 1 + 50),
            "yards": 2 * (100 + 200) + 2 * (300 + 200),
            "wagons": 6000,
            "markup": 2420,
        }
    )
    assert (first.tonnes, first.revenue, first.margin) == approx((2500, 85_000, 58_380))
    assert (first.wagons, first.locomotives) == approx((1, 4 * 8 / 5000))
    assert (second.costs["yards"], second.cost) == approx((1000, 16_830))


@pytest.mark.parametrize("name", ["two-terminals", "loss-maker", "break-of-gauge", "corridors-cf"])
def test_accounts_and_totals_agree_with_the_solver(name):
    result = cases.solved(name)
    analysis = Analysis(result)
    own = {carrier.id: carrier for carrier in analysis.carriers}
    for account in result.carriers:
        figures = own[account.id]
        assert (figures.revenue, figures.cost) == approx((account.revenue, account.cost))
    assert all(use.spare() > -1e-6 for use in analysis.uses.values())
    for table in all_tables(analysis):
        assert {len(row) for row in table.rows} <= {len(table.columns)}
        labels = [column.label for column in table.columns]
        if "Rail (t/year)" in labels:
            assert table.total[labels.index("Rail (t/year)")] == approx(result.rail_t)
    assert len(key_findings(analysis)) in (3, 4)


def test_shares_by_product_and_carrier(towns):
    assert result_table(towns, "product_carriers").rows == [
        (FORMULA, MARKUP, 2000, 0.2, approx(2 / 3)),
        (FORMULA, "C2", 1000, 0.1, approx(1 / 3)),
        ("fruit", MARKUP, 500, 0.1, 1),
    ]
    assert result_table(towns, "products").total == ("Total", 15_000, 3500, 11_500, approx(7 / 30))


def test_loaded_and_empty_wagons_by_line(towns):
    assert result_table(towns, "lines").rows[:2] == [
        ("L1", MARKUP, POLISH, "G", 2000, 2, 40, 0, 0),
        ("L1", MARKUP, "G", POLISH, 500, 2, 20, 20, 0.5),
    ]


def test_use_of_tracks_yards_slots_and_fleets(towns):
    assert result_table(towns, "tracks").rows == [
        ("GB", "G", "B", 3500, 3, 3, 3, 1, "full"),
        ("AG", POLISH, "G", 3500, 3, 3, 10, 0.3, ""),
    ]
    assert result_table(towns, "yards").rows == [
        (POLISH, 3, 3, 6, 0.5, ""),
        ("B", 3, 3, None, None, "no limit"),
    ]
    assert result_table(towns, "slots").rows[0] == ("L2", MARKUP, "G", "B", 2, 2, 8, 0.25, "")
    assert result_table(towns, "fleet").rows[0] == (MARKUP, "wagons", "flat", 1, 4, 0.25)


def test_a_limit_that_is_switched_off_is_never_full(towns):
    result = replace(towns.result, scenario=towns.scenario.with_settings(limits=False))
    assert not Analysis(result).uses[Limit("track", "GB")].full


def test_traffic_by_carrier_and_product(towns):
    def on_gb(**only):
        both = towns.traffic(**only)["GB"]
        return both.tonnes, both.trains

    assert on_gb() == (3500, 6)
    assert on_gb(carrier="C2") == (1000, 2)
    assert on_gb(product="fruit") == approx((500, 4 * 500 / 2500))
    assert towns.traffic(carrier="C2", product="fruit") == {}


def test_model_checks(towns):
    stated = disutility_check(towns)
    assert stated.points == {0: approx((0, math.log(7 / 3))), 1: approx((0, math.log(7)))}
    assert stated.r_squared is None
    observed = observed_check(towns)
    assert list(observed.points.values()) == [(0.3, 0.25), (0.125, 0.25), (0, 0)]
    # In fortieths x is 12, 5, 0 and y is 10, 10, 0: Sxy = 170/3, Sxx = 218/3, Syy = 200/3.
    assert observed.r_squared == approx(170**2 / (218 * 200))


def test_with_no_limit_binding_the_effective_disutility_is_the_stated_one():
    points = disutility_check(Analysis(cases.solved("two-terminals"))).points
    assert points == {0: approx((1.5 - 0.05 * 10, 1.0))}


def test_headline_figures(towns):
    assert [(figure.text, spaced(figure.detail)) for figure in headline(towns)] == [
        ("23.3%", "3,500 t a year"),
        ("19.6%", "1.4 million t-km a year"),
        ("17.5%", "117,000 € a year"),
        ("−18.9%", "106 t a year less"),
        ("6", "2,400 train-km"),
    ]


def test_no_share_of_spending_is_given_without_road_prices(towns):
    unpriced = [replace(row, road_price=0.0) for row in towns.scenario.demand]
    result = replace(towns.result, scenario=towns.scenario.with_rows("demand", unpriced))
    figure = headline(Analysis(result))[2]
    assert (figure.value, figure.detail) == (None, "some road prices are missing")


def test_accuracy_in_words(towns):
    stopped = Analysis(replace(towns.result, status="stopped", objective=123.0))
    assert accuracy(stopped).startswith("The run was stopped early. This plan is within 13% of")
    exact = Analysis(replace(towns.result, objective=0.0))
    assert accuracy(exact) == "This plan is proven to be the best possible."


def test_findings(towns):
    assert list(map(spaced, key_findings(towns))) == [
        "Rail carries 23.3% of 15,000 t a year (23.3% observed), and does best with =1+1 (30.0%).",
        "<b>A&B carries the most: 71% of the rail tonnes on 4 trains a year. "
        "For 86% of the rail tonnes, shippers like several routes equally, "
        "so the split between those rests on a tie.",
        "With no limits, shippers would send 46.7% by rail, 3,500 t a year more. "
        "The main cause: Track capacity G – B. For 1,000 t a year there is no rail route.",
        "Against sending everything by road, rail saves 106 t of CO₂ a year (18.9%).",
    ]


def test_real_data_is_not_given_illustrative_emission_factors_unsaid(towns):
    def finding(**settings):
        scenario = towns.scenario.with_settings(name="", illustrative=False, **settings)
        return key_findings(Analysis(replace(towns.result, scenario=scenario)))[-1]

    assert finding().endswith(", by illustrative emission factors.")
    assert finding(road_co2_kg_per_tkm=0.1, rail_co2_kg_per_tkm=0.01).endswith("%).")


def test_a_small_part_of_a_locomotive_does_not_read_as_none():
    assert list(map(Numbers().short, (0, 0.004, 0.05, 0.25, 3))) == [
        "0",
        "0.004",
        "0.05",
        "0.2",
        "3",
    ]


@pytest.mark.parametrize(
    ("gap", "text"),
    [(0.002, "0.2%"), (0.00201, "0.21%"), (1e-9, "0.01%"), (0.0123, "1.3%"), (1.0, "100%")],
)
def test_a_gap_is_rounded_up(gap, text):
    assert Numbers().gap(gap) == text


def test_numbers_take_the_readers_separators():
    german = Numbers(".", ",")
    assert german.plain(1234567.891, 2) == "1.234.567,89"
    assert german.plain(-0.001, 1) == "0,0"
    assert spaced(german.rough(999_999, "t")) == "1 million t"
    assert spaced(german.rough(1_254_000, "t")) == "1,25 million t"
    assert [listed("abcdef"[:n]) for n in (1, 3, 6)] == ["a", "a, b and c", "a, b, c and 3 more"]
