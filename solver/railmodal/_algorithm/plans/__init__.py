"""From wagons and trains to a checked plan: the subproblem, the trimming and the check."""

from .loader import LEAST_T, Loader
from .plan import demand_splits, plan_from
from .record import Record
from .slack import Slack
from .top_up import topped_up
from .trim import fit_fleet, total_trains, trimmed, unload_spare_wagons
