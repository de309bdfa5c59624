from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

import railmodal
from gis_samples import imported
from railmodal import Project, Scenario
from railmodal._scenario.rows import Node
from railmodal._scenario.starter import new_scenario
from railmodal_gui.dialogs.importing.actions import import_tables
from railmodal_gui.dialogs.towns.actions import add_towns, after_import
from railmodal_gui.dialogs.towns.dialog import TownsDialog

INPUTS = Path(__file__).parents[3] / "inputs"


@pytest.fixture
def type_towns(qtbot):
    def run(dialog, *names):
        for name in names:
            qtbot.keyClicks(dialog.search, name)
            qtbot.keyClick(dialog.search, Qt.Key.Key_Return)
        qtbot.waitUntil(lambda: dialog.proposal is not None, timeout=30_000)

    return run


def test_five_towns_and_their_tonnes_give_an_answer(workspace, modals, qtbot, type_towns):
    def answer(dialog):
        try:
            type_towns(dialog, "Hamburg", "Munich", "Berlin", "Koln", "Frankf")
            qtbot.keyClick(dialog.search, Qt.Key.Key_Return)
        finally:
            dialog.close()

    document, start = workspace.document, Project(new_scenario())
    document.open(start)
    modals.PATIENCE = 10_000
    modals.handle(answer)
    with qtbot.waitSignal(document.reveal_requested) as revealed:
        add_towns(None, workspace)
    assert revealed.args == ["demand", 0, "tonnes"]
    scenario = document.scenario
    assert len(scenario.demand) == 20
    typed = scenario.with_rows("demand", [row.with_cell("tonnes", 2e5) for row in scenario.demand])
    assert railmodal.validate(typed) == []
    assert 0.1 < railmodal.preview(typed).rail_share < 0.45
    document.undo_stack.undo()
    assert document.project == start


def test_towns_can_be_pasted_picked_and_removed(workspace, qtbot, type_towns):
    dialog = TownsDialog(None, workspace.document)
    qtbot.addWidget(dialog)
    QApplication.clipboard().setText("Warsaw\nXqzzy\nMinsk\nWarsaw")
    qtbot.keyClick(dialog.search, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert "Not found: Xqzzy" in dialog.remark.text()
    dialog.remove_button.click()
    dialog.kind.setCurrentIndex(1)
    qtbot.keyClicks(dialog.search, "Brest, FR")
    assert not dialog.add_button.isEnabled()
    type_towns(dialog, "")
    scenario = dialog.proposal.scenario
    assert [node.id for node in scenario.nodes] == ["Warsaw"]
    assert [(zone.id, round(zone.lon)) for zone in scenario.zones] == [("Brest", -4)]


def test_imported_names_get_the_positions_that_the_planner_accepts(workspace, modals):
    def answer(dialog):
        first = dialog.rows.topLevelItem(0)
        said.extend(first.text(column) for column in range(3))
        dialog.choice.activated.emit(dialog.choice.count() - 1)
        dialog.use_button.click()

    said, names = [], ("Lyon", "Dijon", "Marseile")
    workspace.document.open(Project(Scenario(nodes=tuple(Node(id=n, kind="yard") for n in names))))
    modals.handle(answer)
    after_import(None, workspace, Scenario())
    assert (said[0], said[2]) == ("Marseile", "Spelt differently")
    assert [node.lat and round(node.lat) for node in workspace.document.scenario.nodes] == [
        46,
        47,
        None,
    ]


@pytest.fixture
def import_table(workspace, modals, qtbot):
    def answer(dialog):
        try:
            dialog.bar.mode.setCurrentIndex(dialog.bar.mode.findData("append"))
            qtbot.waitUntil(dialog.import_button.isEnabled, timeout=30_000)
            dialog.import_button.click()
        finally:
            dialog.close()

    def run(path, table):
        modals.PATIENCE = 10_000
        modals.handle(answer)
        import_tables(None, workspace, path, table=table)
        return workspace.document.scenario

    return run


def test_terminals_from_a_table_join_the_network(workspace, import_table):
    folder = INPUTS / "terminals-after-network"
    workspace.document.open(Project(imported(folder / "line.geojson").scenario))
    tracks = import_table(folder / "terminals.csv", "nodes").tracks
    assert [(t.start, t.end, round(t.length_km, 1)) for t in tracks] == [
        ("N1", "P", 7.2),
        ("P", "Q", 57.4),
        ("Q", "N2", 7.2),
    ]


def test_imported_lengths_in_feet_are_held_against_the_map(import_table):
    import_table(INPUTS / "length-vs-map" / "nodes.csv", "nodes")
    (finding,) = railmodal.validate(import_table(INPUTS / "length-vs-map" / "links.csv", "tracks"))
    assert (finding.cause, finding.remedy) == (
        "the length of track A – B is 656 km, but its ends are 0.2 km apart on the map "
        "(2 of the 2 rows of tracks are like this)",
        "It looks like feet: enter km.",
    )
