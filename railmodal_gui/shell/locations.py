"""Where the application keeps its own files: preferences, recovery copies and the log."""

import os
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QSettings, QStandardPaths

HOME_VARIABLE = "RAILMODAL_HOME"


def data_folder() -> Path:
    if chosen := os.environ.get(HOME_VARIABLE):
        return Path(chosen).absolute()
    shared = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(shared) / "RailModal"


def log_file() -> Path:
    return data_folder() / "logs" / "railmodal.log"


def keep_settings_in_data_folder() -> None:
    """From here on, a plain ``QSettings()`` is a file there, on every platform."""
    QCoreApplication.setOrganizationName("preferences")
    QCoreApplication.setApplicationName("RailModal")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(data_folder()))
