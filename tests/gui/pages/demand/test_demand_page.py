import pytest
from PySide6.QtCore import Qt

import cases
from railmodal import Project
from railmodal._project import Variant
from railmodal._scenario import edits
from railmodal_gui.pages.demand.page import DemandPage
from table_driving import activate, click, click_cell, column_texts, show, type_text

BASE = cases.scenario("break-of-gauge")


@pytest.fixture
def page(qtbot, workspace):
    workspace.document.open(Project(BASE))
    return show(qtbot, DemandPage(workspace))


@pytest.fixture
def scale(page, modals):
    def scale_by(percentage):
        def answer(dialog):
            activate(dialog)
            type_text(f"{percentage}\n")

        modals.handle(answer)
        click(page.scale_button)
        return [row.tonnes for row in page.document.scenario.demand]

    return scale_by


def test_totals_follow_edits_and_the_filter(page):
    editor = page.editors["demand"]
    assert (page.tonnes.value.text(), page.road_tkm.value.text()) == ("149,000", "169.4")
    assert not page.observed.isVisible()
    click_cell(editor, 0, "observed_rail_t")
    type_text("3700\n")
    assert page.observed.isVisible() and page.observed.value.text() == "10.0%"
    click_cell(editor, 0, "destination")
    type_text("C\n")
    assert page.with_route.value.text() == "75.2%"
    assert column_texts(editor, "Rail routes") == ["0", "2", "2", "1"]
    editor.filter_box.setFocus()
    type_text("steel")
    assert page.tonnes.value.text() == "112,000" and "filtered" in page.tonnes.caption.text()


def test_all_rows_are_scaled_in_one_step(page, scale):
    assert scale(10) == [40700, 59400, 51700, 12100]
    assert page.document.undo_stack.count() == 1


def test_filtered_rows_are_scaled(page, scale):
    page.editors["demand"].filter_box.setText("fruit")
    assert scale(-50) == [18500, 54000, 47000, 11000]


def test_selected_rows_are_scaled(page, scale):
    click_cell(page.editors["demand"], 2, "origin")
    click_cell(page.editors["demand"], 3, "origin", Qt.KeyboardModifier.ShiftModifier)
    assert scale(100) == [37000, 54000, 94000, 22000]


def test_a_scaled_variant_follows_later_changes_of_the_base(page, scale):
    document, variant = page.document, Variant(name="Growth")
    document.edit_project("", variants=[variant], choose=variant.id)
    scale(100)
    document.edit_project("", base=edits.set_cells(BASE, "demand", [(0, "tonnes", 5.0)]))
    assert document.scenario.demand[0].tonnes == 10


def test_a_problem_with_a_product_opens_its_tab(page):
    page.reveal("products", 1, "id")
    products = page.editors["products"]
    assert products.isVisible() and products.selected_rows() == [1]
    assert column_texts(products, "Demand") == ["112,000", "37,000"]


def test_an_empty_project_has_nothing_to_scale(page):
    page.document.open(Project())
    assert not page.scale_button.isEnabled()
    assert "Press Add" in page.editors["demand"].view.hint


def test_products_that_only_demand_names_are_added_in_one_step(page):
    assert page.products_button.isHidden()
    bare = BASE.with_rows("products", []).with_rows("loads", [])
    page.document.edit("", bare)
    assert page.products_button.text() == "Add the 2 new products"
    click(page.products_button)
    assert {product.id for product in page.document.scenario.products} == {"fruit", "steel"}
    assert page.products_button.isHidden()
    assert {load.product for load in page.document.scenario.loads} == {"fruit", "steel"}
