"""Scenarios side by side, and sweeps."""

from .findings import comparison_findings, most_different, share_sentence
from .pair import Run, shifts
from .sweep import WIDEST_CHARTED_GAP, Parameter, Sweep, find_sweeps, paper_grid, sweep_variants
from .tables import (
    TOO_SMALL,
    TOO_SMALL_NOTE,
    Entry,
    comparison_tables,
    demand_shifts,
    gap_text,
    product_shifts,
    side_by_side,
    signed,
    sweep_table,
    track_shifts,
)
