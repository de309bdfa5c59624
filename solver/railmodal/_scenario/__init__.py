"""What a planner enters: tables, settings, variants, and the checks on them."""

from .changes import (
    AddRow,
    Change,
    Changes,
    InYear,
    MergeCarriers,
    RaiseColumn,
    RemoveRow,
    RenameId,
    ReplaceTable,
    ScaleColumn,
    SetCell,
    SetExtraColumns,
    SetSetting,
    apply_changes,
)
from .columns import LARGEST_NUMBER, Column, Kind, Value, columns_of, number
from .defaults import DEFAULTS, Default, default_cells, default_held, defaults_in_use
from .deletion import Deletion, count_of, indexes_of, plan_deletion, short_name
from .descriptions import Description, describe, row_name, shortest, value_text
from .difference import changes_between, rows_after_edit, rows_by_key, split_off_rules
from .drawing import (
    displaced_legs,
    new_node,
    new_track,
    proposed_length_km,
    rounded_km,
    usual_node_cells,
    usual_track_cells,
    with_coordinates,
    with_legs_listed,
    with_reach_kept,
    with_sketch_places,
    with_terminal_in_use,
)
from .edits import (
    Cell,
    add_blank_rows,
    add_column,
    add_rows,
    clashing_ids,
    duplicate_rows,
    fresh_id,
    ids_added,
    ids_in_use,
    remove_column,
    scale_demand_rows,
    set_cells,
    tidy,
    unlisted_products,
    with_products_listed,
)
from .findings import Finding, InputError, errors_among, few_alike, numbered_as_listed
from .joining import Join, plan_join
from .lines import LineFacts, all_line_facts, line_facts
from .lorries import lorry_hours, lorry_km, lorry_legs, road_km_of, road_price_of
from .map_sources import FROM_GAZETTEER, FROM_RAILWAYS, SOURCE_COLUMN, map_credits
from .memo import Memo
from .own_ids import split_off_renames, with_renaming, without_renames, without_same_renames
from .own_splits import with_parts_following
from .places import DETOUR, Point, coordinates, great_circle_km, shape_points, sketch_place
from .presets import (
    close_track,
    free_slots,
    longer_trains,
    monopoly,
    robustness,
    scale_demand,
    scale_road_prices,
    scale_speeds,
    scale_track_fees,
    set_track_capacity,
)
from .renaming import Renaming
from .rows import (
    BUILT_IN_ATTRIBUTES,
    STANDARD_GAUGE,
    Access,
    Carrier,
    Coefficient,
    Demand,
    FleetEntry,
    Growth,
    Line,
    Locomotive,
    Node,
    Product,
    Record,
    Route,
    Track,
    Wagon,
    YardCost,
    Zone,
)
from .sameness import same_input
from .scenario import Scenario
from .searching import searchable
from .serving import with_services, worked_out
from .settings import Settings
from .splitting import Split, plan_split
from .starter import (
    Need,
    new_scenario,
    rests_on_default_constant,
    still_missing,
    with_defaults,
    with_loads_for_new_products,
    with_what_is_lacking,
)
from .tables import TABLES, Key, Table
from .tariffs import (
    FullTrain,
    RouteFacts,
    Stock,
    all_route_facts,
    has_tariff,
    route_facts,
    tariffs_of,
)
from .validation import did_you_mean, errors_in, validate, validate_as_listed
from .ways import WayFinder
from .years import carbon_value_in, growth_factor, in_year
