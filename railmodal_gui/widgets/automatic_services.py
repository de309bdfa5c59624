"""The offer to let trains follow a variant's network, where services are listed."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal import Project, Scenario
from railmodal._project import changes_of
from railmodal._scenario import SetSetting

from ..document import Document
from ..workspace import Workspace
from . import messages


def offer_automatic_services(
    parent: QWidget | None, workspace: Workspace, scenario_ids: Iterable[str]
) -> bool:
    """Call it before these scenarios are run. False if the planner cancels.

    It asks only where trains could not follow a variant's network, and once for each variant.
    """
    document = workspace.document
    stuck = {
        one
        for one in scenario_ids
        if one not in workspace.kept_listed and trains_cannot_follow(document.project, one)
    }
    if not stuck:
        return True
    question = QCoreApplication.translate(
        "services",
        "This project lists its lines and routes, so no train can go round a closed track or "
        "use a new track or terminal.\n\n"
        "Switch the base and all variants to automatic services? Your lines and routes stay, and "
        "trains may also take other ways. The base is run again, and its answer may change.",
    )
    answers = [
        QCoreApplication.translate("services", "Switch to automatic"),
        QCoreApplication.translate("services", "Keep them listed"),
    ]
    title = QCoreApplication.translate("services", "Let trains follow the network?")
    answer = messages.ask(parent, title, question, answers)
    if answer == 0:
        switch_to_automatic(document)
    elif answer == 1:
        workspace.kept_listed |= stuck
    return answer is not None


def switch_to_automatic(document: Document) -> None:
    """The base and every variant together, so that no difference comes from the switch itself."""
    variants = []
    for variant in document.project.variants:
        kept = [
            c for c in variant.changes if not (isinstance(c, SetSetting) and c.key == "services")
        ]
        variants.append(replace(variant, changes=tuple(kept)))
    document.edit_project(
        QCoreApplication.translate("services", "Switch to automatic services"),
        base=document.project.base.with_settings(services="automatic"),
        variants=variants,
    )


def trains_cannot_follow(project: Project, scenario_id: str) -> bool:
    """Whether a variant with listed services closes or adds a track, or adds a terminal."""
    if not changes_of(project, scenario_id):
        return False
    base, variant = project.base, project.scenario(scenario_id)
    if variant.settings.services != "listed":
        return False
    if variant.tracks is base.tracks and variant.nodes is base.nodes:
        return False
    (old_ids, old_ends), (new_ids, new_ends) = _open_tracks(base), _open_tracks(variant)
    # A mere change of ids alters only one of the two.
    return (old_ids != new_ids and old_ends != new_ends) or _terminals(variant) > _terminals(base)


def _open_tracks(scenario: Scenario) -> tuple[set[str], set[frozenset[str]]]:
    tracks = [track for track in scenario.tracks if track.capacity != 0]
    return {t.id for t in tracks}, {frozenset((t.start, t.end)) for t in tracks}


def _terminals(scenario: Scenario) -> int:
    return sum(node.kind == "terminal" for node in scenario.nodes)
