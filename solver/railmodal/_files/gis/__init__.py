"""Rail networks from GeoJSON and shapefiles."""
