"""A result's numbers: totals, traffic, use of limits and carriers' accounts."""

from .analysis import Analysis
from .binding import binding_limits
from .carriers import COST_KINDS, CarrierFigures, yard_cost
from .checks import Check, disutility_check, observed_check
from .elasticities import elasticities_table, product_elasticities
from .headlines import Figure, accuracy, headline
from .table import Cell, Heading, ResultTable, Row, share_of, total_row
from .traffic import LegKey, LegTraffic, Service, TrackTraffic
from .usage import LimitUse, slots_limit
from .users import Users
from .whereabouts import PlacedNames
