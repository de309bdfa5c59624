"""The cheapest wagons and trains for given tonnes: the objective is indifferent to them."""

from .whole import cheaper_plan, cheapest_together, with_cheap_chains
