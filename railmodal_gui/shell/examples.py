"""The examples that come with the application. All are illustrative."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QCoreApplication

from railmodal._resources import resource_path


class Example(NamedTuple):
    folder: Path
    title: str
    description: str


def examples() -> list[Example]:
    return [
        Example(
            resource_path("examples", "pyrenees"),
            QCoreApplication.translate("examples", "Across the Pyrenees"),
            QCoreApplication.translate(
                "examples",
                "Freight between Spain and France, from door to door. "
                "Close a track, charge lorries or invest, and see what moves.",
            ),
        ),
        Example(
            resource_path("examples", "corridors"),
            QCoreApplication.translate("examples", "Iberia–Europe corridors"),
            QCoreApplication.translate(
                "examples",
                "Carriers compete with the road from Valencia to Małaszewicze. "
                "Find the bottleneck, relieve it and compare.",
            ),
        ),
        Example(
            resource_path("examples", "break-of-gauge"),
            QCoreApplication.translate("examples", "Break of gauge"),
            QCoreApplication.translate(
                "examples",
                "A teaching case with five nodes and two carriers, "
                "small enough to follow every train.",
            ),
        ),
    ]
