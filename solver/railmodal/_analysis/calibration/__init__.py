"""Pivoting each flow on its observed tonnes, so that the base reproduces them."""

from .flows import disadvantage_at
from .outcome import Calibration
from .pivots import calibrate
