"""Asks for GIS files."""

from pathlib import Path

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from ...widgets import messages


def choose_layers(parent: QWidget | None) -> list[Path]:
    return messages.open_files(
        parent,
        QCoreApplication.translate("gis", "Choose the lines, stations or regions"),
        QCoreApplication.translate("gis", "GIS files (*.geojson *.json *.shp *.gpkg *.zip)"),
    )
