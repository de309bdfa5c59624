"""A result's charts, maps and tables, for the pages and the report."""
