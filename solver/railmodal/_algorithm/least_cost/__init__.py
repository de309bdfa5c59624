"""The cheapest wagons and trains for given tonnes: the objective is indifferent to them."""

from .by_dive import cheaper_by_dive
from .by_master import cheapest_by_master, with_every_chain
