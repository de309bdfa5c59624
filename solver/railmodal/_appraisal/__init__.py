"""Years and money: what a measure is worth, and the best package for a budget."""

from .benefit import Books, benefit_between, yearly_benefit
from .best import best_package
from .costing import cost_items, proposed_cost
from .curves import appraisal_from
from .listing import measure_cautions, measures_table
from .measures import Measure, changes_together, measures_of, overlaps
from .money import comparison_faults, money_faults, price_weights, unpriced_products
from .outlook import FULL, NEARLY_FULL, Filling, Outlook, filling_table, outlook_of
from .period import Period
from .single import appraise, has_break_even, known_appraisal, work_out
from .tables import GROUPS, money_unit
from .wording import Verdict, appraisal_verdict, package_verdict
from .workbook import write_appraisal
from .works import (
    longer_loops,
    more_paths,
    new_link,
    new_terminal,
    second_gauge,
    straight_km,
    stretch,
)
