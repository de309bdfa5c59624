"""The plan check refuses a plan that breaks any one family of constraints."""

import ast
import math
from dataclasses import replace
from pathlib import Path

import pytest

from railmodal._algorithm.plans import check
from railmodal._result import FleetUse, Plan, RouteFlow, TrainFlow, WagonFlow
from two_terminals import changed, priced

LOADED = WagonFlow("L1", "A", "flat", "A", "B", "steel", 100)
EMPTY = WagonFlow("L1", "B", "flat", None, None, None, 100)
OUT, BACK = TrainFlow("L1", "A", "loco", "B", 5), TrainFlow("L1", "B", "loco", "A", 5)
PLAN = Plan(
    routes=(RouteFlow("R1", 5_000),),
    wagons=(LOADED, EMPTY),
    trains=(OUT, BACK),
    fleet=(FleetUse("C1", "flat", 1),),
)


def broken(scenario, **parts):
    return {v.constraint for v in check.PlanChecker(scenario).violations(replace(PLAN, **parts))}


def test_a_plan_that_meets_every_limit_exactly_passes():
    tight = changed(
        priced(11.8),
        demand={"tonnes": 5_000.0},
        lines={"slots": 5.0},
        tracks={"capacity": 5.0, "max_train_weight_t": 1_400.0},
        nodes={"capacity": 5.0},
        flat={"available": 1.0},
        loco={"available": 0.02},
    )
    assert broken(tight) == set()


@pytest.mark.parametrize(
    ("constraint", "scenario", "parts"),
    [
        ("1a", changed(demand={"tonnes": 4_999.0}), {}),
        ("5", changed(), {"routes": (RouteFlow("R1", 5_000.01),)}),
        ("6", changed(wagons={"gauges": ("iberian",)}), {}),
        ("6", changed(), {"wagons": (replace(LOADED, product="milk"), EMPTY)}),
        ("7", changed(), {"wagons": (LOADED, replace(EMPTY, count=99))}),
        ("throughput", changed(nodes={"throughput_t": 4_999.0}), {}),
        ("8", changed(tracks={"max_train_length_m": 399.0}), {}),
        ("9", changed(tracks={"max_train_weight_t": 1_399.0}), {}),
        ("9", changed(locomotives={"max_haul_t": 1_399.0}), {}),
        ("10", changed(lines={"slots": 4.0}), {}),
        ("11", changed(tracks={"capacity": 4.0}), {}),
        ("12", changed(), {"trains": (replace(OUT, bound_for="A"), BACK)}),
        ("12", changed(locomotives={"gauges": ("iberian",)}), {}),
        ("14", changed(nodes={"capacity": 4.0}), {}),
        ("15", changed(), {"fleet": ()}),
        ("15", changed(flat={"available": 0.0}), {}),
        ("16", changed(loco={"available": 0.019}), {}),
        ("17", priced(11.79), {}),
        ("17", changed(priced(11.8), settings={"cost_markup": 0.01}), {}),
        ("18", changed(priced(5.0), settings={"idle_share": 0.049}), {}),
        ("19", changed(), {"routes": (RouteFlow("R1", -1),)}),
        ("19", changed(), {"routes": (RouteFlow("R1", math.nan),)}),
        ("20", changed(), {"trains": (replace(OUT, count=5.5), BACK)}),
    ],
)
def test_each_family_is_refused(constraint, scenario, parts):
    assert broken(scenario, **parts) == {constraint}


def test_a_train_must_reach_the_yard_that_it_is_bound_for():
    two = changed()
    three = replace(
        two,
        nodes=(*two.nodes, replace(two.nodes[1], id="C")),
        tracks=(*two.tracks, replace(two.tracks[0], id="BC", start="B", end="C")),
        lines=(*two.lines, replace(two.lines[0], id="L2", nodes=("B", "C"))),
    )
    through, onward = replace(OUT, bound_for="C"), TrainFlow("L2", "B", "loco", "C", 5)
    assert broken(three, trains=(through, onward, BACK)) == set()
    assert broken(three, trains=(through, BACK)) == {"13"}


def test_the_ways_of_a_line_share_its_slots():
    def with_slots(slots):
        scenario = changed(lines={"slots": slots})
        way = replace(scenario.lines[0], id="way", slots=None, slots_of="L1")
        return scenario.with_rows("lines", [*scenario.lines, way])

    trains = (OUT, BACK, replace(OUT, line="way", count=2))
    assert broken(with_slots(7.0), trains=trains) == set()
    assert broken(with_slots(6.0), trains=trains) == {"10"}


def test_the_check_shares_no_code_with_the_formulation():
    tree = ast.parse(Path(check.__file__).read_text("utf-8"))
    own = {
        node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level
    }
    assert own == {"_result", "_scenario"}
