"""A first plan from the relaxation, by rounding in bulk."""

from .bulk import losses, rounded
from .plain import plain_plan
