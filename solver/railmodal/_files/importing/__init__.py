"""One table of any file into a scenario: mapped, filtered and merged."""

from .batch import other_headers
from .guessing import guess_recipe, guess_sheet, guess_table, usual_detour
from .plan import ImportPlan, plan_import
from .recipe import (
    Constant,
    Filter,
    FromColumn,
    MadeUpId,
    PerRoadKm,
    Recipe,
    Source,
    StraightLine,
    can_add,
    is_distance,
)
from .source_rows import distinct_values, likeliest_filter, source_block
from .whole import row_count, usual_tables, with_tables
