"""The break-of-gauge example, built from an empty project by mouse and keyboard, and solved."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt

import cases
from pointing import CONTROL, at_node, at_place, choose, click, fill, open_tab, press, type_text
from railmodal import Project, validate
from railmodal._scenario.tables import TABLES

CASE = "break-of-gauge"


def printed(table):
    """The example's rows as a planner would read them off a sheet."""
    text = (cases.folder(CASE) / f"{table}.csv").read_text("utf-8")
    return list(csv.DictReader(text.splitlines()))


def go_to(window, name):
    click(window.side_bar.buttons[name])
    return window.pages.page(name)


def fill_form(form, row, *, but):
    for column, text in row.items():
        if column not in but and text:
            fill(form.input(column), text)
        elif column not in but:  # in place of what is usual in the network so far
            click(form.input(column))
            press(Qt.Key.Key_A, CONTROL)
            press(Qt.Key.Key_Delete)
            press(Qt.Key.Key_Return)


def type_cell(editor, index, column, text):
    cell = editor.cell(index, column)
    editor.view.scrollTo(cell)
    area = editor.view.visualRect(cell)
    click(editor.view.viewport(), area.topLeft() + (area.center() - area.topLeft()) / 2)
    type_text(text)


def type_table(editor):
    for index, row in enumerate(printed(editor.table)):
        click(editor.add_button)
        for column, text in row.items():
            if text:
                type_cell(editor, index, column, text)


def draw_network(page):
    view, tools = page.editor.view, page.editor.tool_bar.buttons
    for row in printed("nodes"):
        click(tools[row["kind"]])
        click(view, at_place(view, float(row["lon"]), float(row["lat"])))
        if row["kind"] == "terminal":
            row |= {"handling_per_t": "", "handling_h": ""}
        shown = {"id": row["id"]} if row["kind"] == "junction" else row
        fill_form(page.form, shown, but=("kind", "lon", "lat"))
    click(tools["track"])
    for row in printed("tracks"):
        click(view, at_node(view, row["from"]))
        click(view, at_node(view, row["to"]))
        press(Qt.Key.Key_Escape)
        fill_form(page.form, {"speed_kmh": ""} | row, but=("from", "to"))


def draw_lines(tab):
    view = tab.map.view
    for row in printed("lines"):
        choose(tab.map.carrier, ["C1", "C2"].index(row["carrier"]))
        click(tab.map.draw_button)
        start, *_, end = row["nodes"].split(";")
        click(view, at_node(view, start))
        click(view, at_node(view, end))
        press(Qt.Key.Key_Return)
        fill_form(tab.form, row, but=("carrier", "nodes"))


def test_a_scenario_built_through_the_widgets_solves_to_the_known_optimum(window, qtbot):
    document = window.workspace.document
    document.open(Project())

    draw_network(go_to(window, "network"))

    page = go_to(window, "demand")
    for table in ("products", "demand"):
        open_tab(page.tabs, TABLES[table].label)
        type_table(page.editors[table])

    page = go_to(window, "carriers")
    for table in ("carriers", "wagons", "loads", "locomotives", "fleet"):
        open_tab(page.tabs, TABLES[table].label)
        type_table(page.tables[table])
    open_tab(page.tabs, "Lines")
    draw_lines(page.lines)
    open_tab(page.tabs, "Routes")
    type_table(page.tables["routes"])

    page = go_to(window, "choice")
    type_table(page.editor)
    open_tab(page.tabs, "Settings")
    page.settings.reveal("cost_markup")
    fill(page.settings.input("cost_markup"), "0.1")

    built, example = document.scenario, cases.scenario(CASE)
    for node, wanted in zip(built.nodes, example.nodes, strict=True):
        assert (node.lon, node.lat) == pytest.approx((wanted.lon, wanted.lat), abs=0.1)
        assert replace(node, lon=wanted.lon, lat=wanted.lat) == wanted
    for table in TABLES.keys() - {"nodes"}:
        assert set(built.rows(table)) == set(example.rows(table)), table
    assert validate(document.scenario) == []

    accuracy = go_to(window, "run").options.accuracy
    choose(accuracy, accuracy.count() - 1)
    press(Qt.Key.Key_F5)
    qtbot.waitUntil(lambda: not window.workspace.runner.busy, timeout=90_000)

    with (Path(cases.__file__).parent / "scenarios" / "expected.csv").open() as file:
        (expected,) = (row for row in csv.DictReader(file) if row["scenario"] == CASE)
    result = document.result
    assert result.status == "optimal"
    assert result.all_road == pytest.approx(float(expected["all_road"]), abs=0.01)
    assert result.objective == pytest.approx(float(expected["best_known_objective"]), abs=0.4)
