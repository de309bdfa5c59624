from dataclasses import replace

import pytest

import cases
from railmodal import InputError, Project
from railmodal._project import Variant, unique_name
from railmodal._scenario.changes import SetCell, SetSetting

BASE = cases.scenario("two-terminals")


def solved_project():
    pinned = Variant(name="Pinned", changes=(SetSetting("cost_markup", 0.0),))
    result = cases.solved("two-terminals")
    return Project(BASE, (pinned,)).with_result(result).with_result(result, "Pinned")


def test_an_edit_of_the_base_outdates_only_the_scenarios_that_it_reaches():
    project = replace(solved_project(), base=BASE.with_settings(cost_markup=0.1))
    assert project.result() is None
    assert project.result("Pinned").rail_t == pytest.approx(26894, abs=5)


def test_a_result_outlives_new_names_and_shows_them():
    project = solved_project()
    renamed = replace(
        project,
        base=SetCell("nodes", ("A",), "name", "Małaszewicze").apply(BASE),
        variants=(replace(project.variants[0], name="Other"),),
    )
    assert renamed.result("Other").scenario.nodes[0].name == "Małaszewicze"


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(InputError, match=r"no scenario named 'Toll'\. Choose one of: Base, Pinned"):
        solved_project().scenario("Toll")


@pytest.mark.parametrize(
    ("wish", "name"),
    [("Toll", "Toll (3)"), (" base ", "base (2)"), ("", "Variant"), ("A\n B", "A B")],
)
def test_names_are_unique_whatever_their_case(wish, name):
    assert unique_name(wish, ["Base", "toll", "Toll (2)"]) == name
