"""One table of any file into a scenario: mapped, filtered and merged."""

from .column_guesses import best_header, following_step, guess_header
from .completing import UnknownSystem
from .consequences import Consequences
from .frame import Frame, key_of, keys
from .guessing import answered, guess_recipe, guess_sheet, guess_table
from .matrix import MATRIX_CELL
from .merging import added_to
from .plan import ImportPlan, LeftOut, plan_import
from .preparing import likeliest_filter, other_frame, place_keys, prepare
from .recipe import (
    AlongRoads,
    Constant,
    FromColumn,
    MadeUpId,
    OnTheMap,
    PerRoadKm,
    Recipe,
    Source,
    can_add,
)
from .remembering import Recalled, recall, remembered, remembered_separator
from .reshaping import SIGNS, looked_up_name
from .steps import (
    Compute,
    DropFlags,
    Filter,
    LookUp,
    MapValues,
    Mirror,
    OtherTable,
    Share,
    Split,
    SplitPosition,
    Stack,
    Step,
)
from .whole import rejected_tonnes, row_count, usual_tables, with_tables
