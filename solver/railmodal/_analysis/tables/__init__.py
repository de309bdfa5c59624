"""A result as tables, and their export."""

from .capacity_tables import BOTTLENECKS_NOTE, bottlenecks_table, next_limits_table
from .export import add_result_table, csv_paths, write_csv_folder, write_geojson, write_workbook
from .market_tables import held_back_table, why_table
from .result_tables import about_table, all_tables, result_table
