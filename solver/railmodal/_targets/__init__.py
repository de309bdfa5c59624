"""The road charge, carbon price or subsidy that meets a target, or what prevents it."""

from .search import Attempt, Outcome, Target, reach
from .wording import GOALS, lever_name, setting_text, target_verdict
