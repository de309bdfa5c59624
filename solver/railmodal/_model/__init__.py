"""From a scenario to the mathematical model."""

from .convexity import entropy, least_value, slope_at, tangent_envelope
from .limits import LimitRow
from .model import Model, build_model
from .operator import Leg, Offer
from .program import Floats, Indexes, Program
from .variables import CarrierVariables, Role
