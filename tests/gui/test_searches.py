"""Every search ignores accents and case."""

import pytest
from PySide6.QtCore import Qt

import cases
from railmodal import Project
from railmodal._editing.entry import read_cells
from railmodal._scenario.edits import set_cells
from railmodal._scenario.rows import Track
from railmodal._scenario.searching import searchable
from railmodal_gui.dialogs.variants.fields import RowChooser
from railmodal_gui.widgets.map.search import matching_nodes
from railmodal_gui.widgets.tables.editor import TableEditor
from railmodal_gui.widgets.tables.list_dialog import ListDialog

pytestmark = pytest.mark.parametrize(
    ("typed", "name"), [("Macon", "Mâcon"), ("LODZ", "Łódź"), ("Gießen", "Giessen")]
)


@pytest.fixture
def scenario(workspace, name):
    named = set_cells(cases.scenario("break-of-gauge"), "nodes", [(1, "name", name)])
    workspace.document.open(Project(named))
    return named


def test_on_the_map_in_a_table_and_in_a_cell(qtbot, workspace, scenario, typed):
    node = scenario.nodes[1]
    assert matching_nodes(scenario, typed) == [node]
    editor = TableEditor(workspace, "nodes")
    qtbot.addWidget(editor)
    editor.catch_up()
    editor.filter_box.setText(typed)
    assert editor.shown_rows() == [1]
    entry = (0, Track.column("from"), typed)
    assert read_cells(scenario, [entry], ".") == ([(0, "from", node.id)], [])


def test_in_the_lists_to_pick_from(qtbot, workspace, scenario, typed, name):
    line = scenario.lines[0].with_cell("nodes", ())
    dialog = ListDialog(None, scenario, line, line.column("nodes"))
    qtbot.addWidget(dialog)
    dialog.only_next.setChecked(False)
    dialog.search_box.setText(typed)
    assert dialog.offered.count() == 1

    chooser = RowChooser(workspace.document)
    qtbot.addWidget(chooser)
    chooser.offer(scenario, "tracks")
    chooser.show()
    chooser.clearEditText()
    qtbot.keyClicks(chooser.lineEdit(), searchable(typed).upper())
    for key in (Qt.Key_Down, Qt.Key_Return):
        qtbot.keyClick(chooser.completer().popup(), key)
    assert name in chooser.currentText()
    assert chooser.key is not None
