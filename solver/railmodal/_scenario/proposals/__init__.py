"""Lines, routes and rolling stock, proposed for the planner to accept."""

from .lines import propose_lines, with_lines
from .routes import propose_routes, with_routes
from .ways import WayFinder
