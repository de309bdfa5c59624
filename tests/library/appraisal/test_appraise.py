"""From a year's benefit to a present value."""

import shutil
import subprocess
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

import railmodal
from measures import appraised, growing, two_bottlenecks, two_terminals, with_track
from railmodal import Investment, Project
from railmodal._appraisal import study
from railmodal._appraisal.curves import appraisal_from
from railmodal._appraisal.outlook import filling_table, outlook_of
from railmodal._appraisal.single import work_out
from railmodal._appraisal.wording import appraisal_verdict
from railmodal._appraisal.workbook import write_appraisal
from railmodal._investment.value import Benefit
from railmodal._scenario.rows import CarbonValue, Growth
from railmodal._wording import Numbers
from two_terminals import changed

WORKED = Investment(cost=1e6, upkeep=1e4, opens=2027, life=5)


def worked(investment=WORKED):
    return appraisal_from(two_terminals(), {"=Loop": investment}, {2030: Benefit(shippers=4e5)})


def test_the_example_worked_in_a_spreadsheet():
    """With LibreOffice's NPV and IRR, from the flows below."""
    appraisal = worked()
    years = appraisal.years
    assert list(years.year) == list(range(2025, 2035))
    assert list(years.investment) == [0, -1e6, 0, 0, 0, 0, -1e6, 0, 0, 4e5]
    assert list(years.upkeep) == [0, 0, *[-1e4] * 8]
    assert list(years.shippers) == [0, 0, *[4e5] * 8]
    assert years.discount[2] == pytest.approx(1 / 1.05**2)
    assert (appraisal.npv, appraisal.bcr, appraisal.irr) == pytest.approx(
        (959_869.0995, 1.63893, 0.2648184)
    )
    assert worked(replace(WORKED, cost=appraisal.break_even_cost)).npv == pytest.approx(0, abs=1e-3)


def test_what_opens_in_the_base_year_was_paid_for_the_year_before():
    years = worked(Investment(cost=100, opens=2025, life=10)).years
    assert (years.year[0], years.investment[0], years.discount[0]) == (2024, -100, 1.05)
    assert years.investment.sum() == -100


def test_no_rate_of_return_or_ratio_is_made_up():
    free = worked(Investment(opens=2026))
    assert (free.bcr, free.irr, free.break_even_cost) == (None, None, None)
    assert worked(replace(WORKED, cost=1e7)).irr < 0


def test_a_limit_that_starts_to_bind_is_caught(monkeypatch):
    """Shippers fill 26.9 trains at first, and the 40 paths from 2041."""
    base = growing(
        two_terminals(tracks={"capacity": 40}, settings={"appraisal_years": 30}), 1.9, 2054
    )
    project = Project(base).with_variant("M", with_track(base, "AB", capacity=46), Investment(1e6))
    exact = work_out(project, "M", break_even=False)
    assert all(year.solved for year in exact.by_year[1:])
    assert [year.year for year in exact.by_year if year.total > 1] == list(range(2041, 2055))
    monkeypatch.setattr(study, "_FEW_ROWS", 0)
    sampled = work_out(replace(project, base=replace(base)), "M", break_even=False)
    assert sum(year.solved for year in sampled.by_year) < 20
    assert sampled.present("shippers", "external") == pytest.approx(
        exact.present("shippers", "external"), rel=0.01
    )


def test_demand_that_rises_and_falls_is_followed(monkeypatch):
    monkeypatch.setattr(study, "_FEW_ROWS", 0)
    path = [Growth(year=2028, factor=2.0), Growth(year=2034, factor=0.5)]
    base = two_terminals().with_rows("growth", path)
    shippers = appraised(base, changed(base, routes={"price": 20}), opens=2025).years.shippers
    factors = [1, 4 / 3, 5 / 3, 2, 1.75, 1.5, 1.25, 1, 0.75, 0.5]
    assert list(shippers) == pytest.approx([321_631 * factor for factor in factors], rel=1e-4)


def test_carbon_follows_its_path():
    path = [CarbonValue(year=2025, value=100), CarbonValue(year=2035, value=300)]
    base = two_terminals().with_rows("carbon_values", path)
    rows = appraised(base, changed(base, routes={"price": 20})).by_year
    assert rows[5].climate == pytest.approx(200 * rows[5].co2_t) and rows[5].co2_t > 0


def test_at_the_break_even_demand_the_value_is_nothing():
    def at(factor):
        base = two_terminals(tracks={"capacity": 20}, demand={"tonnes": factor * 100_000})
        return appraised(base, with_track(base, "AB", capacity=60), cost=3e6, life=9)

    first = at(1.0)
    assert first.npv < 0 < first.break_even_demand - 1
    assert at(first.break_even_demand).npv == pytest.approx(0, abs=0.01 * 3e6)


@pytest.mark.parametrize(
    ("investment", "said"),
    [
        ({"cost": -5}, "its cost of -5 is negative. Enter 0 or more"),
        ({"upkeep": float("nan")}, "its upkeep 'nan' is not a finite number"),
        (
            {"opens": 2035},
            "2035 is not a year of the appraisal period. Enter a year from 2025 to 2034",
        ),
        ({"opens": 2024}, "2024 is not a year"),
        ({"opens": "2030"}, "'2030', which is text, is not a year"),
        ({"life": 0}, "its life cannot be 0 years"),
        ({"needs": "Tunnel"}, "needs “Tunnel”, which is not a measure"),
    ],
)
def test_a_bad_investment_gets_a_remedy(investment, said):
    with pytest.raises(railmodal.InputError, match=said):
        appraised(two_terminals(), two_terminals(routes={"price": 20}), **investment)


def test_a_base_year_is_asked_for():
    base = two_terminals(settings={"year": None})
    with pytest.raises(railmodal.InputError, match="no base year"):
        appraised(base, changed(base, routes={"price": 20}))


def test_a_measure_is_appraised_with_what_it_needs():
    project = two_bottlenecks()
    alone = railmodal.appraise(project, "North")
    assert (
        alone.present("shippers") == pytest.approx(0, abs=1) and "changes nothing" in alone.notes[0]
    )
    needy = Investment(cost=1e6, opens=2026, needs=["South"])
    both = railmodal.appraise(
        project.with_variant("North", project.scenario("North"), needy), "North"
    )
    assert (both.names, both.cost) == (("South", "North"), 2e6) and both.npv > 0


def test_a_benefit_that_comes_from_another_rule_is_pointed_out():
    base = two_terminals(tracks={"capacity": 10})
    notes = appraised(base, base.with_settings(limits=False)).notes
    assert "“M” changes the setting 'Capacity limits'" in notes[0]


@pytest.mark.parametrize(("cost", "doubted"), [(1e3, True), (3e6, False)])
def test_a_ratio_too_good_to_be_true_is_doubted(cost, doubted):
    base = two_terminals(tracks={"capacity": 10}, settings={"appraisal_years": 3})
    notes = appraised(base, with_track(base, "AB", capacity=30), cost=cost).notes
    assert any("real works seldom reach" in note for note in notes) == doubted


def test_a_kept_appraisal_is_not_passed_off_for_another_base():
    project = two_bottlenecks()
    first = railmodal.appraise(project, "Loop")
    assert railmodal.appraise(project, "Loop") is first
    other = replace(project, base=project.base.with_settings(discount_rate=0.1))
    assert railmodal.appraise(other, "Loop").discount_rate == 0.1


def test_the_year_in_which_a_track_fills():
    base = growing(
        two_terminals(tracks={"capacity": 40}, settings={"appraisal_years": 30}), 1.9, 2054
    )
    ((name, year, first, last),) = filling_table(outlook_of(base)).rows
    assert (name, year) == ("Track capacity A – B", "2041")
    assert (first, last) == pytest.approx((26.894 / 40, 1), rel=1e-3)


def exported(path):
    appraisal = worked()
    write_appraisal(appraisal, appraisal_verdict(appraisal, two_terminals(), Numbers()), path)
    return appraisal


def summary(path):
    rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Summary").to_python()
    return [row[1] for row in rows[17:20]], rows[0][0]


def test_the_workbook_holds_its_values_and_keeps_names_as_text(tmp_path):
    appraisal = exported(tmp_path / "a.xlsx")
    assert summary(tmp_path / "a.xlsx") == ([appraisal.npv, appraisal.bcr, appraisal.irr], "=Loop")


@pytest.mark.skipif(not shutil.which("localc"), reason="LibreOffice Calc is not installed")
def test_the_formulas_give_the_same_when_recalculated(tmp_path, monkeypatch):
    from xlsxwriter.worksheet import Worksheet

    write = Worksheet.write_formula
    monkeypatch.setattr(Worksheet, "write_formula", lambda *given: write(*given[:5], ""))
    appraisal = exported(tmp_path / "a.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "ods", "--outdir", tmp_path, tmp_path / "a.xlsx"]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True, timeout=300)
    found, _ = summary(tmp_path / "a.ods")
    assert found == pytest.approx([appraisal.npv, appraisal.bcr, appraisal.irr])
