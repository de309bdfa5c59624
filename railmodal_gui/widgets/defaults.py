"""Says what a scenario lacks, and fills it in with the defaults."""

from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal._scenario import Need, still_missing, with_defaults
from railmodal._wording import listed

from ..workspace import Workspace
from . import messages


def lacking_text(needs: Sequence[Need]) -> str:
    names = {
        Need.CARRIER: QCoreApplication.translate("defaults", "a carrier"),
        Need.TARIFF: QCoreApplication.translate("defaults", "a tariff"),
        Need.ROLLING_STOCK: QCoreApplication.translate("defaults", "some rolling stock"),
        Need.SERVICES: QCoreApplication.translate("defaults", "routes or automatic services"),
        Need.COEFFICIENTS: QCoreApplication.translate("defaults", "the shippers' coefficients"),
        Need.ROAD_PRICES: QCoreApplication.translate("defaults", "road prices"),
        Need.RAIL_COSTS: QCoreApplication.translate("defaults", "track fees or yard costs"),
    }
    text = QCoreApplication.translate("defaults", "This project lacks {}.")
    return text.format(listed((names[need] for need in needs), len(Need)))


def fill_in_defaults(workspace: Workspace) -> None:
    """In the base, from where they reach every variant."""
    document = workspace.document
    label = QCoreApplication.translate("defaults", "Fill in the defaults")
    document.edit_project(label, base=with_defaults(document.project.base))
    workspace.status_message.emit(
        QCoreApplication.translate(
            "defaults", "Defaults are shown in italics. Point at one to read its source and range."
        )
    )


def offer_defaults(parent: QWidget, workspace: Workspace) -> bool:
    """Before a run in which goods could not go by rail. False if the planner cancels."""
    base = workspace.document.project.base
    needs = still_missing(base)
    if not (base.demand and base.tracks and any(need.keeps_all_on_the_road for need in needs)):
        return True
    question = QCoreApplication.translate(
        "defaults",
        "{}\n\nFill in the defaults? Each shows its source where you edit it. "
        "Without them, goods go by road for want of a train.",
    ).format(lacking_text(needs))
    answers = [
        QCoreApplication.translate("defaults", "Fill in and run"),
        QCoreApplication.translate("defaults", "Run as it is"),
    ]
    answer = messages.ask(parent, QCoreApplication.translate("defaults", "Run"), question, answers)
    if answer == 0:
        fill_in_defaults(workspace)
    return answer is not None
