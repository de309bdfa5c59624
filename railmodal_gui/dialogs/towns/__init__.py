"""Starting from towns: terminals and zones by name, and tracks along real railways."""
