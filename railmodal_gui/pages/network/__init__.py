"""The Network page: nodes and tracks, on the map and in tables."""
