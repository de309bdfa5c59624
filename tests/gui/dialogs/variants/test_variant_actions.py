import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

import cases
from railmodal import Investment, Options, Project
from railmodal._appraisal import measure_cautions
from railmodal._project import BASE
from railmodal._scenario import presets
from railmodal._scenario.changes import RemoveRow, SetCell
from railmodal_gui.dialogs.variants.actions import scenario_actions
from railmodal_gui.dialogs.variants.change_list import ChangeList
from railmodal_gui.dialogs.variants.commands import add_variant, delete_variants, rename_variant
from railmodal_gui.dialogs.variants.selector import ScenarioSelector


@pytest.fixture
def document(workspace):
    project = Project(cases.scenario("two-terminals")).with_result(cases.solved("two-terminals"))
    workspace.document.open(project)
    workspace.document.set_options(Options(gap=1e-5))
    return workspace.document


@pytest.fixture
def menu(qtbot, workspace, document):
    parent = QWidget()
    qtbot.addWidget(parent)
    actions = scenario_actions(parent, workspace)
    actions += actions[1].menu().actions()
    yield {action.text().replace("&", "").rstrip("…"): action for action in actions}


def press(dialog, text):
    buttons = {b.text().replace("&", ""): b for b in dialog.findChildren(QPushButton)}
    buttons[text].click()


def finish(qtbot, workspace):
    qtbot.waitUntil(lambda: not workspace.runner.busy, timeout=60_000)


@pytest.mark.parametrize(
    ("action", "name", "rail_t"),
    [
        ("Close a track", "Close track A – B", 0),
        ("740 m trains", "740 m trains", 26894),
        ("Free slots", "Free slots", 26894),
        ("Monopoly", "Monopoly", 26894),
        ("Scale demand", "Demand +10%", 29584),
        ("Change road prices", "Road prices +10%", 31003),
    ],
)
def test_a_ready_made_variant_is_made_and_run(
    qtbot, workspace, document, menu, modals, action, name, rail_t
):
    modals.click("Create and run")
    if action == "Close a track":
        modals.click("Keep them listed")
    menu[action].trigger()
    finish(qtbot, workspace)
    assert document.scenario_name == name
    assert document.scenario != document.project.base
    assert document.project.result(name).rail_t == pytest.approx(rail_t, abs=50)


def test_a_variant_can_start_from_another(workspace, document, menu, modals):
    add_variant(workspace, "Free", presets.free_slots())

    def fill(dialog):
        dialog.start.setCurrentText("Free")
        dialog.amount.setValue(-25)
        press(dialog, "Create")

    modals.handle(fill)
    menu["Scale demand"].trigger()
    assert document.scenario_name == "Free + Demand −25%"
    assert (document.scenario.settings.slots, document.scenario.demand[0].tonnes) == ("free", 75000)


def test_a_track_that_does_not_exist_cannot_be_closed(document, menu, modals):
    def fill(dialog):
        dialog.track.setEditText("Atlantis")
        press(dialog, "Create")
        assert dialog.preview.text() == "Choose a track of the network."
        dialog.reject()

    modals.handle(fill)
    menu["Close a track"].trigger()
    assert document.project.variants == ()


def test_duplicate_rename_and_delete_are_one_undo_step_each(
    qtbot, workspace, document, menu, modals
):
    selector = ScenarioSelector(workspace)
    qtbot.addWidget(selector)
    assert not menu["Delete"].isEnabled()
    menu["Duplicate"].trigger()

    def rename(dialog):
        dialog.name.setText("BASE")
        assert (dialog.ok.isEnabled(), dialog.fault.text()) == (
            False,
            "Another scenario has this name.",
        )
        dialog.name.setText("<b>A&B")
        dialog.ok.click()

    modals.handle(rename)
    menu["Rename"].trigger()
    menu["Delete"].trigger()
    shown = [selector.currentText()]
    for _ in range(3):
        document.undo_stack.undo()
        shown.append(selector.currentText())
        assert document.result.rail_t == pytest.approx(26894, abs=5)
    assert shown == ["Base", "<b>A&B", "Copy of Base", "Base"]
    assert document.project.variants == ()


def test_the_selector_chooses_the_scenario(qtbot, workspace, document):
    selector = ScenarioSelector(workspace)
    qtbot.addWidget(selector)
    ids = [add_variant(workspace, "Toll", (), choose=False) for _ in range(2)]
    assert document.current_id == BASE
    qtbot.keyClick(selector, Qt.Key.Key_End)
    assert (document.current_id, selector.currentText()) == (ids[1], "Toll (2)")


def test_a_change_is_listed_removed_and_flagged_once_its_row_has_gone(qtbot, workspace, document):
    changes = ChangeList(workspace)
    qtbot.addWidget(changes)
    changes.show()

    def listed():
        return [changes.lines.item(n).text() for n in range(changes.lines.count())]

    add_variant(workspace, "Mine", presets.free_slots())
    document.edit("Edit", SetCell("routes", ("R1",), "price", 1250.5).apply(document.scenario))
    assert listed() == [
        "Slots: free instead of fixed",
        "Route R1: price 1,250.5 €/t instead of 30 €/t",
    ]
    changes.lines.setCurrentRow(0)
    changes.remove_button.click()
    assert document.scenario.settings.slots == "fixed"
    document.edit_project("Delete", base=RemoveRow("routes", ("R1",)).apply(document.project.base))
    assert listed() == [
        "Route R1: price 1,250.5 €/t (no effect: the base has no such route any more)"
    ]


def test_run_all_solves_only_what_has_no_current_result(qtbot, workspace, document, menu):
    add_variant(workspace, "Free", presets.free_slots())
    add_variant(workspace, "Toll", presets.scale_road_prices(1.1))
    started = []
    workspace.runner.started.connect(started.append)
    menu["Run all"].trigger()
    assert not menu["Run all"].isEnabled()
    finish(qtbot, workspace)
    assert started == ["Free", "Toll"]


def test_a_capacity_sweep_adds_each_value_and_needs_no_run(workspace, document, menu, modals):
    def fill(dialog):
        dialog.kind.setCurrentText("Capacity of a yard")
        dialog.lowest.setValue(0)
        dialog.highest.setValue(20)
        dialog.count.setValue(3)
        press(dialog, "Chart")

    modals.handle(fill)
    menu["Sweep a parameter"].trigger()
    assert not workspace.runner.busy
    project = document.project
    assert [project.scenario(v.id).nodes[0].capacity for v in project.variants] == [0, 10, 20]
    document.undo_stack.undo()
    assert document.project.variants == ()


def test_the_grid_is_one_action_and_is_not_added_twice(qtbot, workspace, document, menu):
    for _ in range(2):
        menu["Competition by robustness grid"].trigger()
        finish(qtbot, workspace)
    project = document.project
    tonnes = [project.result(variant.id).rail_t for variant in project.variants]
    # Robustness 1 adds the larger deviation, 0.3, to rail's disutility of 1; 4 adds both, 0.5.
    assert tonnes == pytest.approx([26894, 21417, 18243] * 3, abs=50)
    assert document.undo_stack.count() == 1


def test_links_between_measures_outlast_a_new_name_and_name_what_was_deleted(workspace, document):
    base = document.project.base.with_settings(year=2025)
    project = Project(base).with_variant("First", base, Investment(1))
    project = project.with_variant("Next", base, Investment(1, needs="First"))
    document.open(project.with_variant("Rival", base, Investment(1, excludes="First")))
    first = project.variants[0].id
    rename_variant(workspace, first, "Stage one")
    assert list(measure_cautions(document.project)) == []
    delete_variants(workspace, [first])
    (caution,) = measure_cautions(document.project)
    assert "needs “Stage one”, which is not a measure" in caution
