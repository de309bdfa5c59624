import json
from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence, QTextDocument
from PySide6.QtWidgets import QLabel
from python_calamine import CalamineWorkbook

import cases
import railmodal
import three_towns
from railmodal import Project
from railmodal_gui.pages.results.actions import export_actions
from railmodal_gui.pages.results.overview import WordsPanel
from railmodal_gui.pages.results.page import ResultsPage
from railmodal_gui.pages.results.panels import TablePanel
from results_driving import settle, tab
from three_towns import FORMULA, MARKUP, POLISH
from two_terminals import changed


def shown_rows(view):
    model = view.model()
    columns = range(model.columnCount())
    return [[model.index(r, c).data() for c in columns] for r in range(model.rowCount())]


def test_an_empty_page_offers_to_run_and_then_shows_the_result(qtbot, workspace):
    workspace.document.open(Project(cases.scenario("two-terminals")))
    page = ResultsPage(workspace)
    qtbot.addWidget(page)
    page.show()
    assert page.empty_text.isVisible()
    assert not any(action.isEnabled() for action in export_actions(page, workspace))
    with qtbot.waitSignal(workspace.runner.solved, timeout=60_000):
        page.run_button.click()
    settle(page)
    assert page.cards.isVisible()
    assert page.cards.cards["share_t"].figure.text() == "26.9%"
    assert not page.banner.isVisible()


@pytest.mark.parametrize("name", ["loss-maker", "corridors-cf"])
def test_every_tab_draws_and_fits_a_small_screen(show, name):
    page = show(cases.solved(name))
    for place in range(page.tabs.count()):
        tab(page, page.tabs.tabText(place))
        page.grab()
    assert page.minimumSizeHint().width() <= 1190
    assert page.minimumSizeHint().height() <= 610


def test_an_edit_marks_the_result_out_of_date_and_leaves_its_numbers(show, workspace):
    page, document = show(three_towns.result()), workspace.document
    document.edit("Delete", document.scenario.with_rows("demand", []))
    settle(page)
    assert not page.tabs.overview.levers.isEnabled()
    assert page.banner_text.text().startswith("Out of date")
    assert page.run_again_button.isVisible()
    assert page.cards.cards["share_t"].figure.text() == "23.3%"
    assert not tab(page, "Bottlenecks").buttons[0].isEnabled()
    document.undo_stack.undo()
    settle(page)
    assert not page.run_again_button.isVisible()
    assert "Out of date" not in page.banner_text.text()
    assert tab(page, "Bottlenecks").buttons[0].isEnabled()


def test_notices_and_an_early_stop_are_shown(show):
    page = show(replace(three_towns.result(), status="stopped", notices=("CBC was not found.",)))
    assert page.banner.isVisible()
    assert page.banner_text.text().startswith("The run was stopped early.")
    assert page.banner_text.text().splitlines()[1] == "CBC was not found."


@pytest.mark.parametrize(
    ("cells", "warning"),
    [
        ({"demand": {"road_km": 0}}, "road distance"),
        ({"tracks": {"capacity": 0}}, "no train could divert round the closed a – b"),
    ],
)
def test_a_result_repeats_the_warnings_that_bear_on_it(show, cells, warning):
    result = railmodal.solve(changed(**cells))
    assert warning in show(result).banner_text.text().lower()
    about = railmodal.result_tables(result)["About"]
    assert "Warning" in set(about["Item"])


def test_the_window_and_the_workbook_show_the_same_totals(show, workspace, modals, tmp_path):
    page = show(cases.solved("corridors-cf"))
    modals.choose_file(path := tmp_path / "results.xlsx")
    export_actions(page, workspace)[0].trigger()
    compared = []
    with CalamineWorkbook.from_path(path) as book:
        for name in ("Shares", "Carriers", "Trains and wagons"):
            tab(page, name)
            panel = page.tabs.currentWidget().findChild(TablePanel)
            for button in panel.buttons.buttons():
                button.click()
                on_screen, table = shown_rows(panel.view)[-1], panel.view.table
                if on_screen[0] == "Total":
                    rows = book.get_sheet_by_name(table.title).to_python()
                    (written,) = (row for row in rows if row[0] == "Total")
                    texts = zip(table.columns, written, strict=True)
                    assert on_screen == [
                        c.text(cell, page.reading.analysis.numbers) for c, cell in texts
                    ]
                    compared.append(on_screen)
    assert len(compared) == 8
    assert page.cards.cards["share_t"].detail.text().split()[0] == compared[0][2]
    assert page.cards.cards["trains"].figure.text() == compared[-1][4]


def test_an_out_of_date_export_is_confirmed_and_marked(show, workspace, modals, tmp_path):
    page, document = show(three_towns.result()), workspace.document
    document.edit("Edit", document.scenario.with_settings(robustness_rail=1))
    modals.click("Export")
    modals.choose_file(tmp_path)
    export_actions(page, workspace)[1].trigger()
    assert "OUT OF DATE" in (tmp_path / "result_about.csv").read_text(encoding="utf-8")


def test_out_of_date_flows_say_so(show, workspace, modals, tmp_path):
    page, document = show(three_towns.result()), workspace.document
    document.edit("Edit", document.scenario.with_settings(robustness_rail=1))
    modals.click("Export")
    modals.choose_file(tmp_path / "flows.geojson")
    export_actions(page, workspace)[2].trigger()
    assert json.loads((tmp_path / "flows.geojson").read_bytes())["out_of_date"] is True


def test_one_long_name_does_not_push_the_findings_out_of_sight(qtbot, show):
    result = three_towns.result()
    carriers = [replace(carrier, name="X" * 150) for carrier in result.scenario.carriers]
    page = show(replace(result, scenario=result.scenario.with_rows("carriers", carriers)))
    text = page.findChild(WordsPanel).text
    qtbot.waitUntil(lambda: "XXX" in text.text())
    page.grab()
    assert text.width() <= text.parentWidget().width()


def test_the_bottlenecks_are_followed_by_the_limits_that_still_have_room(show):
    panel = tab(show(three_towns.result()), "Bottlenecks")
    labels = {label.text(): label for label in panel.findChildren(QLabel)}
    following = labels["Next in line"].parentWidget()
    assert any(label.text().startswith("Yard capacity") for label in following.findChildren(QLabel))
    assert labels["Track capacity G – B"].parentWidget() is not following


def test_an_export_that_fails_says_why(show, workspace, modals, tmp_path):
    result = three_towns.result()
    nodes = [replace(node, lat=None) for node in result.scenario.nodes]
    page = show(replace(result, scenario=result.scenario.with_rows("nodes", nodes)))
    modals.choose_file(tmp_path / "flows.geojson")
    modals.click("OK")
    export_actions(page, workspace)[2].trigger()
    assert "Give the nodes coordinates" in modals.texts[-1]


def test_awkward_names_stay_text(show):
    page = show(three_towns.result())
    for place in range(page.tabs.count()):
        tab(page, page.tabs.tabText(place))
    named = [label for label in page.findChildren(QLabel) if MARKUP in label.text()]
    assert named
    assert {label.textFormat() for label in named} == {Qt.TextFormat.PlainText}
    assert tab(page, "Why this share?").title.text() == f"{FORMULA} from {POLISH} to B"
    cell = tab(page, "Carriers").panels[0].view.model().index(0, 0)
    tip = QTextDocument()
    tip.setHtml(cell.data(Qt.ItemDataRole.ToolTipRole))
    assert cell.data() == tip.toPlainText() == MARKUP


def test_the_map_follows_its_filters(show):
    panel = show(three_towns.result()).tabs.overview.map
    strokes = panel.view.map_style.tracks
    assert strokes["GB"].colour != strokes["AG"].colour
    assert "Full (!): G – B" in [entry.text for entry in panel.view.map_style.legend]
    assert "3,500 t and 6 trains a year" in panel.view.describe(("tracks", ("GB",)))
    panel.carrier.setCurrentText("C2")
    assert "C2: 1,000 t and 2 trains a year" in panel.view.describe(("tracks", ("GB",)))
    panel.product.setCurrentText("fruit")
    assert panel.view.map_style.tracks == {}


def test_why_follows_the_chosen_row_through_sorting_and_searching(show):
    panel = tab(show(three_towns.result()), "Why this share?")
    assert "Track capacity G – B is fully used" in panel.text.text()
    panel.view.sortByColumn(4, Qt.SortOrder.AscendingOrder)
    panel.view.selectRow(0)
    assert "No carrier offers a route" in panel.text.text()
    assert shown_rows(panel.view)[-1][0] == "Total"
    panel.search.setText("fruit track")
    assert len(shown_rows(panel.view)) == 1
    assert panel.title.text() == f"fruit from B to {POLISH}"


def test_numbers_follow_the_locale_and_copy_without_grouping(qtbot, show):
    QLocale.setDefault(QLocale("de_DE"))
    view = tab(show(three_towns.result()), "Shares").panels[0].view
    assert shown_rows(view)[1] == ["fruit", "5.000", "500", "4.500", "10,0"]
    view.selectAll()
    qtbot.keySequence(view, QKeySequence(QKeySequence.StandardKey.Copy))
    assert QGuiApplication.clipboard().text().splitlines()[1:3] == [
        f"'{FORMULA}\t10000\t3000\t7000\t30,0",
        "fruit\t5000\t500\t4500\t10,0",
    ]


def test_another_project_opens_on_the_overview(show, workspace):
    page = show(cases.solved("two-terminals"))
    tab(page, "Bottlenecks")
    workspace.document.open(Project(cases.scenario("yard-limit")))
    assert page.tabs.currentIndex() == 0
