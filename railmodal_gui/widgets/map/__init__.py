"""The map: a renderer for any painter, and a widget to pan and zoom it."""
