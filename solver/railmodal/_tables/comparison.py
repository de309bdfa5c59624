"""Scenarios side by side."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from .._project import BASE, Project, id_of
from .._wording import Numbers
from .frames import data_frame

if TYPE_CHECKING:
    from pandas import DataFrame


def compare(
    project: Project, names: Iterable[str] | str | None = None, *, against: str = BASE
) -> dict[str, "DataFrame"]:
    """The sheets of the Compare page's Excel export, by their names. Nothing need have been run.

    Raises ``InputError`` for an unknown name or a scenario with errors.
    """
    from .._analysis.comparison import Previews, comparison_tables, complete_comparison

    chosen = project.names if names is None else [names] if isinstance(names, str) else names
    ids = [id_of(project, name) for name in (against, *chosen)]
    comparison = complete_comparison(project, ids, Previews(), Numbers())
    return {table.title: data_frame(table) for table in comparison_tables(comparison)}
