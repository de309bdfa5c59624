"""A first plan from the relaxation, by rounding in bulk."""

from .bulk import roundings
from .exchange import exchanged
from .plain import plain_plan
