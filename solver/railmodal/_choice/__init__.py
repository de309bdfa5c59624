"""The shippers' choice between rail and road. It needs no NumPy, so editing can use it."""

from .attributes import Journey
from .logit import (
    Choice,
    RailOffer,
    choices,
    keep_choices,
    logistic,
    rail_attribute,
    road_attribute,
    shippers_of,
)
