"""The names in a project file. They are promised for ever: add to them, but never change one."""

from .._scenario import changes

FORMAT = "railmodal-project"
FORMAT_VERSION = 1
"""Raise it when an earlier release would misread or drop something that this one writes."""

MANIFEST_ENTRY = "format.json"
PROJECT_ENTRY = "project.json"

CHANGE_NAMES: dict[type, str] = {
    changes.SetSetting: "set_setting",
    changes.SetCell: "set_cell",
    changes.AddRow: "add_row",
    changes.RemoveRow: "remove_row",
    changes.RenameId: "rename_id",
    changes.SetExtraColumns: "set_extra_columns",
    changes.ReplaceTable: "replace_table",
    changes.ScaleColumn: "scale_column",
    changes.RaiseColumn: "raise_column",
    changes.MergeCarriers: "merge_carriers",
}
