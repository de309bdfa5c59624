from dataclasses import replace

import pytest

import cases
import railmodal
from railmodal import InputError, Options, Project
from railmodal._analysis.comparison import tables
from railmodal._analysis.comparison.gathering import Comparison, complete_comparison
from railmodal._analysis.comparison.pair import whole_trains_note
from railmodal._analysis.comparison.previews import Previews
from railmodal._analysis.comparison.stretches import stretch_shifts
from railmodal._analysis.comparison.sweep import Parameter, Sweep, sweep_variants
from railmodal._project import Variant
from railmodal._result import Stopped
from railmodal._scenario import presets
from railmodal._scenario.changes import RenameId, SetCell, SetSetting
from railmodal._solve import Previewer
from railmodal._wording import Numbers
from two_terminals import changed

BASE = cases.scenario("two-terminals")
# Road costs 44, so rail's disutility is 1.5 − 0.05 × 14 = 0.8 and its share 31.00%.
TOLL = Variant(id="toll", name="Toll", changes=presets.scale_road_prices(1.1))
CLOSED = Variant(id="closed", name="Closed", changes=presets.close_track("AB"))


def compared(project, previews=None):
    ids = ["Base", *(variant.id for variant in project.variants)]
    return complete_comparison(project, ids, previews or Previews(), Numbers())


def with_plans(project):
    for name in project.names:
        project = project.with_result(
            railmodal.solve(project.scenario(name), Options(gap=1e-5)), name
        )
    return project


def test_indicators_stand_side_by_side_with_their_changes():
    runs = list(compared(Project(BASE, (TOLL, CLOSED))).runs.values())
    shares = tables.side_by_side(runs)["Rail share of tonnes"]
    assert [(e.value, e.change.replace("\xa0", " "), e.sign) for e in shares] == [
        ("26.89%", "", 0),
        ("31.00%", "+4.11 points", 1),
        ("0.00%", "−26.89 points", -1),
    ]
    saved_t = 4108.4 * (640 * 0.075 - 600 * 0.018) / 1000
    assert runs[1].pair.difference("co2_t").change == pytest.approx(-saved_t, rel=1e-3)


def test_the_flows_that_a_wider_border_track_shifts_are_named_and_no_others():
    wider = Variant(name="Wider", changes=(SetCell("tracks", ("GIR-PER",), "capacity", 840.0),))
    (run,) = compared(Project(cases.scenario("corridors-cf"), (wider,))).others
    crossing = {
        (facts.route.origin, facts.route.destination, facts.route.product)
        for facts in run.analysis.routes.values()
        if any(t.id == "GIR-PER" for line, _ in facts.legs for t in run.analysis.lines[line].tracks)
    }
    assert set(list(run.pair.flows)[:5]) <= crossing
    assert len(run.pair.flows) < len(run.analysis.result.demand)
    assert run.pair.gained_t + run.pair.lost_t == pytest.approx(run.change_t, abs=20)
    product, origin, destination, *_ = tables.flow_shifts(run.pair).rows[0]
    assert f"most of all {product} from {origin} to {destination} (+" in run.pair.answer.details[0]


def test_whole_trains_are_mentioned_only_where_they_change_the_story():
    """One train takes all 1,076 t but 76, and a second would run at a loss."""
    thin = changed(demand={"tonnes": 4000, "road_price": 25}, routes={"price": 15})
    more = Variant(name="More", changes=presets.scale_demand(thin, 1.1))
    comparison = compared(with_plans(Project(thin, (more,))))
    assert comparison.others[0].change_t == pytest.approx(107.6, abs=0.1)
    assert whole_trains_note(comparison.reference, comparison.others[0]) == (
        "Whole trains change the story: in the checked plans rail carries the same in both."
    )
    comparison = compared(with_plans(Project(BASE, (TOLL,))))
    assert not whole_trains_note(comparison.reference, comparison.others[0])


def test_a_flow_that_one_scenario_lacks_counts_as_zero_there():
    back = BASE.with_rows("demand", [replace(BASE.demand[0], origin="B", destination="A")])
    (run,) = compared(Project(BASE).with_variant("Back", back)).others
    (row,) = tables.flow_shifts(run.pair).rows
    assert row[:3] == ("steel", "A", "B")
    assert row[3:6] == pytest.approx((26894, 0, -26894), abs=1)


def test_amounts_in_different_currencies_are_not_subtracted():
    pounds = replace(TOLL, changes=(*TOLL.changes, SetSetting("currency", "£")))
    (run,) = compared(Project(BASE, (pounds,))).others
    assert run.pair.difference("revenue") is None
    assert tables.carrier_shifts(run.pair).rows[0][-1] is None


def test_a_sweep_is_one_entry_and_does_not_lead():
    sweep = sweep_variants(BASE, None, Parameter("demand"), [50, 200, 400])
    comparison = compared(Project(BASE, (*sweep, TOLL)))
    assert [type(entry) is Sweep for entry in comparison.entries()] == [True, False]
    assert comparison.lead().name == "Toll"
    chosen = comparison.lead(sweep[0].id)
    assert comparison.entries(also=chosen)[1].name == "Demand 50%"


def test_an_answer_is_worked_out_once_even_after_a_renaming(monkeypatch):
    solved, solve = [], Previewer.__call__
    monkeypatch.setattr(Previewer, "__call__", lambda *given: solved.append(1) or solve(*given))
    previews, project = Previews(), Project(BASE, (TOLL,))
    compared(project, previews)
    renamed = replace(project, base=changed(products={"name": "Coils"}))
    assert Comparison(renamed, ["Base", "toll"], previews).waiting == ["Base", "toll"]
    assert "Coils" in compared(renamed, previews).others[0].pair.answer.details[0]
    assert len(solved) == 2
    previews.keep_only(renamed)
    assert not Comparison(renamed, ["Base", "toll"], previews).waiting
    assert Comparison(project, ["Base"], previews).waiting


def test_a_stop_leaves_nothing_half_done():
    previews = Previews()
    with pytest.raises(Stopped):
        previews.work_out(BASE, BASE, Numbers(), lambda: True)
    assert previews.known(BASE, BASE) is None


def test_the_library_gives_data_frames_with_no_run():
    frames = railmodal.compare(Project(BASE, (TOLL, CLOSED)), ["Closed"], against="Toll")
    assert list(frames) == [
        "About",
        "Indicators",
        "Products",
        "Carriers",
        "Terminals",
        "Flows",
        "Tracks",
    ]
    (flow,) = frames["Flows"].to_dict("records")
    assert flow["Scenario"] == "Closed"
    assert flow["Change (t/year)"] == pytest.approx(-31002.6, abs=1)


def test_the_library_names_the_scenario_that_has_errors():
    bad = Variant(name="Bad", changes=(SetCell("tracks", ("AB",), "length_km", -5.0),))
    with pytest.raises(InputError, match="in the scenario 'Bad', -5 is negative"):
        railmodal.compare(Project(BASE, (TOLL, bad)))


def test_tracks_in_a_row_that_change_alike_are_one_stretch():
    base = cases.scenario("full-track")
    free = Variant(name="Free", changes=presets.set_track_capacity("AB", 100))
    (run,) = compared(Project(base, (free,))).others
    assert len(run.pair.tracks) == 3
    direct, bypass = stretch_shifts(run.pair, 8).rows
    assert direct == (
        "A – B",
        600,
        pytest.approx(10000),
        *[pytest.approx(t, abs=1) for t in (26894, 16894)],
    )
    assert bypass == ("A – B", 700, *[pytest.approx(t, abs=1) for t in (12270, 0, -12270)])


@pytest.mark.parametrize(
    ("table", "old"),
    [("nodes", "A"), ("tracks", "AB"), ("products", "steel"), ("carriers", BASE.carriers[0].id)],
)
def test_a_row_with_another_id_in_a_variant_is_still_the_same_row(table, old):
    renamed = replace(TOLL, changes=(*TOLL.changes, RenameId(table, (old,), "Z")))
    for ids, change in ((["Base", "toll"], 4108), (["toll", "Base"], -4108)):
        (run,) = complete_comparison(Project(BASE, (renamed,)), ids, Previews(), Numbers()).others
        for shifts in (tables.flow_shifts, tables.track_shifts):
            assert [row[-1] for row in shifts(run.pair).rows] == [pytest.approx(change, abs=1)]
        assert len(tables.carrier_shifts(run.pair).rows) == 1
