from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cases
from railmodal import Project, validate
from railmodal._analysis.causes.relieving import raise_limits
from railmodal._project import Variant, edited_variant
from railmodal._result import Limit, Relief
from railmodal._scenario import presets
from railmodal._scenario.changes import (
    AddRow,
    RemoveRow,
    ReplaceTable,
    ScaleColumn,
    SetCell,
    SetExtraColumns,
    SetSetting,
    apply_changes,
)
from railmodal._scenario.descriptions import describe
from railmodal._scenario.findings import errors_among
from railmodal._scenario.tables import TABLES

BASE = cases.scenario("break-of-gauge")
CORRIDORS = cases.scenario("corridors-cf")
EDITS = st.tuples(
    st.sampled_from(["set", "note", "rename", "remove", "insert", "twin", "swap", "header"]),
    st.sampled_from(["tracks", "demand", "fleet"]),
    st.integers(0, 20),
    st.integers(0, 3),
)


def changes_after_edit(base, changes, scenario):
    return edited_variant(Variant(name="Edited", changes=changes), base, scenario).changes


def edited(scenario, action, table, place, value):
    rows, key_column = list(scenario.rows(table)), TABLES[table].key_columns[0]
    if not rows:
        return scenario
    place %= len(rows)
    row = rows[place]
    number = {"tracks": "capacity", "demand": "tonnes", "fleet": "available"}[table]
    match action:
        case "set":
            rows[place] = row.with_cell(number, float(value))
        case "note":
            rows[place] = row.with_cell(f"note {place % 2}", str(value or ""))
        case "rename":
            rows[place] = row.with_cell(key_column, f"new {value}")
        case "remove":
            del rows[place]
        case "insert":
            rows.insert(value, row.with_cell(key_column, f"copy {value}"))
        case "twin":
            rows.append(row)
        case "swap":
            rows[0], rows[place] = row, rows[0]
        case "header":
            headers = [f"blank {value}", *scenario.extra_columns.get(table, ())]
            scenario = scenario.with_extra_columns(table, headers)
    return scenario.with_rows(table, rows)


@settings(max_examples=150)
@given(
    st.sampled_from([(), presets.monopoly(), presets.scale_demand(BASE, 1.5)]),
    st.lists(st.tuples(st.booleans(), EDITS), max_size=8),
)
def test_an_edit_of_a_variant_gives_exactly_the_edited_scenario(changes, steps):
    base, variant = BASE, Variant(name="Edited", changes=changes)
    for in_the_base, edit in steps:
        if in_the_base:
            base = edited(base, *edit)
            continue
        wanted = edited(Project(base, (variant,)).scenario("Edited"), *edit)
        variant = edited_variant(variant, base, wanted)
        changes = variant.changes
        assert apply_changes(base, changes) == wanted
    places = [place for line in describe(base, changes) for place in line.places]
    assert sorted(places) == list(range(len(changes)))


@pytest.mark.parametrize("action", ["set", "note", "rename", "remove", "insert", "header"])
def test_later_edits_of_the_base_flow_into_an_edited_table(action):
    changes = changes_after_edit(BASE, (), edited(BASE, action, "tracks", 1, 2))
    last = BASE.tracks[-1].id
    later = SetCell("tracks", (last,), "speed_kmh", 33.0).apply(BASE)
    assert apply_changes(later, changes).by_id("tracks")[last].speed_kmh == 33


def test_a_rule_still_applies_to_the_base_after_the_variant_is_edited():
    rule = presets.scale_demand(BASE, 2)
    changes = changes_after_edit(
        BASE, rule, edited(apply_changes(BASE, rule), "set", "demand", 0, 3)
    )
    later = edited(BASE, "set", "demand", 1, 2)
    assert [row.tonnes for row in apply_changes(later, changes).demand[:2]] == [3, 4]


def test_typing_the_value_of_the_base_again_removes_the_change():
    assert changes_after_edit(BASE, presets.close_track(BASE.tracks[0].id), BASE) == ()


def test_a_table_with_twin_rows_rejoins_the_base_once_they_are_mended():
    changes = changes_after_edit(BASE, (), edited(BASE, "twin", "tracks", 0, 0))
    assert [type(change) for change in changes] == [ReplaceTable]
    assert changes_after_edit(BASE, changes, BASE) == ()


def test_a_change_whose_row_has_gone_says_so_survives_edits_and_returns_with_the_row():
    closure = presets.close_track("VLC-SAG")
    base = RemoveRow("tracks", ("VLC-SAG",)).apply(CORRIDORS)
    changes = changes_after_edit(base, closure, base.with_settings(cost_markup=0.2))
    assert list(map(str, describe(base, changes))) == [
        "Closes track VLC-SAG (no effect: the base has no such track any more)",
        "Cost mark-up: 0.2 instead of 0.15",
    ]
    assert apply_changes(CORRIDORS, changes).tracks[0].capacity == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (*presets.close_track("VLC-SAG"), "Closes track València – Sagunt"),
        (*presets.longer_trains(), "Every track: longest train at least 740 m"),
        (*presets.free_slots(), "Slots: free instead of fixed"),
        (*presets.scale_road_prices(1.1), "Every demand row: road price 10% higher"),
        (ScaleColumn("demand", "tonnes", 0.875), "Every demand row: tonnes 12.5% lower"),
        (SetSetting("limits", False), "Capacity limits: off instead of on"),
        (SetSetting("slots", "fixed"), "Slots: fixed (as in the base)"),
        (
            SetCell("nodes", ("VLC",), "capacity", None),
            "Terminal València: capacity no limit instead of 500 trains/year",
        ),
        (
            SetCell("routes", ("R1",), "price", 1234567.5),
            "Route R1: price 1,234,567.5 €/t instead of 93.92 €/t",
        ),
        (RemoveRow("fleet", ("C2", "diesel")), "Removes diesel in the fleet of Carrier 2"),
        (AddRow("lines", replace(CORRIDORS.lines[0], id="<b>A&B")), "Adds line <b>A&B"),
        (SetExtraColumns("lines", ("owner",)), "Lines: further columns owner"),
    ],
)
def test_changes_in_words(change, words):
    assert list(map(str, describe(CORRIDORS, [change]))) == [words]


def test_a_pasted_block_is_one_sentence():
    pasted = ScaleColumn("demand", "tonnes", 2).apply(CORRIDORS)
    (line,) = describe(CORRIDORS, changes_after_edit(CORRIDORS, (), pasted))
    assert (line.text, len(line.places)) == ("Demand: tonnes changed in 115 rows", 115)


def test_longer_trains_never_shorten_one():
    base = SetCell("tracks", ("VLC-SAG",), "max_train_length_m", 850.0).apply(CORRIDORS)
    lengths = [t.max_train_length_m for t in apply_changes(base, presets.longer_trains()).tracks]
    assert (lengths[0], min(lengths)) == (850, 740)


def test_scaling_demand_keeps_the_observed_shares():
    base = BASE.with_rows("demand", [replace(r, observed_rail_t=r.tonnes) for r in BASE.demand])
    halved = apply_changes(base, presets.scale_demand(base, 0.5))
    assert [(r.tonnes, r.observed_rail_t) for r in halved.demand] == [
        (r.tonnes / 2, r.tonnes / 2) for r in BASE.demand
    ]


def test_each_kind_of_limit_is_raised_in_its_own_cell():
    limits = (
        Limit("track", "VLC-SAG"),
        Limit("slots", "L1"),
        Limit("yard", "VLC"),
        Limit("wagons", "flat-std", "C1"),
        Limit("locomotives", "electric", "C1"),
        Limit("profit", "C2"),
    )
    relief = Relief(limits, (2200, 156, 550, 66, 5, 0), gain=1, extra_rail_t=1)
    project = Project(CORRIDORS, (Variant(name="More", changes=raise_limits(CORRIDORS, relief)),))
    raised = project.scenario("More")
    assert (raised.tracks[0].capacity, raised.lines[0].slots) == (2200, 156)
    assert raised.nodes[0].capacity == 550
    assert [entry.available for entry in raised.fleet[:7]] == [66, 20, 160, 5, 2, 2, 60]
    assert not raised.settings.profitability
    assert not errors_among(validate(raised))
