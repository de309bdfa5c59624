"""The figures that the tutorials promise."""

import pytest

import cases
import railmodal
import tutorials
from railmodal._analysis.figures import Analysis
from railmodal._analysis.figures.elasticities import elasticity_warnings
from railmodal._scenario.changes import InYear, SetCell, SetSetting, apply_changes
from railmodal._scenario.presets import close_track, longer_trains


def test_the_first_scenario():
    scenario = tutorials.first_scenario()
    assert railmodal.validate(scenario) == []
    base = railmodal.solve(scenario)
    assert base.rail_share == pytest.approx(0.24, abs=0.005)
    charged = railmodal.preview(apply_changes(scenario, tutorials.ROAD_CHARGE))
    assert charged.rail_share == pytest.approx(0.29, abs=0.005)
    closed = railmodal.preview(apply_changes(scenario, tutorials.first_closure(scenario)))
    assert 0.9 < closed.demand[0].rail_t / base.demand[0].rail_t < 0.98


def doubled(*tracks):
    return [SetCell("tracks", (track,), "capacity", 1300.0) for track in tracks]


@pytest.mark.parametrize(
    ("changes", "tonnes"),
    [
        ([SetSetting("road_charge_per_tkm", 0.05)], 3_090_000),
        (close_track(tutorials.WORKSHOP_TRACKS[0]), -907_000),
        (longer_trains(740), 453_000),
        ([InYear(2040)], 1_520_000),
        (doubled(tutorials.WORKSHOP_TRACKS[0]), 0),
        (doubled(*tutorials.WORKSHOP_TRACKS), 166_000),
    ],
)
def test_the_workshops_answers(changes, tonnes):
    scenario = cases.scenario("pyrenees")
    base, changed = map(railmodal.preview, (scenario, apply_changes(scenario, changes)))
    assert base.rail_share == pytest.approx(0.191, abs=0.0005)
    assert changed.rail_t - base.rail_t == pytest.approx(tonnes, rel=0.01, abs=100)


def test_the_first_example_raises_no_warning():
    scenario = cases.scenario("pyrenees")
    assert railmodal.validate(scenario) == []
    assert elasticity_warnings(Analysis(railmodal.preview(scenario))) == []
