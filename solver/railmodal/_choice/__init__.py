"""The shippers' choice between rail and road. It needs no NumPy, so editing can use it."""

from .attributes import Journey, Journeys
from .logit import (
    Choice,
    RailOffer,
    Taste,
    choices,
    keep_choices,
    logistic,
    rail_attribute,
    road_attribute,
    shippers_of,
)
