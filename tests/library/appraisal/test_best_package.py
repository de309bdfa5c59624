"""The best package, against trying every set."""

import math
import random
from dataclasses import replace
from itertools import combinations

import pytest

import railmodal
from measures import growing, in_a_row, twelve, two_bottlenecks, two_terminals, with_track
from railmodal import Investment, Project
from railmodal._appraisal import best as timing
from railmodal._appraisal.benefit import yearly_benefit
from railmodal._appraisal.curves import appraisal_from
from railmodal._appraisal.estimates import Estimates
from railmodal._appraisal.measures import changes_together, measures_of
from railmodal._appraisal.period import Period
from railmodal._appraisal.study import Study
from railmodal._appraisal.wording import package_verdict
from railmodal._appraisal.works import new_terminal
from railmodal._project import current_package
from railmodal._scenario.changes import apply_changes
from railmodal._scenario.rows import Track
from railmodal._scenario.years import in_year
from railmodal._solve import Previewer
from railmodal._wording import Numbers
from two_terminals import changed


@pytest.fixture
def no_time_to_spare(monkeypatch):
    """The figures that round an answer off take most of the previews."""
    monkeypatch.setattr(timing, "_SECONDS_IF_SMALL", 0)
    monkeypatch.setattr(timing, "_SECONDS_SPARE", 0)


def best(project, budget, **how):
    return railmodal.best_package(project, budget, confirm=False, **how)


def said(project, package):
    verdict = package_verdict(package, project.base, Numbers())
    return " ".join([verdict.headline, *verdict.details, *verdict.notes])


def invested(project, name, **cells):
    (own,) = (variant.investment for variant in project.variants if variant.name == name)
    return project.with_variant(name, project.scenario(name), replace(own, **cells))


def test_two_bottlenecks_in_a_row_are_built_together():
    project = two_bottlenecks()
    package = railmodal.best_package(project, 2e6)
    assert (package.names, package.cost, package.proven) == (("South", "North"), 2e6, True)
    both = with_track(project.scenario("South"), "MB", capacity=40)
    as_one = project.with_variant("Both", both, Investment(cost=2e6, opens=2026))
    assert package.npv == pytest.approx(railmodal.appraise(as_one, "Both").npv, rel=1e-6)
    assert all(one.alone < 0 for one in package.standings)
    assert package.confirmation.agrees and package.confirmation.whole.rail_t > 16_000
    assert "proven best among all 5 sets" in said(project, package)
    assert "pay only in company" in said(project, package)


def test_with_too_little_money_nothing_is_built():
    project = two_bottlenecks()
    package = best(project, 1.9e6)
    assert (package.names, package.cost, package.npv, package.proven) == ((), 0, 0, True)
    assert "build nothing" in said(project, package)
    assert package.by_budget[0].names == ("South", "North")


def test_needs_and_excludes_are_kept_to(no_time_to_spare):
    project = two_bottlenecks()
    assert best(invested(project, "South", excludes="North"), math.inf).names == ()
    needy = invested(project, "South", needs="Loop")
    assert best(needy, 4e6).names == ("South", "North", "Loop")
    assert best(needy, 3e6).names == ()
    with pytest.raises(railmodal.InputError, match="which opens later, in 2030"):
        best(invested(needy, "Loop", opens=2030), 4e6)


def test_two_that_set_one_cell_are_never_both_built(no_time_to_spare):
    base = two_terminals(tracks={"capacity": 10})
    project = Project(base)
    for size in (15, 20):
        project = project.with_variant(
            f"To {size}", with_track(base, "AB", capacity=size), Investment(1)
        )
    package = best(project, 10)
    assert (package.names, package.sets) == (("To 20",), 3)
    assert "“To 15” and “To 20” both set 'Capacity' of track A – B" in said(project, package)


def test_rows_in_another_order_put_no_measures_at_odds(no_time_to_spare):
    project = two_bottlenecks()
    south = project.scenario("South")
    turned = south.with_rows("tracks", south.tracks[::-1])
    project = project.with_variant("South", turned, Investment(cost=1e6, opens=2026))
    assert best(project, 2e6).names == ("South", "North")


def test_a_carrier_serves_the_new_terminals_of_all_measures():
    base = changed(in_a_row(), carriers={"terminals": ("A", "B")})
    base = base.with_rows("nodes", [*base.nodes, replace(base.nodes[-1], id="N", lat=44.0)])
    project = Project(base)
    for node in "MN":
        built = apply_changes(base, new_terminal(base, node))
        project = project.with_variant(node, built, Investment(1))
    study = Study(project, measures_of(project), bool)
    assert study.catalogue.is_possible(0b11)
    both = apply_changes(base, changes_together(project, "MN"))
    for scenario in (both, study.previews.scenario(0b11, (1.0,))):
        assert scenario.carriers[0].terminals == ("A", "B", "M", "N")


def test_excluding_a_variant_that_has_no_cost_is_no_fault(no_time_to_spare):
    project = invested(two_bottlenecks(), "South", excludes="Loop")
    project = project.with_variant("Loop", project.scenario("Loop"))
    assert best(project, 2e6).names == ("South", "North")


def test_a_benefit_that_peaks_between_the_years_of_the_grid_is_not_ruled_out(monkeypatch):
    """A lower price gains while the track has room, and is a mere transfer once it is full."""
    base = growing(two_terminals(tracks={"capacity": 140}), 8.0)
    free = Project(base).with_variant("M", changed(base, routes={"price": 20}), Investment(life=9))
    worth = railmodal.appraise(free, "M").npv
    assert Estimates(Study(free, measures_of(free), bool)).at_most(1) > worth
    # Even where that bound fails, a small study has all its years solved.
    monkeypatch.setattr(Period, "rise", lambda *_: 1.0)
    assert Estimates(Study(free, measures_of(free), bool)).at_most(1) < 0.95 * worth
    package = best(invested(free, "M", cost=0.98 * worth), math.inf)
    assert (package.names, package.proven) == (("M",), True)


def test_changes_that_do_not_fit_together_are_left_out_and_named():
    base = in_a_row()
    project = Project(base)
    for name in ("one", "other"):
        link = Track(id=name, start="A", end="B", length_km=500)
        project = project.with_variant(
            name, base.with_rows("tracks", [*base.tracks, link]), Investment(1)
        )
    package = best(project, 10)
    assert package.proven and "do not fit together" in said(project, package)


def test_each_measure_counts_from_its_own_opening(no_time_to_spare):
    project = invested(two_bottlenecks(), "North", opens=2029)
    years = best(project, 2e6).appraisal.years.set_index("year")
    assert list(years.index[years.shippers > 1]) == list(range(2029, 2035))
    assert (years.investment[2025], years.investment[2028]) == (-1e6, -1e6)


def random_project(seed):
    """Limits in series and other changes that help or hinder, while demand grows."""
    draw = random.Random(seed)
    base = changed(in_a_row(), settings={"appraisal_years": 5}, flat={"available": 3})
    base = growing(with_track(base, "MB", capacity=draw.choice([10, 16])), 1.6, 2029)
    variants = {
        "south": with_track(base, "AM", capacity=draw.choice([25, 45])),
        "north": with_track(base, "MB", capacity=draw.choice([30, 45])),
        "wagons": changed(base, flat={"available": 9}),
        "longer": changed(base, tracks={"max_train_length_m": 440}),
        "cheaper": changed(base, routes={"price": 22}),
    }
    project = Project(base)
    for name, scenario in variants.items():
        investment = Investment(cost=draw.randrange(1, 9) * 1e5, opens=2026, life=8)
        project = project.with_variant(name, scenario, investment)
    return project


def every_set(project, budget, years):
    """Their values from a preview each for every year, with nothing reused."""
    base, quick = project.base, Previewer()
    investments = {variant.name: variant.investment for variant in project.variants}
    before, values = {year: quick(in_year(base, year)) for year in years}, {(): 0.0}
    for names in (c for size in range(1, 13) for c in combinations(investments, size)):
        if sum(investments[name].cost for name in names) <= budget:
            built = apply_changes(base, changes_together(project, names))
            benefits = {y: yearly_benefit(before[y], quick(in_year(built, y))) for y in years}
            values[names] = appraisal_from(base, {n: investments[n] for n in names}, benefits).npv
    return values


def test_it_equals_appraising_every_set(no_time_to_spare):
    project = random_project(2)
    costs = {variant.name: variant.investment.cost for variant in project.variants}
    values = every_set(project, 3e6, range(2026, 2030))
    for budget in (9e5, 3e6):
        wanted = max(
            (names for names in values if sum(map(costs.get, names)) <= budget), key=values.get
        )
        package = best(project, budget)
        assert (package.names, package.proven) == (wanted, True)
        assert package.npv == pytest.approx(values[wanted], rel=1e-4)
        for other in package.runners_up:
            assert other.npv == pytest.approx(values[other.names], rel=0.03)


def test_one_preview_answers_the_sets_that_differ_in_limits_not_reached():
    base = changed(with_track(in_a_row(), "MB", capacity=20), flat={"available": 50})
    project = Project(base)
    for name, scenario in {
        "south": with_track(base, "AM", capacity=40),
        "north": with_track(base, "MB", capacity=40),
        "wagons": changed(base, flat={"available": 60}),
    }.items():
        project = project.with_variant(name, scenario, Investment(1))
    previews = Study(project, measures_of(project), bool).previews
    gained = [previews.benefit(chosen, (1.0,)).rail_t for chosen in range(8)]
    assert gained == pytest.approx([0, 10_000, 0, 16_894] * 2, abs=1)
    assert previews.count == 3


@pytest.mark.parametrize("calls", [0, 12, 30])
def test_stop_keeps_the_best_so_far_and_claims_no_proof(calls):
    project, asked, reports = random_project(1), iter(range(10**6)), []
    package = best(
        project, 3e6, on_progress=reports.append, should_stop=lambda: next(asked) >= calls
    )
    assert package.stopped and not package.proven and reports
    assert "was stopped" in said(project, package) and "build nothing" not in said(project, package)
    assert package.npv >= 0 and package.cost <= 3e6
    assert bool(package.appraisal) == bool(package.names)


@pytest.mark.parametrize("budget", [-1, math.nan, "much"])
def test_a_bad_budget_is_refused(budget):
    with pytest.raises(railmodal.InputError, match="the budget cannot be"):
        best(two_bottlenecks(), budget)


def test_a_project_with_no_measure_is_told_so():
    with pytest.raises(railmodal.InputError, match="Give at least one variant an investment"):
        best(Project(two_terminals()), 1e6)


def test_measures_unit_costs_and_the_package_are_saved(tmp_path):
    project = invested(two_bottlenecks(), "Loop", needs="South", upkeep=5.5)
    rates = replace(project.unit_costs, loop=7e6)
    project = replace(project, unit_costs=rates, package=railmodal.best_package(project, 2e6))
    railmodal.save(project, tmp_path / "a.railmodal")
    opened = railmodal.load(tmp_path / "a.railmodal")
    assert opened == project and current_package(opened) == project.package
    assert current_package(invested(opened, "Loop", cost=1.0)) is None
    assert current_package(replace(opened, base=opened.base.with_settings(carbon_value=9))) is None
    assert current_package(opened.with_variant("No measure", opened.base)) is not None


def test_twelve_measures_on_the_first_example_equal_trying_every_set(no_time_to_spare):
    """Level demand and no cheap measure keep the previews few; the benchmark has neither."""
    project, budget = twelve(), 115e6
    for variant in project.variants:
        project = invested(project, variant.name, cost=max(variant.investment.cost, 50.5e6))
    project = replace(project, base=replace(in_year(project.base, 2040), carbon_values=()))
    values = every_set(project, budget, [2029])
    package = best(project, budget)
    assert (package.names, package.sets) == (max(values, key=values.get), len(values))
    assert package.proven and package.names
    assert package.npv == pytest.approx(max(values.values()), abs=0.005 * budget)
