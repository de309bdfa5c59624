"""From a scenario to the mathematical model."""

from .chains import Chain, Chains, flattened
from .convexity import entropy, least_value, slope_at, tangent_envelope
from .formulation import Formulation, formulate
from .limits import LimitRow
from .model import Model, build_model
from .program import Floats, Indexes, Keys, Mask, Program, dot, least, sums
from .variables import Role, Variables, shared_among_rows
