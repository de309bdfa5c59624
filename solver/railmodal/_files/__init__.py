"""Reading and writing: project files, CSV, Excel and GIS."""
