import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from railmodal_gui.widgets.tables.form import RecordForm, SettingsForm
from table_driving import activate, click, press, retype, show, type_text


@pytest.fixture
def form(qtbot, workspace, document):
    return show(qtbot, RecordForm(workspace, ("nodes", "tracks")), 280, 900)


def select_tracks(document, *ids):
    document.select(("tracks", (track_id,)) for track_id in ids)


def test_several_items_show_what_they_share_and_are_edited_together(form, document):
    select_tracks(document, "GJ", "JB")
    assert form.input("max_train_length_m").text() == "750"
    assert (form.input("capacity").text(), form.input("capacity").placeholderText()) == (
        "",
        "mixed",
    )
    assert not form.input("id").isVisible()
    retype(form.input("capacity"), "12\n")
    assert [track.capacity for track in document.scenario.tracks] == [51, 12, 12, None, 20]
    assert document.undo_stack.count() == 1


def test_tabbing_through_mixed_values_changes_nothing(form, document):
    select_tracks(document, "AG", "GJ")
    form.input("from").setFocus()
    type_text("\t" * 10)
    assert (document.undo_stack.count(), form.banner.text()) == (0, "")


def test_mixed_values_are_made_blank_by_typing_and_deleting(form, document):
    select_tracks(document, "AG", "GJ")
    retype(form.input("capacity"), "1")
    press("Backspace")
    type_text("\n")
    assert [track.capacity for track in document.scenario.tracks[:2]] == [None, None]


def test_a_refusal_gives_its_reason_and_the_old_value(form, document):
    select_tracks(document, "AG")
    retype(form.input("length_km"), "0\n")
    assert form.banner.text() == "Length is unchanged: 0 is not above zero. Enter a number above 0."
    assert form.input("length_km").text() == "520"


def test_a_renamed_item_stays_in_the_form(form, document):
    document.select([("nodes", ("G",))])
    retype(form.input("id"), "Portbou\t")
    type_text("Port Bou\t")
    type_text("t\n")
    node = document.scenario.nodes[1]
    assert (node.id, node.name, node.kind) == ("Portbou", "Port Bou", "terminal")
    assert document.scenario.tracks[0].end == "Portbou"
    assert document.undo_stack.count() == 3


def test_what_is_being_typed_goes_to_the_item_that_it_was_typed_for(form, document):
    select_tracks(document, "AG")
    retype(form.input("speed_kmh"), "95")
    select_tracks(document, "GJ")
    assert [track.speed_kmh for track in document.scenario.tracks[:2]] == [95, 60]
    assert form.input("speed_kmh").text() == "60"


def test_a_new_gauge_is_typed_in_the_list_editor(form, document, modals):
    def add_gauge(dialog):
        activate(dialog)
        dialog.search_box.setFocus()
        type_text("metre\n\n")

    select_tracks(document, "AG")
    modals.handle(add_gauge)
    click(form.input("gauges").parent().findChild(QToolButton))
    assert document.scenario.tracks[0].gauges == ("iberian", "metre")


def test_with_nothing_of_its_tables_selected_it_says_so(form, document):
    select_tracks(document, "AG")
    assert not form.hint.isVisible()
    document.select([("lines", ("L1",))])
    assert form.hint.isVisible()


def test_settings_are_edited_refused_and_undone(qtbot, workspace, document):
    form = show(qtbot, SettingsForm(workspace, ["cost_markup", "idle_share", "limits", "slots"]))
    retype(form.input("cost_markup"), "15%\t")
    type_text("2\t")
    assert "Idle share is unchanged: 2 is too large" in form.banner.text()
    type_text(" \t")
    press("Down")
    settings = document.scenario.settings
    assert (settings.cost_markup, settings.limits, settings.slots) == (0.15, False, "free")
    document.undo_stack.setIndex(0)
    assert form.input("limits").checkState() == Qt.CheckState.Checked
    assert (form.input("cost_markup").text(), form.input("slots").currentText()) == ("0.1", "fixed")


def test_thousands_are_separated_except_while_typing(qtbot, workspace, document):
    form = show(qtbot, SettingsForm(workspace, ["name", "effective_hours"]))
    hours = form.input("effective_hours")
    form.input("name").setFocus()
    assert hours.text() == "5,000"
    type_text("\t")
    assert hours.selectedText() == "5000"
    press("End")
    type_text(".25\t")
    assert (document.scenario.settings.effective_hours, hours.text()) == (5000.25, "5,000.25")
