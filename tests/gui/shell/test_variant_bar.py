import pytest

import cases
from pointing import click
from railmodal import Project
from railmodal._project import BASE
from railmodal._scenario.changes import SetSetting
from railmodal._scenario.edits import set_cells
from railmodal._scenario.presets import close_track
from railmodal_gui.dialogs.variants.commands import add_variant
from railmodal_gui.shell.pages import PAGES
from railmodal_gui.widgets.automatic_services import offer_automatic_services, trains_cannot_follow
from railmodal_gui.widgets.tables import commands

LISTED = cases.scenario("break-of-gauge")


@pytest.fixture
def document(window):
    window.workspace.document.open(Project(LISTED))
    return window.workspace.document


def test_every_page_says_that_a_variant_is_being_edited(window, document):
    bar = window.variant_bar
    assert bar.isHidden()
    add_variant(window.workspace, "<b>Plan {}", ())
    for name in PAGES:
        window.show_page(name)
        assert bar.isVisible()
    assert bar.title.text() == "Editing the variant “<b>Plan {}”"
    click(bar.base_button)
    assert (document.current_id, bar.isHidden()) == (BASE, True)


def test_a_closure_typed_into_a_table_offers_to_switch_all_together(window, document):
    add_variant(window.workspace, "Other", [SetSetting("services", "listed")])
    add_variant(window.workspace, "Closure", ())
    assert window.variant_bar.switch_button.isHidden()
    commands.set_cells(document, "tracks", [(2, "capacity", 0.0)])
    click(window.variant_bar.switch_button)
    project = document.project
    assert {project.scenario(name).settings.services for name in project.names} == {"automatic"}
    assert window.variant_bar.switch_button.isHidden()
    document.undo_stack.undo()
    assert document.project.base == LISTED


def test_the_offer_comes_before_a_run_and_a_refusal_is_remembered(window, document, modals):
    closure = add_variant(window.workspace, "Closure", close_track("JB"))
    modals.cancel()
    window.commands.run.trigger()
    assert not window.workspace.runner.busy
    modals.click("Keep them listed")
    for _ in range(2):
        assert offer_automatic_services(window, window.workspace, [BASE, closure])
    assert document.project.base == LISTED


@pytest.mark.parametrize(
    ("table", "cell", "stuck"),
    [
        ("tracks", (0, "capacity", 0.0), True),
        ("nodes", (2, "kind", "terminal"), True),
        ("tracks", (0, "capacity", 9.0), False),
        ("tracks", (0, "id", "Other"), False),
        ("nodes", (0, "id", "Other"), False),
    ],
)
def test_only_another_network_needs_the_switch(table, cell, stuck):
    project = Project(LISTED).with_variant("V", set_cells(LISTED, table, [cell]))
    assert trains_cannot_follow(project, project.variants[0].id) == stuck
