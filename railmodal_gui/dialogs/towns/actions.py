"""The entries to the towns and railways, which are loaded only when they are used."""

from contextlib import suppress

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QWidget

from railmodal import Scenario
from railmodal._scenario import Node, Zone, add_rows, coordinates, with_what_is_lacking
from railmodal._wording import listed

from ...widgets.progress import Cancelled, in_background
from ...widgets.tables.following import edit_network, ids_to_avoid
from ...workspace import Workspace


def add_towns(parent: QWidget | None, workspace: Workspace) -> None:
    """Asks for towns, shows the tracks between them, and adds all as one undo step."""
    from railmodal._places import empty_flows, load_gazetteer

    document = workspace.document
    try:
        label = QCoreApplication.translate("towns", "Loading the towns…")
        in_background(parent, label, lambda _: load_gazetteer().prepare())
    except Cancelled:
        return
    offer_positions(parent, workspace)
    from .dialog import TownsDialog

    dialog = TownsDialog(parent, document)
    proposal = dialog.proposal if dialog.exec() else None
    wants_flows = dialog.flows.isChecked()
    dialog.deleteLater()
    if proposal is None:
        return
    before = document.scenario
    after = with_what_is_lacking(before, proposal.scenario)
    flows = empty_flows(before, after) if wants_flows else []
    after = add_rows(after, "demand", flows) if flows else after
    edit_network(document, QCoreApplication.translate("towns", "Add towns"), after, proposal.steps)
    if flows:
        document.reveal_requested.emit("demand", len(before.demand), "tonnes")
        text = QCoreApplication.translate("towns", "Type the tonnes a year. A flow may stay at 0.")
        workspace.status_message.emit(text)
    else:
        workspace.page_requested.emit("network")


def after_import(parent: QWidget | None, workspace: Workspace, before: Scenario) -> None:
    """Offers positions for the new names, and joins the new terminals to the tracks they lie on."""
    document = workspace.document

    def new(table: str) -> list[Node | Zone]:
        return [row for row in document.scenario.rows(table) if not before.place(row.id)]

    if not all(map(coordinates, (*new("nodes"), *new("zones")))):
        offer_positions(parent, workspace)
    scenario, taken = document.scenario, ids_to_avoid(document)
    if not (scenario.tracks and (ids := {node.id for node in new("nodes")})):
        return
    from railmodal._files.gis import join_terminals, nodes_on_no_track

    with suppress(Cancelled):
        label = QCoreApplication.translate("towns", "Join terminals to the tracks")
        after, steps = in_background(parent, label, lambda _: join_terminals(scenario, ids, taken))
        apart = {node.id for node in nodes_on_no_track(after)}
        if joined := [n.name or n.id for n in nodes_on_no_track(scenario) if n.id not in apart]:
            edit_network(document, label, after, steps)
            text = QCoreApplication.translate("towns", "Joined to the tracks that pass by: {}.")
            workspace.status_message.emit(text.format(listed(joined)))


def offer_positions(parent: QWidget | None, workspace: Workspace) -> None:
    """For the nodes and zones that have none, if their names are those of towns."""
    from railmodal._places import are_towns, match_names, with_positions

    scenario = workspace.document.scenario
    try:
        label = QCoreApplication.translate("towns", "Looking for towns of these names…")
        matches = in_background(parent, label, lambda _: match_names(scenario))
    except Cancelled:
        return
    if not are_towns(matches):
        return
    from .positions import PositionsDialog

    dialog = PositionsDialog(parent, scenario, matches)
    if dialog.exec() and dialog.towns:
        workspace.document.edit(dialog.windowTitle(), with_positions(scenario, dialog.towns))
    dialog.deleteLater()
