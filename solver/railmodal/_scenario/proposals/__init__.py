"""Lines, routes and rolling stock, proposed for the planner to accept."""

from .lines import ProposedLine, new_kinds, propose_lines, with_lines
from .routes import ProposedRoute, RouteProposal, propose_routes, with_routes
from .ways import WayFinder
