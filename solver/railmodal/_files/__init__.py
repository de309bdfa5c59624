"""Reading and writing: project files, CSV, Excel and GIS."""

from .atomic import WriteError, write_bytes, write_error, write_files
from .cell_reader import scaled
from .cells import Cell, cell_number, cell_text, fold, format_cell, parse_cell
from .decoding import CODE_PAGES
from .grid import TABLE_SUFFIXES, read_sheets
from .headers import (
    SETTINGS,
    TABLE_NAMES,
    match_headers,
    table_columns,
    table_label,
    table_named,
    with_setting_rows,
)
from .limits import most_rows, refusal
from .numbers import (
    AmbiguousNumber,
    CellError,
    Mark,
    decimal_mark,
    format_number,
    parse_number,
    typed_mark,
)
from .project_file import SUFFIX, existing_project, project_bytes, read_project
from .scenario_reader import ScenarioReading, read_scenario
from .sheet import Sheet, column_letter, find_header
from .sources import GUIDE_SHEET, NoTables, tables_in
from .spreadsheet import (
    HEADER_STYLE,
    add_sheet,
    add_table,
    csv_bytes,
    guarded,
    new_workbook,
    write_cell,
)
from .storage import Input, is_project_file, load, read_input, save, variants_beside
from .unit_words import Need, Unknown
from .units import conversion, is_unit_word
from .words import RAIL_WORDS, ROAD_WORDS, WORDS, header_words
