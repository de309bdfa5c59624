"""The step before the model: lines and door-to-door routes that follow the network."""

from .designer import Designer, served_by
from .pinning import pinned
