import pytest
from PySide6.QtCore import QLocale, Qt

import railmodal
from file_cases import all_sheets, full_scenario, grid, write_book, write_folder
from railmodal import Project, Scenario
from railmodal._files.headers import TABLE_NAMES
from railmodal._project import Variant
from railmodal_gui.dialogs.importing.actions import (
    export_tables,
    export_template,
    import_tables,
    open_tables,
)

DEMAND = "origin;destination;product;tonnes;road_km\nA;B;fruit;1,234;900\nA;C;steel;lots;1300\n"


@pytest.fixture
def document(workspace):
    workspace.document.open(Project(full_scenario()))
    return workspace.document


def cells(view):
    model = view.model()
    columns = range(model.columnCount())
    return [[model.index(row, at).data() for at in columns] for row in range(model.rowCount())]


def test_a_clean_folder_opens_without_a_dialog(window, tmp_path):
    assert window.open_path(write_folder(tmp_path))
    assert window.workspace.document.scenario == full_scenario()


def test_opening_asks_what_is_ambiguous_and_lists_what_is_rejected(drive, tmp_path):
    products = "id,name\nsteel,Plzeň\nfruit,\n".encode("cp1250")

    def answer(dialog):
        assert not dialog.import_button.isEnabled()
        assert dialog.question.buttons["."].text() == "Thousands: 1234"
        dialog.question.buttons["."].click()
        dialog.code_page.setCurrentText("Central European (Windows)")
        assert "Plzeň" in cells(dialog.notes)[0][3]
        assert [row[:3] for row in cells(dialog.faults)] == [["demand", "3", "tonnes"]]
        assert dialog.import_button.text() == "Import the rest"
        dialog.import_button.click()

    drive(answer)
    scenario = open_tables(None, write_folder(tmp_path, demand=DEMAND, products=products)).base
    assert ([row.tonnes for row in scenario.demand], scenario.products[0].name) == ([1234], "Plzeň")


def test_a_damaged_or_cancelled_import_changes_nothing(workspace, document, modals, tmp_path):
    (tmp_path / "bad.xlsx").write_bytes(b"PK\x03\x04 cut")
    modals.click("OK")
    import_tables(None, workspace, tmp_path / "bad.xlsx")
    assert "damaged" in modals.texts[-1]
    modals.cancel()
    import_tables(None, workspace, write_folder(tmp_path, demand=grid("demand")[:2]))
    assert (document.scenario, document.undo_stack.count()) == (full_scenario(), 0)


def test_the_ticked_tables_of_a_workbook_are_one_undo_step(
    workspace, document, modals, drive, tmp_path
):
    sheets = all_sheets(
        demand=grid("demand")[:2], routes=grid("routes")[:2], loads=grid("loads")[:2]
    )

    def untick_loads(dialog):
        item = dialog.tables.topLevelItem(TABLE_NAMES.index("loads"))
        assert [item.text(column) for column in range(3)] == ["Loads", "4", "1"]
        item.setCheckState(0, Qt.CheckState.Unchecked)
        dialog.import_button.click()

    modals.choose_file(write_book(tmp_path / "study.xlsx", sheets))
    drive(untick_loads)
    import_tables(None, workspace)
    assert [len(document.scenario.rows(table)) for table in ("demand", "routes", "loads")] == [
        1,
        1,
        4,
    ]
    document.undo_stack.undo()
    assert document.scenario == full_scenario()


def test_mapping_a_constant_a_factor_and_a_filter(
    workspace, document, drive, planned, qtbot, tmp_path
):
    QLocale.setDefault(QLocale("de_DE"))
    (tmp_path / "flows.csv").write_text(
        "Van,Naar,Jaar,<b>Vracht\nA,C,2020,7\nA,C,2030,8\nA,Z,2030,9\n"
    )

    def fill_in(dialog):
        qtbot.waitUntil(
            lambda: "Choose where it comes from" in dialog.summary.text() or dialog.plan is not None
        )
        assert not dialog.import_button.isEnabled()
        rows = dialog.form.mapping.rows
        for name, header in (("origin", "Van"), ("destination", "Naar"), ("tonnes", "<b>Vracht")):
            rows[name].choice.setCurrentText(header)
        rows["tonnes"].factor.setText("1,5")
        rows["product"].choice.setCurrentText("Always:")
        rows["product"].constant.setEditText("grain")
        rows["product"].add_new.setChecked(True)
        dialog.form.add_step.menu().actions()[0].trigger()
        dialog.form.filters.rows[0].header.setCurrentText("Jaar")
        dialog.form.filters.rows[0].value.setCurrentText("2030")
        dialog.bar.mode.setCurrentText("Append new rows")
        planned(dialog)
        assert cells(dialog.preview.rows)[0][:4] == ["A · València", "C · Milano", "grain", "12"]
        assert cells(dialog.preview.rejected)[0][:2] == ["4", "Naar"]
        assert "1 added, 1 filtered out (10\xa0t), 1 rejected (14\xa0t)." in dialog.summary.text()
        assert dialog.import_button.text() == "Import without the 1 rejected"
        dialog.import_button.click()

    drive(fill_in)
    import_tables(None, workspace, tmp_path / "flows.csv", "demand")
    assert (document.scenario.demand[-1].tonnes, document.scenario.products[-1].id) == (12, "grain")
    document.undo_stack.undo()
    assert document.scenario == full_scenario()


def test_a_foreign_workbook_opens_sheet_by_sheet(drive, planned, tmp_path):
    sheets = {
        "Read me": [["Zones and links"]],
        "Zones": [
            ["Zone nr", "Zone name", "Latitude", "Longitude"],
            [1, "Ås", 60, 10],
            [2, "Bø", 61, 10],
        ],
        "Links": [["From", "To"], ["Ås", 2]],
    }

    def both(dialog):
        assert planned(dialog).added == 2
        dialog.next_button.click()
        assert planned(dialog).added == 1
        dialog.import_button.click()

    drive(both)
    (track,) = open_tables(None, write_book(tmp_path / "network.xlsx", sheets)).base.tracks
    assert (track.id, track.length_km) == ("1-2", pytest.approx(1.15 * 111.2, abs=0.1))


def test_one_table_goes_into_the_chosen_variant_only(workspace, document, drive, planned, tmp_path):
    variant = Variant(name="Heavier")
    document.edit_project("Add", variants=[variant], choose=variant.id)
    (tmp_path / "loads.csv").write_text("wagon;product;load_t\nstd;steel;61,500\n")

    def answer(dialog):
        assert planned(dialog).ambiguous
        dialog.question.buttons[","].click()
        assert planned(dialog).updated == 1
        dialog.import_button.click()

    drive(answer)
    import_tables(None, workspace, tmp_path / "loads.csv")
    assert (document.scenario.loads[0].load_t, document.project.base.loads[0].load_t) == (61.5, 55)


def test_one_file_of_a_folder_leads_to_the_whole_folder(workspace, modals, tmp_path):
    modals.click("Import the whole folder…")
    modals.click("Import")
    import_tables(None, workspace, write_folder(tmp_path) / "nodes.csv")
    assert workspace.document.scenario == full_scenario()


def test_exports_and_the_template(workspace, document, modals, tmp_path):
    modals.click("Excel workbook…")
    modals.choose_file(tmp_path / "out")
    export_tables(None, workspace)
    assert railmodal.load(tmp_path / "out.xlsx").base == full_scenario()

    folder = write_folder(tmp_path / "old", demand=grid("demand")[:1])
    modals.click("Folder of CSV files…")
    modals.choose_file(folder)
    modals.click("Replace")
    export_tables(None, workspace)
    assert railmodal.load(folder).base == full_scenario()

    modals.choose_file(tmp_path / "template.xlsx")
    export_template(None)
    assert open_tables(None, tmp_path / "template.xlsx") == Project(Scenario())
