"""The towns and railways that come with the application."""

from .adding import ChosenTown, empty_flows, with_towns
from .gauges import GAUGES
from .gazetteer import Town, likelihood, load_gazetteer
from .matching import Doubt, Match, are_towns, match_names, with_positions
from .railways import load_railways
