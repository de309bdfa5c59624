from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import cases
from pointing import (
    CONTROL,
    LEFT,
    SHIFT,
    along,
    at_node,
    at_place,
    choose,
    click,
    drag,
    fill,
    open_tab,
    press,
    type_text,
    wheel,
)
from railmodal import Project, validate
from railmodal._scenario.edits import set_cells
from railmodal._scenario.lorries import lorry_legs
from railmodal._scenario.rows import Access, Zone
from railmodal._scenario.sameness import same_input
from railmodal_gui.dialogs.variants.commands import add_variant
from railmodal_gui.widgets.map.colouring import network_style
from railmodal_gui.widgets.map.picture import Picture
from railmodal_gui.widgets.map.search import matching_nodes

EXAMPLE = cases.scenario("break-of-gauge")
SKETCH = EXAMPLE.with_rows("nodes", [replace(n, lon=None, lat=None) for n in EXAMPLE.nodes])


@pytest.fixture
def page(window):
    window.workspace.document.open(Project(EXAMPLE))
    return window.show_page("network")


@pytest.fixture
def view(page):
    return page.editor.view


def selected(page):
    return {key[0] for _, key in page.document.selection}


def use(page, tool):
    click(page.editor.tool_bar.buttons[tool])


def legend(style):
    return [entry.text for entry in style.legend if entry.stroke]


def test_pan_zoom_and_fit_leave_the_scenario_alone(page, view):
    start, fitted = at_node(view, "B"), view.framing
    wheel(view, start, 3)
    assert view.framing.viewport.scale == pytest.approx(fitted.viewport.scale * 1.25**3)
    assert (at_node(view, "B") - start).manhattanLength() <= 2
    before = at_node(view, "B")
    drag(view, QPoint(300, 400), QPoint(340, 420))
    assert at_node(view, "B") - before == QPoint(40, 20)
    press(Qt.Key.Key_Left)
    assert at_node(view, "B") - before == QPoint(120, 20)
    press(Qt.Key.Key_Home)
    assert view.framing == fitted
    assert not page.document.modified


def test_what_is_shown_stays_in_view_and_clear_of_the_buttons_as_the_map_narrows(page, view):
    view.show_items([("tracks", ("JC",)), ("tracks", ("AG",))])
    open_tab(page.tabs, "Tracks")
    for name in "ACJ":
        assert view.rect().contains(at_node(view, name))
        assert view.childAt(at_node(view, name)) is None


def test_a_slow_drawing_is_shifted_during_a_gesture_and_redrawn_after(view, qtbot, monkeypatch):
    monkeypatch.setattr(Picture, "is_worth_redrawing", lambda _: False)
    ink = view.grab().toImage().pixelColor(at_node(view, "C"))
    view.pan(QPointF(-200, 30))
    assert view.grab().toImage().pixelColor(view.scene.node_point("C").toPoint()) == ink
    stand_in = view.grab().toImage()
    qtbot.waitUntil(lambda: view.grab().toImage() != stand_in)


def test_dragging_selected_nodes_is_one_step_and_keeps_results_valid(page, view):
    click(view, at_node(view, "B"))
    click(view, at_node(view, "J"), SHIFT)
    before, shift = {name: at_node(view, name) for name in "ABJ"}, QPoint(-40, 24)
    drag(view, before["B"], before["B"] + shift)
    assert [at_node(view, name) - before[name] for name in "ABJ"] == [QPoint(), shift, shift]
    assert same_input(page.document.scenario, EXAMPLE)
    assert page.document.undo_stack.count() == 1
    press(Qt.Key.Key_Z, CONTROL)
    assert page.document.scenario == EXAMPLE


def test_escape_drops_a_drag(page, view):
    start = at_node(view, "B")
    click(view, start)
    QTest.mousePress(view, LEFT, pos=start)
    QTest.mouseMove(view, start + QPoint(50, 0))
    view.grab()
    press(Qt.Key.Key_Escape)
    QTest.mouseRelease(view, LEFT, pos=start + QPoint(50, 0))
    assert not page.document.modified


def test_a_crowded_map_pans_rather_than_drag_a_junction_that_it_does_not_show(page, view):
    page.document.open(Project(cases.scenario("ten-markets")))
    yards = [at_node(view, n.id) for n in view.scenario.nodes[:400] if n.kind != "junction"]
    points = (at_node(view, node.id) for node in view.scenario.nodes[400:])
    start = next(p for p in points if all((p - yard).manhattanLength() > 20 for yard in yards))
    drag(view, start, start + QPoint(30, 0))
    assert not page.document.modified


def test_a_box_selects_several_tracks_to_edit_together(page, view):
    drag(view, at_place(view, 4, 46.1), at_place(view, 9.6, 43.5), SHIFT)
    assert selected(page) == {"B", "C", "J", "JB", "JC", "BC"}
    fill(page.form.input("max_train_length_m"), "800")
    lengths = [track.max_train_length_m for track in page.document.scenario.tracks]
    assert lengths == [450, 750, 800, 800, 800]


def test_a_drawn_track_is_offered_the_straight_line_with_a_detour(page, view):
    use(page, "track")
    click(view, at_node(view, "A"))
    QTest.mouseMove(view, at_node(view, "C"))
    view.grab()
    click(view, at_node(view, "C"))
    track = page.document.scenario.tracks[-1]
    assert (track.start, track.end) == ("A", "C")
    assert track.length_km == pytest.approx(1.15 * 1028, abs=2)
    click(view, at_node(view, "B"))
    assert selected(page) == {"BC"}
    click(view, at_place(view, 2, 45))
    scenario = page.document.scenario
    assert (scenario.tracks[-1].start, scenario.nodes[-1].kind) == ("B", "junction")
    assert (len(scenario.tracks), page.document.undo_stack.count()) == (7, 2)


@pytest.mark.parametrize("scenario", [EXAMPLE, SKETCH])
@pytest.mark.parametrize(("tool", "kind"), [("junction", "junction"), ("yard", "yard")])
def test_a_click_splits_a_track_there_and_its_lines_follow(page, view, scenario, tool, kind):
    page.document.open(Project(scenario))
    use(page, tool)
    point = along(view, "A", "G", 0.25)
    click(view, point)
    split = page.document.scenario
    node = split.nodes[-1]
    assert (node.kind, split.lines[0].nodes) == (kind, ("A", node.id, "G"))
    assert split.track_between("A", node.id).length_km == pytest.approx(130, abs=6)
    assert (at_node(view, node.id) - point).manhattanLength() <= 4
    page.document.undo_stack.undo()
    assert page.document.scenario == scenario


def test_the_terminal_tool_turns_a_junction_but_not_a_yard_into_a_terminal(page, view):
    use(page, "terminal")
    for name in "GJ":
        click(view, at_node(view, name))
    assert [node.kind for node in page.document.scenario.nodes[1:3]] == ["yard", "terminal"]
    assert (len(page.document.scenario.nodes), selected(page)) == (5, {"J"})


def test_typing_right_after_placing_a_node_names_it(page, view):
    use(page, "terminal")
    click(view, at_place(view, 2, 45))
    type_text("Port 0")
    assert page.document.scenario.nodes[-1].name == "Port 0"


def test_a_sketch_stays_a_sketch_and_keeps_still_when_one_node_moves(page, view):
    page.document.open(Project(SKETCH))
    before = {name: at_node(view, name) for name in "ABCGJ"}
    assert "sketch" in page.editor.hint.text()
    drag(view, before["G"], before["G"] + QPoint(0, 60))
    before["G"] += QPoint(0, 60)
    assert all((at_node(view, name) - before[name]).manhattanLength() <= 1 for name in before)
    assert {node.lon for node in page.document.scenario.nodes} == {None}


def test_deleting_a_node_first_says_what_goes_with_it(page, view, modals):
    click(view, at_node(view, "B"))
    modals.cancel()
    press(Qt.Key.Key_Delete)
    assert page.document.scenario == EXAMPLE
    assert "L3" in modals.texts[0]
    click(view, at_node(view, "B"))
    modals.click("Delete")
    press(Qt.Key.Key_Delete)
    assert [line.id for line in page.document.scenario.lines] == ["L1", "L4", "L5"]


def test_deleting_a_junction_between_two_tracks_offers_to_join_them(page, view, modals):
    use(page, "junction")
    click(view, along(view, "A", "G"))
    modals.click("Join the tracks")
    press(Qt.Key.Key_Delete)
    joined = page.document.scenario
    assert same_input(joined, EXAMPLE)
    page.document.undo_stack.undo()
    click(page.editor.tool_bar.buttons["select"])
    click(view, at_node(view, "J1"))
    modals.click("Delete them all")
    press(Qt.Key.Key_Delete)
    assert len(page.document.scenario.routes) < len(joined.routes)


def test_a_link_may_start_and_end_in_the_middle_of_tracks(page, view):
    use(page, "track")
    for ends in ("GJ", "BC"):
        click(view, along(view, *ends))
    scenario = page.document.scenario
    link = scenario.tracks[-1]
    assert (scenario.lines[1].nodes[1], link.end) == (link.start, "J2")
    assert scenario.track_between("B", "J2") and scenario.track_between("J2", "C")
    assert (link.fee_per_km, link.max_train_length_m) == (2, 550)
    assert validate(page.document.scenario) == []


def test_zones_and_their_lorry_legs_are_drawn_listed_and_deleted(page, view):
    def legs():
        return [(leg.terminal, leg.listed) for leg in lorry_legs(page.document.scenario)["Z1"]]

    use(page, "zone")
    click(view, at_place(view, 3.9, 46.2))
    type_text("Forez")
    assert (page.document.scenario.zones[0].name, legs()) == ("Forez", [("B", False)])
    assert "nearest terminals:\nB: " in page.zone_card.legs.text()
    assert legend(view.map_style)[-1] == "Lorry leg, automatic"
    use(page, "leg")
    for place in ("Z1", "A"):
        click(view, at_node(view, place))
    assert legs() == [("B", True), ("A", True)]
    use(page, "select")
    click(view, along(view, "Z1", "B"))
    fill(page.form.input("km"), "77")
    assert page.document.scenario.access[0].km == 77
    click(view, along(view, "Z1", "B"))
    press(Qt.Key.Key_Delete)
    assert legs() == [("A", True)]
    click(view, at_node(view, "Z1"))
    click(page.zone_card.automatic_button)
    assert legs() == [("B", False)]
    drag(view, at_node(view, "Z1"), at_node(view, "C") + QPoint(0, 20))
    assert legs() == [("C", False)]


def test_a_terminal_drawn_near_a_track_in_a_variant_is_joined_and_reached(window, page, view):
    zone, leg = Zone(id="Z", lon=1, lat=41.4), Access(zone="Z", terminal="A", km=300)
    base = set_cells(EXAMPLE, "carriers", [(0, "terminals", ("A",)), (1, "terminals", ("C",))])
    page.document.open(Project(replace(base, zones=(zone,), access=(leg,))))
    add_variant(window.workspace, "Terminal", ())
    window.workspace.drawing_requested.emit("terminal")
    click(view, along(view, "A", "G", 0.4) + QPoint(9, 9))
    scenario = page.document.scenario
    terminal, siding = scenario.by_id("nodes")["N1"], scenario.tracks[-1]
    assert (terminal.formation_cost, siding.end, siding.gauges) == (300, "N1", ("iberian",))
    assert siding.start in scenario.lines[0].nodes
    assert [row.terminal for row in scenario.access] == ["A", "N1"]
    assert [carrier.terminals for carrier in scenario.carriers] == [("A", "N1"), ("C",)]
    press(Qt.Key.Key_Z, CONTROL)
    assert page.document.scenario == page.document.project.base


def test_a_nearer_terminal_replaces_another_in_the_base_but_not_in_a_variant(window, page, view):
    start, end = (EXAMPLE.by_id("nodes")[name] for name in "AG")
    zone = Zone(id="Z", lon=(start.lon + end.lon) / 2, lat=(start.lat + end.lat) / 2 - 0.5)
    base = replace(EXAMPLE, zones=(zone,)).with_settings(access_terminals=1, access_max_km=400)
    page.document.open(Project(base))

    def reached_after_drawing():
        window.workspace.drawing_requested.emit("terminal")
        click(view, along(view, "A", "G"))
        return {leg.terminal for leg in lorry_legs(page.document.scenario)["Z"]}

    assert reached_after_drawing() == {"J1"}
    assert "it replaces A for Z" in window.statusBar().currentMessage()
    press(Qt.Key.Key_Z, CONTROL)
    add_variant(window.workspace, "Terminal", ())
    assert reached_after_drawing() == {"J1", "A"}
    press(Qt.Key.Key_Z, CONTROL)
    assert page.document.scenario == base


def test_what_two_variants_draw_has_ids_of_its_own_and_is_marked(window, page, view):
    for name in ("One", "Other"):
        add_variant(window.workspace, name, ())
        use(page, "track")
        drag(view, at_node(view, "A"), at_node(view, "C"))
    assert [page.document.project.scenario(n).tracks[-1].id for n in ("One", "Other")] == [
        "T1",
        "T2",
    ]
    assert list(view.map_style.track_badges) == ["T2"]


def test_map_and_tables_share_the_selection(page, view):
    open_tab(page.tabs, "Nodes")
    click(view, along(view, "J", "C"))
    tracks = page.tables["tracks"]
    assert tracks.isVisible() and tracks.selected_rows() == [3]
    unmarked = view.grab().toImage().pixelColor(along(view, "A", "G"))
    click(tracks.view.viewport(), tracks.view.visualRect(tracks.cell(0, "id")).center())
    assert selected(page) == {"AG"}
    assert view.grab().toImage().pixelColor(along(view, "A", "G")) != unmarked


def test_a_problem_leads_to_its_cell_and_its_place_on_the_map(window):
    document = window.workspace.document
    document.open(Project(cases.scenario("corridors-cf")))
    document.reveal_requested.emit("tracks", 100, "fee_per_train")
    QApplication.processEvents()
    page, track = window.pages.page("network"), document.scenario.tracks[100]
    view, table = page.editor.view, page.tables["tracks"]
    assert (along(view, track.start, track.end) - view.rect().center()).manhattanLength() < 60
    assert table.view.currentIndex() == table.cell(100, "fee_per_train")
    cell = table.view.visualRect(table.view.currentIndex())
    assert table.view.viewport().rect().contains(cell.center())


def test_search_ignores_accents_and_goes_there(page, view):
    corridors = cases.scenario("corridors-cf")
    page.document.open(Project(corridors))
    click(page.editor.search)
    QTest.keyClicks(page.editor.search, "malasz")
    QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_Return)
    (found,) = selected(page)
    assert corridors.display_name("nodes", found) == "Małaszewicze"
    assert (at_node(view, found) - view.rect().center()).manhattanLength() <= 2
    assert [node.name for node in matching_nodes(corridors, "VAL")] == ["Valence", "València"]


def test_an_empty_network_offers_to_import_one(page, modals):
    assert page.imports.isHidden()
    page.document.open(Project())
    for button in (page.imports.tables_button, page.imports.gis_button):
        modals.cancel()
        click(button)
    assert len(modals.texts) == 2 and not page.document.modified


def test_the_legend_tells_the_colours(page, view):
    assert legend(view.map_style) == ["standard", "iberian"]
    choose(page.editor.tool_bar.colouring, 2)
    style = view.map_style
    assert (style.legend_title, legend(style)) == ("Longest train (m)", ["450", "550", "750"])
    assert style.tracks["JC"] is style.tracks["BC"] is style.legend[1].stroke
    style = network_style(set_cells(EXAMPLE, "tracks", [(0, "capacity", 0.0)]), "capacity")
    assert legend(style) == ["20", "43", "No limit", "Closed"]
    assert style.tracks["AG"].dashed


def test_many_values_fall_into_ranges_that_hold_them():
    scenario = cases.scenario("corridors-cf")
    tracks = [replace(t, capacity=float(n + 1)) for n, t in enumerate(scenario.tracks)]
    style = network_style(scenario.with_rows("tracks", tracks), "capacity")
    assert legend(style) == ["1 – 26", "27 – 53", "54 – 79", "80 – 106", "107 – 133"]
    assert [style.tracks[t.id] for t in tracks[25:27]] == [e.stroke for e in style.legend[:2]]
