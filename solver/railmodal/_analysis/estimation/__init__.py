"""Fitting the choice model's coefficients to observed tonnes or choices."""

from .adoption import adopt, constant_row, matching_attributes, with_attributes, with_distinct_names
from .choice_columns import ChoiceColumns, Pair, guess_columns, states_other_units, values_of
from .choice_table import (
    AmbiguousTable,
    ChoiceTable,
    choices_in,
    read_choice_table,
    sheets_of_choices,
)
from .fit import Estimate, Fit, estimate
from .logit import rail_shares
from .observations import Numbers, Observations, observed_demand
from .terms import COMMON_CONSTANT, CONSTANT, Term, plain_terms, terms_on_offer
