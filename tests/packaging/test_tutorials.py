"""The figures that the tutorials promise."""

import pytest

import cases
import railmodal
import tutorials
from railmodal._analysis.causes.ranking import bottlenecks
from railmodal._analysis.figures.analysis import Analysis


def test_the_first_scenario():
    scenario = tutorials.first_scenario()
    assert railmodal.validate(scenario) == []
    assert railmodal.solve(scenario).rail_share == pytest.approx(0.612, abs=0.0005)
    limited = railmodal.solve(tutorials.with_capacity(scenario, "T1", 30))
    assert limited.rail_share == pytest.approx(0.3065, abs=0.005)
    assert "Barcelona – Lyon" in bottlenecks(Analysis(limited))[0].title


def test_the_workshop_finds_its_bottleneck():
    base = cases.solved("corridors-cf")
    assert base.rail_share == pytest.approx(0.036, abs=0.001)
    assert "Girona – Perpignan" in bottlenecks(Analysis(base))[0].title
