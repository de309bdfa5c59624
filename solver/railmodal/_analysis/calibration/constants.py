"""The one edit that calibration makes."""

from collections.abc import Mapping
from dataclasses import replace

from ..._scenario import Scenario
from ..estimation import CONSTANT, constant_row, with_distinct_names


def shift_constants(scenario: Scenario, shifts: Mapping[str, float]) -> Scenario:
    """Moves each product's own rail constant; a product that has none gets one."""
    rows, waiting = [], {product: shift for product, shift in shifts.items() if shift}
    if not waiting:
        return scenario
    for row in scenario.coefficients:
        own = row.attribute == CONSTANT and row.mode == "rail" and len(row.products) == 1
        shift = waiting.pop(row.products[0], 0) if own else 0
        rows.append(replace(row, value=round(row.value + shift, 10)) if shift else row)
    added = [constant_row(scenario, product, shift) for product, shift in waiting.items()]
    named = with_distinct_names([*rows, *added])
    return scenario.with_rows("coefficients", [*rows, *named[len(rows) :]])
