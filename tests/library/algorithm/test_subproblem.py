"""Algorithm 2 against a general nonlinear solver."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from railmodal._algorithm.plans.market import Market
from railmodal._model.convexity import entropy

SHARED_LINES = {
    "apart": [{0}, {1}, {2}],
    "nested": [{0}, {0, 1}, {2}],
    "overlapping": [{0, 1}, {1, 2}],
}


@pytest.mark.parametrize("kind", SHARED_LINES)
@given(st.integers(0, 10_000))
def test_a_demand_rows_flows_are_optimal(kind, seed):
    draw = np.random.default_rng(seed)
    handicaps = draw.uniform(-1, 1.5, 3)
    rooms = {frozenset(routes): draw.uniform(0.02, 0.3) for routes in SHARED_LINES[kind]}
    uses = np.array([[route in routes for route in range(3)] for routes in rooms], dtype=float)
    room = np.array(list(rooms.values()))

    def value(flows):
        return handicaps @ flows + entropy(flows.sum(), 1.0)

    flows = np.array(Market(1.0, [0, 1, 2], rooms).best_flows(handicaps.tolist()))
    fits = {"type": "ineq", "fun": lambda x: room - uses @ x}
    best = minimize(value, np.full(3, 0.005), bounds=[(0, 1)] * 3, constraints=fits, tol=1e-12)
    assert np.all(uses @ flows <= room + 1e-9) and np.all(flows >= 0)
    assert value(flows) <= best.fun + 1e-7


def test_filling_the_best_route_first_is_wrong_where_it_blocks_two_others():
    market = Market(1_000.0, [0, 1, 2], {frozenset({0, 1}): 10.0, frozenset({1, 2}): 10.0})
    assert market.best_flows([0.1, 0.0, 0.1]) == pytest.approx([10, 0, 10])


def test_a_tie_goes_to_the_first_route():
    market = Market(1_000.0, [0, 1], {frozenset({0}): 900.0, frozenset({1}): 900.0})
    assert market.best_flows([0.0, 0.0]) == [500, 0]
