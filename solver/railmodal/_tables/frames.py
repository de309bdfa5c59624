"""A table of the window and the workbook as a DataFrame."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame

    from .._analysis.figures import ResultTable


def data_frame(table: "ResultTable") -> "DataFrame":
    """As in the CSV export: headings with their units, shares in per cent, and no total."""
    import pandas as pd

    frame = pd.DataFrame(list(table.rows), columns=[column.label for column in table.columns])
    for column in table.columns:
        if column.is_number:
            scale = 100 if column.unit == "%" else 1
            frame[column.label] = scale * frame[column.label].astype(float)
    frame.attrs = {"title": table.title, "note": table.note}
    return frame
