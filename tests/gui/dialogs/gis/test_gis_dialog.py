from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

import cases
from gis_samples import degrees, imported, line, point, write_geojson, write_shapefile
from railmodal import Project, validate
from railmodal._project import Variant
from railmodal._scenario.changes import AddRow, SetCell
from railmodal._scenario.findings import errors_among
from railmodal._scenario.rows import Node, Track
from railmodal_gui.dialogs.gis.actions import import_gis
from railmodal_gui.dialogs.gis.dialog import GisDialog


@pytest.fixture
def ready(qtbot):
    return lambda dialog: qtbot.waitUntil(lambda: dialog.network is not None, timeout=30_000)


@pytest.fixture
def click_import(modals, ready):
    def answer(dialog):
        try:
            ready(dialog)
            dialog.import_button.click()
        finally:
            dialog.close()

    modals.PATIENCE = 10_000
    return lambda: modals.handle(answer)


def test_an_import_is_one_undo_step(workspace, modals, click_import, tmp_path):
    modals.choose_file(write_geojson(tmp_path, line((0, 0), (9, 0)), point((4, 0), name="<b>A&B")))
    click_import()
    import_gis(None, workspace)
    document = workspace.document
    assert sorted(track.length_km for track in document.scenario.tracks) == [4, 5]
    assert document.scenario.by_id("nodes")["<b>A&B"].kind == "terminal"
    document.undo_stack.undo()
    assert (document.project, document.undo_stack.canUndo()) == (Project(), False)


def test_a_variant_that_closes_a_track_closes_both_its_parts(workspace, click_import, tmp_path):
    base = cases.scenario("two-terminals")
    nodes = [replace(n, lon=degrees(10 * k, 0)[0], lat=0.0) for k, n in enumerate(base.nodes)]
    closed = Variant(
        name="Closed", changes=(SetCell("tracks", (base.tracks[0].id,), "capacity", 0),)
    )
    workspace.document.open(Project(base.with_rows("nodes", nodes), (closed,)))
    click_import()
    import_gis(None, workspace, [write_geojson(tmp_path, line((4, 0), (4, 3)))])
    variant = workspace.document.project.scenario("Closed")
    assert [track.capacity for track in variant.tracks] == [0, 0, None]
    assert errors_among(validate(variant)) == []


def test_a_variant_follows_a_station_that_takes_a_junction_s_place(
    workspace, click_import, tmp_path
):
    base = imported(write_geojson(tmp_path, line((0, 0), (10, 0)))).scenario
    siding = Track(id="S", start="N2", end="Quarry", length_km=3)
    changes = (
        SetCell("tracks", ("T1",), "capacity", 0),
        AddRow("nodes", Node(id="Quarry", kind="terminal")),
        AddRow("tracks", siding),
    )
    workspace.document.open(Project(base, (Variant(name="V", changes=changes),)))
    click_import()
    stations = point((4, 0.1), name="Mid"), point((10, 0), name="End")
    import_gis(None, workspace, [write_geojson(tmp_path, *stations)])
    tracks = workspace.document.project.scenario("V").tracks
    assert {(t.start, t.end, t.capacity) for t in tracks} == {
        ("N1", "Mid", 0),
        ("Mid", "End", 0),
        ("End", "Quarry", None),
    }


def test_the_preview_follows_the_form_and_a_stale_one_cannot_be_imported(
    workspace, qtbot, ready, tmp_path
):
    lines = line((0, 0), (5, 0)), line((5.1, 0), (8, 0)), line((1, 0), (1, 2), service="yard")
    dialog = GisDialog(None, workspace.document, [write_geojson(tmp_path, *lines)])
    qtbot.addWidget(dialog)
    ready(dialog)
    assert dialog.preview.parts.count() == 2
    dialog.form.snap.setValue(150)
    dialog.form.filter_field.choose("service")
    dialog.form.unwanted.item(1).setCheckState(Qt.CheckState.Checked)
    assert not dialog.import_button.isEnabled()
    ready(dialog)
    assert [track.length_km for track in dialog.network.tracks] == [8]
    assert "by their 'service': 1" in dialog.preview.notes.toPlainText()


def test_a_refused_file_is_mended_by_naming_its_system(workspace, qtbot, ready, tmp_path):
    path = write_shapefile(tmp_path, [[700_000, 6_600_000], [700_000, 6_610_000]])
    dialog = GisDialog(None, workspace.document, [path])
    qtbot.addWidget(dialog)
    qtbot.waitUntil(lambda: "no .prj file" in dialog.message.text(), timeout=30_000)
    assert not dialog.import_button.isEnabled()
    qtbot.keyClicks(dialog.system, "2154")
    ready(dialog)
    assert [node.lon for node in dialog.network.nodes] == [3, 3]


def test_a_unit_in_a_fields_name_is_converted_and_its_days_are_asked(
    workspace, qtbot, ready, tmp_path
):
    path = write_geojson(tmp_path, line((0, 0), (9, 0), trains_per_day=40, speed_mph=50))
    dialog = GisDialog(None, workspace.document, [path])
    qtbot.addWidget(dialog)
    ready(dialog)
    dialog.form.fields["capacity"].choose("trains_per_day")
    ready(dialog)
    (days,) = dialog.units.boxes.values()
    days.setValue(250)
    ready(dialog)
    (track,) = dialog.network.tracks
    assert (track.capacity, track.speed_kmh) == (10_000, 80.5)
    dialog.close()
