"""The relaxation: the lower bound, the prices of limits, and what relieving them is worth."""

from .master import Master
from .operations import cheapest_operations, cost_programme, solve_with_chains
from .pieces import STEEPEST, tangents
from .prices import limit_prices, reliefs, true_duals
from .proof import gain_per_train
from .relaxation import Relaxation
from .relaxer import Relaxer
from .services import ServiceRounds
from .start import Start
