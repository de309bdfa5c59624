import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import cases
import railmodal
from pointing import along, at_node, choose, click, fill, open_tab, press
from railmodal import Project, Scenario, validate
from railmodal._scenario.edits import set_cells

EXAMPLE = cases.scenario("break-of-gauge")


@pytest.fixture
def page(window):
    window.workspace.document.open(Project(EXAMPLE))
    page = window.show_page("carriers")
    page.show_table("lines")
    return page


def click_nodes(page, names):
    for name in names:
        click(page.lines.map.view, at_node(page.lines.map.view, name))


def selected(page):
    return {key[0] for _, key in page.document.selection}


def test_a_line_is_steered_through_a_further_node_and_shows_its_figures(page):
    line_map = page.lines.map
    choose(line_map.carrier, 1)
    click(line_map.draw_button)
    click_nodes(page, "GC")
    assert "G – C: 820\xa0km, 13.7\xa0h" in line_map.hint.text()
    press(Qt.Key.Key_Backspace)
    QTest.mouseMove(line_map.view, at_node(line_map.view, "B"))
    line_map.view.grab()
    click_nodes(page, "BC")
    click(line_map.finish_button)
    line = page.document.scenario.lines[-1]
    assert (line.id, line.carrier, line.nodes) == ("L6", "C2", ("G", "J", "B", "C"))
    shown = "\n".join(label.text() for label in page.lines.card.findChildren(QLabel))
    # Fees: 2 × 470 + 3 × 450. With the locomotive: 6.5 × 920 more.
    for figure in ("920 km", "15.3 h", "550 m", "950 t", "2,290 €", "e: 8,270 €"):
        assert figure in shown.replace("\xa0", " ")


def test_what_cannot_be_a_line_is_explained_and_nothing_is_added(page):
    for clicks, finish, reason in (
        ("J", False, "starts at a terminal"),
        ("AB", False, "No way of one gauge leads on to B"),
        ("GJ", True, "J is a junction"),
        ("G", True, "where the line ends"),
    ):
        click(page.lines.map.draw_button)
        click_nodes(page, clicks)
        if finish:
            press(Qt.Key.Key_Return)
        assert reason in page.lines.map.hint.text()
        press(Qt.Key.Key_Escape)
    assert page.lines.map.draw_button.isVisible() and not page.document.modified


def test_a_line_is_drawn_by_keyboard_alone(page):
    click(page.lines.map.draw_button)
    click(page.lines.map.search)
    for name in ("b", "g"):
        QTest.keyClicks(page.lines.map.search, name)
        QTest.keyClick(QApplication.activePopupWidget(), Qt.Key.Key_Return)
    assert not page.document.modified
    QTest.keyClick(page.lines.map.search, Qt.Key.Key_Return)
    assert page.document.scenario.lines[-1].nodes == ("B", "J", "G")


def test_a_half_drawn_line_is_dropped_if_its_tracks_go(page):
    click(page.lines.map.draw_button)
    click_nodes(page, "AG")
    page.document.edit("", EXAMPLE.with_rows("tracks", EXAMPLE.tracks[1:]))
    press(Qt.Key.Key_Return)
    assert page.document.scenario.lines == EXAMPLE.lines


def test_clicks_on_a_track_pick_its_lines_in_turn_and_one_is_redrawn(page):
    view = page.lines.map.view
    picked = []
    for _ in range(2):
        click(view, along(view, "G", "J"))
        picked += selected(page)
    assert picked == ["L2", "L5"]
    assert page.lines.tree.currentItem().text(0).startswith("L5")
    click(page.lines.map.redraw_button)
    click_nodes(page, "CBG")
    press(Qt.Key.Key_Return)
    assert page.document.scenario.lines[4].nodes == ("C", "B", "J", "G")
    assert validate(page.document.scenario) == []


def test_a_corridor_groups_its_lines_to_edit_together(page):
    cells = [(0, "corridor", "<b>Coast"), (3, "corridor", "<b>Coast")]
    page.document.edit("", set_cells(EXAMPLE, "lines", cells))
    tree = page.lines.tree
    tops = [tree.topLevelItem(place) for place in range(tree.topLevelItemCount())]
    assert [(top.text(0), top.text(1)) for top in tops] == [
        ("<b>Coast", "1,040"),
        ("C1, no corridor", "920"),
        ("C2, no corridor", "820"),
    ]
    click(tree.viewport(), tree.visualItemRect(tops[0]).center())
    fill(page.lines.form.input("slots"), "12")
    assert [line.slots for line in page.document.scenario.lines] == [12, 25, None, 12, None]


def test_the_tables_show_what_follows_from_the_tracks(page):
    def derived(table, row):
        page.reveal(table, row, "id")
        return [field.values[row] for field in page.tables[table].model.fields if field.derived]

    assert derived("lines", 0) == [520, pytest.approx(12.667, abs=0.001), "iberian", 450, 900, 4108]
    assert derived("routes", 0) == [42.3, 990, 22.5]
    assert page.routes.map.hint.text() == "A → G → B"


def test_the_guide_fills_in_what_a_network_and_demand_lack(page):
    assert page.guide.isHidden()
    tables = {name: EXAMPLE.rows(name) for name in ("nodes", "tracks", "products", "demand")}
    page.document.open(Project(Scenario(**tables)))
    assert "lacks a carrier, a tariff, some rolling stock" in page.guide.label.text()
    assert not page.lines.map.draw_button.isEnabled()
    click(page.guide.button)
    assert page.guide.isHidden()
    assert validate(page.document.scenario) == []


def test_automatic_routes_are_inspected_from_door_to_door_and_pinned(qtbot, page):
    start = cases.scenario("door-to-door")
    page.document.open(Project(start))
    open_tab(page.tabs, "Services")
    tab = page.services
    qtbot.waitUntil(tab.pin_button.isVisible, timeout=20_000)
    (row,) = tab.view.table.rows
    assert row[4:6] == (43, 40)  # the carrier's 30, lorry legs of 4 and 5, and handling of 2 twice
    tab.view.selectRow(0)
    assert len(tab.map.view.map_style.links) == 2
    click(tab.pin_button)
    listed = page.document.scenario
    assert (len(listed.routes), tab.listed.isChecked(), validate(page.document.scenario)) == (
        1,
        True,
        [],
    )
    assert railmodal.preview(listed).rail_t == pytest.approx(16_110.89, abs=2)
    click(tab.automatic, QPoint(8, 8))
    assert page.document.scenario.settings.services == "automatic"


def test_routes_are_not_laid_out_over_errors(qtbot, page):
    page.document.open(Project(set_cells(EXAMPLE, "tracks", [(0, "length_km", -1.0)])))
    open_tab(page.tabs, "Services")
    qtbot.waitUntil(lambda: "Mend the errors" in page.services.note.text())
