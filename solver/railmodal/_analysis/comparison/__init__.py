"""Scenarios side by side, and sweeps."""

from .edits import Edits
from .gathering import Comparison, complete_comparison
from .movements import by_terminal, by_track, differences
from .pair import Pair, Run, doubts_in_short, whole_trains_note
from .previews import Previews
from .stretches import stretch_shifts
from .sweep import (
    SWEPT_SETTINGS,
    Parameter,
    Sweep,
    find_sweeps,
    folded_sweeps,
    paper_grid,
    sweep_variants,
)
from .tables import (
    DIVISIBLE_NOTE,
    Entry,
    carrier_shifts,
    comparison_tables,
    flow_shifts,
    product_shifts,
    side_by_side,
    signed,
    sweep_table,
    terminal_shifts,
    track_shifts,
)
