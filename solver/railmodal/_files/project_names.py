"""The names in a project file. They are promised for ever: add to them, but never change one."""

from .._scenario import (
    AddRow,
    InYear,
    MergeCarriers,
    RaiseColumn,
    RemoveRow,
    RenameId,
    ReplaceTable,
    ScaleColumn,
    SetCell,
    SetExtraColumns,
    SetSetting,
)

FORMAT = "railmodal-project"
FORMAT_VERSION = 2
"""Raise it when an earlier release would misread or drop something that this one writes."""

MANIFEST_ENTRY = "format.json"
PROJECT_ENTRY = "project.json"

CHANGE_NAMES: dict[type, str] = {
    SetSetting: "set_setting",
    SetCell: "set_cell",
    AddRow: "add_row",
    RemoveRow: "remove_row",
    RenameId: "rename_id",
    SetExtraColumns: "set_extra_columns",
    ReplaceTable: "replace_table",
    ScaleColumn: "scale_column",
    RaiseColumn: "raise_column",
    MergeCarriers: "merge_carriers",
    InYear: "in_year",
}
