"""One result's tables."""

from typing import TYPE_CHECKING

from .._result import Result
from .frames import data_frame

if TYPE_CHECKING:
    from pandas import DataFrame


def result_tables(result: Result) -> dict[str, "DataFrame"]:
    """The sheets of the Excel export, for a run or a preview, by their names."""
    from .._analysis.figures import Analysis
    from .._analysis.tables import about_table, all_tables

    analysis = Analysis(result)
    tables = [about_table(analysis, "", out_of_date=False), *all_tables(analysis)]
    return {table.title: data_frame(table) for table in tables}
