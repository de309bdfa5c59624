"""Shifting the rail constants until runs reproduce the observed shares by product."""

from .markets import observed_markets
from .runs import MOST_RUNS, Calibration, calibrate
