"""Importing a rail network from GeoJSON or shapefiles."""
