"""Fitting the choice model's coefficients to observed tonnes or choices."""

from .adoption import adopt, constant_row, matching_attributes, with_attributes, with_distinct_names
from .choice_table import AmbiguousTable, ChoiceTable, read_choice_table
from .fit import Estimate, Fit, estimate
from .logit import rail_shares
from .observations import Numbers, Observations, observed_demand
from .terms import COMMON_CONSTANT, CONSTANT, Term, plain_terms, terms_on_offer
