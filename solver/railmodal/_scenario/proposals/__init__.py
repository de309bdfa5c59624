"""Lines, routes and rolling stock, proposed for the planner to accept."""

from .ways import WayFinder
