"""What an editor needs beyond pure edits: reading entries and pastes, and what to offer."""

from .blanks import worked_out
from .entry import Refusal, read_cells, screen_cells
from .further_columns import (
    ATTRIBUTE_TABLES,
    coefficients_using,
    column_values,
    editable_columns,
    header_fault,
)
from .offered import applies_to, continuations, label_of, offers
from .paste import block_text, plan_paste, read_block
from .published import (
    CREDIT,
    EXCEPTION_COLUMNS,
    GROUPS,
    SHIPMENT_T,
    likely_group,
    with_published_coefficients,
)
from .totals import RailShare, demand_totals, route_counts, tonnes_by_product, unconstrained_shares
