"""Each folder of tests/inputs that goes through the dialog gives what its EXPECTED.txt says."""

import shutil

import pytest
from PySide6.QtWidgets import QToolButton

import railmodal
from file_cases import INPUTS
from railmodal import Project, Scenario
from railmodal._scenario.findings import errors_among
from railmodal._scenario.rows import Node
from railmodal_gui.dialogs.importing.actions import import_tables


@pytest.fixture
def bring(workspace, drive, qtbot):
    """Imports a file, after ``steps`` on the dialog; gives the scenario and the summary."""

    def settled(dialog):
        qtbot.waitUntil(lambda: not dialog._planning._running, timeout=30_000)

    def bring(name, *steps, table=None):
        said = []

        def work(dialog):
            for step in steps:
                settled(dialog)
                step(dialog)
            settled(dialog)
            said.append(dialog.summary.text().replace("\xa0", " "))
            assert dialog.import_button.isEnabled(), said
            dialog.import_button.click()

        drive(work)
        import_tables(None, workspace, INPUTS / name, table)
        return workspace.document.scenario, said[0]

    return bring


@pytest.fixture
def terminals(workspace):
    nodes = (Node(id=name, kind="terminal", lon=10 + n, lat=50) for n, name in enumerate("ABC"))
    workspace.document.open(Project(Scenario(nodes=tuple(nodes))))


def tracks(scenario, *names):
    return [(t.start, t.end, *(getattr(t, name) for name in names)) for t in scenario.tracks]


def flows(scenario, name="tonnes"):
    return [(row.origin, row.destination, getattr(row, name)) for row in scenario.demand]


def add_step(dialog, words):
    next(a for a in dialog.form.add_step.menu().actions() if a.text().startswith(words)).trigger()


def with_other_file(modals, path):
    def choose(step_dialog):
        modals.choose_file(path)
        step_dialog.picker.open_button.click()
        step_dialog.accept()

    modals.handle(choose)


def is_blocked(dialog):
    assert not dialog.import_button.isEnabled()


def test_a_unit_per_day_asks_for_the_days(terminals, bring):
    def work_days(dialog):
        (box,) = dialog.units.boxes.values()
        assert (box.isVisible(), box.value()) == (True, 365)
        box.setValue(250)

    assert tracks(bring("header-unit-per-day/links.csv")[0], "capacity") == [
        ("A", "B", 14600),
        ("B", "C", 21900),
    ]
    assert (
        bring("header-unit-per-day/tracks.csv", work_days)[0].by_id("tracks")["T1"].capacity == 1e4
    )
    with pytest.warns(UserWarning) as notes:
        plain = railmodal.load(INPUTS / "header-unit-per-day").base
    assert [track.capacity for track in plain.tracks] == [14600, 21900]
    assert any("365 days a year" in str(note.message) for note in notes)


def test_teu_must_be_weighed_first(terminals, bring, tmp_path):
    (tmp_path / "boxes.csv").write_text("from,to,Volume (TEU)\nA,B,100\n")

    def weigh(dialog):
        next(iter(dialog.units.boxes.values())).setValue(10.5)

    assert flows(bring(tmp_path / "boxes.csv", is_blocked, weigh, table="demand")[0]) == [
        ("A", "B", 1050)
    ]


def test_a_dbf_table(terminals, bring):
    assert flows(bring("dbf-table/flows.dbf")[0]) == [("A", "B", 100), ("B", "C", 50)]


def test_two_directions_fold_into_a_track(terminals, bring):
    def unfolded(dialog):
        dialog.form.repeats.setCurrentIndex(0)

    def clash_is_shown(dialog):
        assert "errors: 2" in dialog.summary.text()
        dialog.form.repeats.setCurrentIndex(2)

    def is_folded(dialog):
        assert dialog.plan.added == 2

    scenario, _ = bring("directed-links/links.csv", is_folded, unfolded, clash_is_shown)
    assert tracks(scenario, "length_km") == [("A", "B", 80), ("B", "C", 85)]
    assert not errors_among(railmodal.validate(scenario))


def test_two_gauges_fold_into_a_track(terminals, bring):
    assert tracks(bring("two-gauges-one-pair/links.csv")[0], "gauges") == [
        ("A", "B", ("broad", "metre")),
        ("B", "C", ("metre",)),
    ]


def test_kinds_are_mapped_and_the_mapping_can_be_edited(bring, modals):
    def as_junction(values):
        values.values.item(2, 1).setText("junction")
        values.accept()

    def edit(dialog):
        modals.handle(as_junction)
        dialog.form.steps.findChild(QToolButton).click()

    kinds = [node.kind for node in bring("kind-codes/points.csv")[0].nodes]
    assert kinds == ["terminal", "junction", "yard"]
    assert bring("kind-codes/points.csv", edit)[0].nodes[2].kind == "junction"


def test_a_misspelt_place_in_a_matrix_is_rejected_with_its_tonnes(terminals, bring):
    bring("matrix-update-unknown-zone/demand.csv")

    def names_it(dialog):
        assert "'Cc' is neither" in dialog.plan.findings[0].cause

    scenario, said = bring("matrix-update-unknown-zone/observed.csv", names_it)
    assert flows(scenario, "observed_rail_t") == [("A", "B", 300), ("A", "C", None)]
    assert "1 rejected (700 t)" in said


def test_a_file_with_no_header_loses_no_row(terminals, bring):
    assert tracks(bring("no-header-row/links.csv")[0], "length_km") == [
        ("A", "B", 80),
        ("B", "C", 85),
        ("A", "C", 170),
    ]


def test_eurostats_packed_column_and_flags(terminals, bring):
    def says_why(dialog):
        causes = [finding.cause for finding in dialog.plan.findings]
        assert {"the figure is confidential", "figures with a flag: 1 estimated"} <= set(causes)

    scenario, said = bring("packed-dimensions-flags/flows.tsv", says_why)
    assert flows(scenario) == [("A", "B", 120_000), ("A", "C", 45_000)]
    assert "1 rejected (1 with no figure)" in said


def test_a_tsv_splits_on_tabs_unless_another_separator_is_chosen(terminals, bring):
    def last_column(dialog):
        model = dialog.preview.file.model()
        return [model.index(row, model.columnCount() - 1).data() for row in range(3)]

    def try_commas(dialog):
        assert last_column(dialog) == ["2022", "120", "45"]
        dialog.bar.separator.setCurrentText("Comma")
        assert last_column(dialog)[1] == "A\t110 \t120"
        dialog.bar.separator.setCurrentText("Tab")

    assert flows(bring("tsv-split-on-commas/flows.tsv", try_commas)[0])[1] == ("A", "C", 45_000)


def test_a_pair_in_one_cell(bring):
    scenario, _ = bring("pair-in-one-cell/links.csv")
    assert tracks(scenario, "length_km") == [("1", "2", 50), ("2", "3", 70)]
    assert [node.id for node in scenario.nodes] == ["1", "2", "3"]


def test_projected_positions_ask_for_their_system(bring):
    def choose(dialog):
        assert dialog.system.isVisible()
        dialog.system.box.setCurrentIndex(0)

    first, second = bring("projected-node-table/points.csv", is_blocked, choose)[0].nodes
    assert (first.lon, first.lat) == pytest.approx((9.0, 49.6525), abs=1e-4)
    assert (second.lon, second.lat) == pytest.approx((9.14, 49.65), abs=5e-3)


def test_rail_tonnes_and_a_share_give_the_total(terminals, bring):
    scenario, _ = bring("rail-tonnes-and-share/flows.csv")
    assert [(r.tonnes, r.observed_rail_t) for r in scenario.demand] == [(4000, 1000), (5000, 500)]


def test_road_distances_from_road_links(bring, modals):
    def along_roads(dialog):
        with_other_file(modals, INPUTS / "road-km-from-links" / "roads.csv")
        dialog.form.mapping.rows["road_km"].choice.setCurrentText("Along road links")

    bring("road-km-from-links/nodes.csv")
    assert flows(bring("road-km-from-links/flows.csv", along_roads)[0], "road_km") == [
        ("A", "C", 130)
    ]


def test_stacked_matrices(terminals, bring):
    scenario, _ = bring("stacked-matrices/flows.csv")
    assert [(r.product, r.origin, r.destination, r.tonnes) for r in scenario.demand] == [
        ("ore", "A", "B", 5),
        ("ore", "B", "A", 1),
        ("grain", "A", "B", 50),
        ("grain", "B", "A", 20),
    ]


def test_a_key_shares_regions_and_next_years_file_is_one_click(
    terminals, bring, modals, workspace, tmp_path
):
    def share(dialog):
        assert "1 rejected (1,000" in dialog.summary.text()
        with_other_file(modals, INPUTS / "zones-to-terminals" / "zones.csv")
        add_step(dialog, "Share")

    scenario, _ = bring("zones-to-terminals/flows.csv", share)
    assert flows(scenario) == [("A", "C", 600), ("B", "C", 400)]

    railmodal.save(workspace.document.project, tmp_path / "study.railmodal")
    workspace.document.undo_stack.undo()
    assert workspace.document.project.imports == ()
    workspace.document.open(railmodal.load(tmp_path / "study.railmodal"))
    shutil.copy(INPUTS / "zones-to-terminals" / "zones.csv", tmp_path)
    later = tmp_path / "flows 2031.csv"
    later.write_text("New figures\norigin,destination,product,tonnes\nSouth,North,ore,50\n")
    assert flows(bring(later)[0]) == [("C", "A", 30), ("C", "B", 20)]


def test_a_triangular_matrix_asks_what_a_cell_holds(terminals, bring, tmp_path):
    (tmp_path / "m.csv").write_text("kt,A,B,C\nA,0,2,4\nB,0,0,6\nC,0,0,0\n")
    scenario, _ = bring(tmp_path / "m.csv", is_blocked, lambda d: d.shape.buttons["half"].click())
    assert flows(scenario)[:2] == [("A", "B", 1000), ("B", "A", 1000)]
    assert sum(row.tonnes for row in scenario.demand) == 12_000


def test_a_file_of_rail_tonnes_can_join_one_of_road_tonnes(terminals, bring, tmp_path):
    (tmp_path / "od_road.csv").write_text("GRP,ORG,DST,QTY\n1,A,B,90\n1,B,C,70\n")
    (tmp_path / "od_rail.csv").write_text("GRP,ORG,DST,QTY\n1,A,B,10\n1,A,C,5\n")
    bring(tmp_path / "od_road.csv")
    add = lambda dialog: dialog.shape.buttons["add"].click()  # noqa: E731
    scenario, _ = bring(tmp_path / "od_rail.csv", is_blocked, add)
    assert [(r.tonnes, r.observed_rail_t) for r in scenario.demand] == [(100, 10), (70, 0), (5, 5)]
