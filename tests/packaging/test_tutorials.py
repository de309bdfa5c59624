"""The figures that the tutorials promise."""

import pytest

import cases
import railmodal
import tutorials
from railmodal._analysis.causes.ranking import bottlenecks
from railmodal._analysis.figures.analysis import Analysis
from railmodal._scenario.changes import apply_changes


def test_the_first_scenario():
    scenario = tutorials.first_scenario()
    assert railmodal.validate(scenario) == []
    base = railmodal.solve(scenario)
    assert base.rail_share == pytest.approx(0.24, abs=0.005)
    charged = railmodal.preview(apply_changes(scenario, tutorials.ROAD_CHARGE))
    assert charged.rail_share == pytest.approx(0.29, abs=0.005)
    closed = railmodal.preview(apply_changes(scenario, tutorials.first_closure(scenario)))
    assert 0.9 < closed.demand[0].rail_t / base.demand[0].rail_t < 0.98


def test_the_workshop_finds_its_bottleneck():
    base = cases.solved("corridors-cf")
    assert base.rail_share == pytest.approx(0.036, abs=0.001)
    assert "Girona – Perpignan" in bottlenecks(Analysis(base))[0].title
