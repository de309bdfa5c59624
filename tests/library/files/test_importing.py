"""One table of any file into a scenario."""

from dataclasses import replace

import pytest

import cases
from file_cases import full_scenario, grid, places, write_book
from import_cases import flows, plan
from railmodal import InputError, Scenario, validate
from railmodal._files.csv_sheet import read_csv
from railmodal._files.grid import read_sheets
from railmodal._files.headers import TABLE_NAMES
from railmodal._files.importing.guessing import guess_recipe, guess_sheet
from railmodal._files.importing.plan import LeftOut
from railmodal._files.importing.recipe import Constant, PerRoadKm
from railmodal._files.importing.steps import Filter
from railmodal._files.importing.whole import usual_tables
from railmodal._files.scenario_reader import read_scenario
from railmodal._files.sheet import Sheet
from railmodal._scenario.findings import errors_among

FLOWS = """Freight statistics

From zone;To zone;Commodity;Year;Amount (kt);Distance
València;Milano;steel;2020;1,5;1000
València;Milano;steel;2030;4,5;1400
MILANO;A;grain;2030;2;1300
Atlantis;Milano;steel;2030;1;1
Milano;B;steel;2030;-1;1
Milano;B;fruit;2030;n/a;1
"""


@pytest.mark.parametrize("table", TABLE_NAMES)
@pytest.mark.parametrize("mode", ["replace", "update"])
def test_a_table_of_our_own_imports_unchanged(table, mode):
    outcome = plan(Sheet("Sheet1", grid(table)), table=table, mode=mode)
    assert (outcome.scenario, outcome.findings) == (full_scenario(), [])
    assert len(outcome.shown) == len(grid(table)) - 1


def test_foreign_headers_names_units_and_a_filter_with_every_row_accounted_for():
    outcome = plan(
        FLOWS, mode="replace", filters=(Filter("Year", "is", "2030"),), adding=("product",)
    )
    assert flows(outcome.scenario) == [
        ("A", "C", "steel", 4500, 1400),
        ("C", "A", "grain", 2000, 1300),
    ]
    assert (outcome.added, outcome.removed) == (2, 4)
    assert (outcome.filtered_out, outcome.rejected) == (LeftOut(1, 1500), LeftOut(3, 1000, 2))
    assert outcome.new_ids == {"products": ["grain"]}
    assert places(errors_among(outcome.findings)) == [
        ("demand", 7, "From zone"),
        ("demand", 8, "Amount (kt)"),
        ("demand", 9, "Amount (kt)"),
    ]


@pytest.mark.parametrize(
    ("repeats", "tonnes", "km"), [("reject", 1500, 1000), ("last", 4500, 1400), ("sum", 6000, 1300)]
)
def test_repeated_keys(repeats, tonnes, km):
    outcome = plan(
        FLOWS, mode="replace", repeats=repeats, filters=(Filter("From zone", "contains", "val"),)
    )
    assert flows(outcome.scenario) == [("A", "C", "steel", tonnes, km)]
    assert (outcome.rejected.rows, outcome.merged) == ((1, 0) if repeats == "reject" else (0, 1))
    assert any("Filter the rows by Year" in f.remedy for f in outcome.findings) == (
        repeats == "reject"
    )


@pytest.mark.parametrize(
    ("filters", "kept"),
    [
        ([("id", "is", "P"), ("id", "is", "r")], "pr"),
        ([("id", "is_not", "p"), ("size", "at_most", "20")], "q"),
        ([("size", "at_least", "9.5")], "qr"),
    ],
)
def test_filters(filters, kept):
    text, filters = "id,size\np,9\nq,10\nr,100\n", tuple(Filter(*own) for own in filters)
    outcome = plan(text, Scenario(), table="products", filters=filters)
    assert [product.id for product in outcome.scenario.products] == list(kept)


def test_update_changes_only_the_mapped_columns_and_append_changes_nothing():
    text, before = "id,capacity,owner\nGJ,99,SNCF\nXY,1,\n", full_scenario().tracks
    outcome = plan(text, table="tracks", mode="update", keep_other_columns=True)
    updated = replace(before[1], capacity=99, extra={"owner": "SNCF"})
    assert outcome.scenario.tracks == (before[0], updated, *before[2:])
    assert "the table has no 'XY'" in outcome.findings[0].cause
    outcome = plan("id,name\nsteel,Stahl\ncoal,Kohle\n", table="products", mode="append")
    assert [(p.id, p.name) for p in outcome.scenario.products][::2] == [
        ("steel", ""),
        ("coal", "Kohle"),
    ]
    assert places(outcome.findings) == [("products", 2, "id")]


def test_tracks_with_no_ids_are_known_by_their_ends():
    outcome = plan(
        "From,To,Length (miles),Speed (mph)\nG,A,100,50\nA,B,10,\nB,A,10,\nA,A,1,\n",
        repeats="reject",
    )
    tracks = outcome.scenario.by_id("tracks")
    assert (tracks["AG"].length_km, tracks["AG"].speed_kmh) == (160.9344, 80.4672)
    assert (tracks["A-B"].length_km, tracks["A-B"].speed_kmh) == (16.09344, 60)
    assert (outcome.updated, outcome.added, outcome.rejected.rows) == (1, 1, 2)


def test_a_matrix_of_tonnes_and_then_one_of_distances():
    tonnes = "Steel, 2030\n,A,B,C,Total\nA,-,100,0,100\nB,50,,x,50\nTotal,50,100,0,150\n"
    outcome = plan(tonnes, mode="replace", more={"product": Constant("steel")})
    assert flows(outcome.scenario) == [
        ("A", "B", "steel", 100, None),
        ("B", "A", "steel", 50, None),
    ]
    assert places(errors_among(outcome.findings)) == [("demand", 4, "C")]
    outcome = plan("km,A,B,C\nA,0,990,5\nB,995,0,5\n", outcome.scenario)
    assert flows(outcome.scenario) == [("A", "B", "steel", 100, 990), ("B", "A", "steel", 50, 995)]
    assert outcome.rejected.rows == 0


def test_a_matrix_may_have_a_block_for_each_product():
    outcome = plan("Product,Origin,B,C\nsteel,A,1,2\nfruit,A,3,\n", mode="replace")
    assert [flow[:4] for flow in flows(outcome.scenario)] == [
        ("A", "B", "steel", 1),
        ("A", "C", "steel", 2),
        ("A", "B", "fruit", 3),
    ]


def test_a_missing_road_price_is_pointed_out_and_can_follow_the_distance():
    text = "origin,destination,product,tonnes,road_km\nA,B,fruit,1,900\nB,A,fruit,1,800\n"
    assert "lorries are free" in plan(text).findings[0].cause
    outcome = plan(text, more={"road_price": PerRoadKm(0.07)})
    assert [row.road_price for _, row in outcome.shown] == [63, 56]
    assert outcome.findings == []


def test_an_incomplete_recipe_says_what_it_lacks():
    with pytest.raises(InputError, match="Tare is required"):
        plan("id,length_m\nw,20\n", table="wagons", mode="append")
    with pytest.raises(InputError, match="Tare: -1 is negative"):
        plan("id,length_m\nw,20\n", table="wagons", more={"tare_t": Constant("-1")})


def test_an_ambiguous_number_is_a_question_and_a_shifted_row_is_rejected():
    text = "wagon;product;load_t\nstd;steel;1.234\nstd;fruit;1;5\n"
    assert plan(text).ambiguous.text == "1.234"
    outcome = plan(text, decimal=",")
    assert [load.load_t for load in outcome.scenario.loads[:2]] == [1234, 36]
    assert (outcome.ambiguous, outcome.rejected.rows) == (None, 1)


def test_a_blank_header_row_or_a_table_with_no_rows_imports_nothing():
    blank = read_csv("a.csv", b"id\n\nsteel\n")
    assert guess_recipe(blank, Scenario(), "products", 1).sources == {}
    outcome = plan("key,value,source\n", table="settings")
    assert (outcome.scenario, outcome.rejected.rows) == (full_scenario(), 0)


def test_part_of_a_scenario_leaves_the_other_tables_alone(tmp_path):
    sheets = {"settings": [["key", "value"]], "nodes": grid("nodes")[:1], "demand": grid("demand")}
    assert usual_tables(read_scenario(write_book(tmp_path / "part.xlsx", sheets))) == {"demand"}
    assert usual_tables(read_scenario(cases.folder("break-of-gauge"))) == set(TABLE_NAMES)


def test_the_norwegian_files_need_only_filters():
    folder = cases.outside_file("data", "norway")
    sheets = read_sheets(folder / "spatial_data.xlsx")
    scenario = plan(sheets[guess_sheet(sheets, None, Scenario())], Scenario()).scenario
    built_rail = (Filter("Mode", "is", "Rail"), Filter("Existing", "is", "1"))
    tracks = plan(sheets[2], scenario, filters=built_rail)
    (sheet,) = read_sheets(folder / "demand.csv")
    demand = plan(sheet, tracks.scenario, filters=(Filter("year", "is", "2025"),))
    assert (len(scenario.nodes), tracks.added, tracks.rejected.rows) == (18, 14, 1)
    assert (demand.added, demand.rejected.rows, len(demand.scenario.products)) == (1838, 0, 7)
    assert not errors_among(validate(demand.scenario))
