"""Other instances of each shape that files come in, and the steps one by one."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest

import cases
from import_cases import flows, plan
from railmodal import InputError, Scenario
from railmodal._files.cells import Failed
from railmodal._files.csv_sheet import read_csv
from railmodal._files.grid import read_sheets
from railmodal._files.headers import TABLE_NAMES, table_columns
from railmodal._files.importing.column_guesses import following_step
from railmodal._files.importing.guessing import answered, guess_recipe, guess_table
from railmodal._files.importing.matrix import MATRIX_CELL, MATRIX_HEADING, MATRIX_SIDE
from railmodal._files.importing.plan import LeftOut, plan_import
from railmodal._files.importing.preparing import other_frame, prepare
from railmodal._files.importing.recipe import AlongRoads, Constant, FromColumn
from railmodal._files.importing.remembering import recall, remembered
from railmodal._files.importing.reshaping import computed_name
from railmodal._files.importing.steps import (
    Compute,
    DropFlags,
    Filter,
    LookUp,
    MapValues,
    Mirror,
    OtherTable,
    Share,
    Split,
    SplitPosition,
    Stack,
)
from railmodal._files.sheet import Sheet
from railmodal._scenario.rows import Demand, Node, Product


def towns(*names, **tables):
    return Scenario(nodes=tuple(Node(id=name, kind="terminal") for name in names), **tables)


ABC = towns("A", "B", "C")
ROUNDS = 150
OTHER = OtherTable("", "other")


def tonnes(outcome):
    return [flow[:4] for flow in flows(outcome.scenario)]


def causes(outcome):
    return " | ".join(finding.cause for finding in outcome.findings)


@pytest.mark.parametrize(
    "text",
    [
        "ore,A,B\nA,,5\nB,1,\ngrain,B,A\nA,50,\nB,,20\n",
        "ore\n,A,B\nA,-,5\nB,1,-\n\n\ngrain\nfrom / to,B,A\nA,50,0\nB,0,20\n",
        ",A,B\nore,,\nA,0,5\nB,1,0\ngrain,,\nA,0,50\nB,20,0\n",
        "ore (t)\n,A,B,Total\nA,,5,5\nB,1,,1\nTotal,1,5,6\n\ngrain (kt)\n,A,B\nA,,0.05\nB,0.02,\n",
    ],
)
def test_stacked_matrices(text):
    assert tonnes(plan(text, ABC)) == [
        ("A", "B", "ore", 5),
        ("B", "A", "ore", 1),
        ("A", "B", "grain", 50),
        ("B", "A", "grain", 20),
    ]


def test_stacked_matrices_of_numbered_places():
    text = "ore\n,1,2\n1,0,2\n2,1,0\ngrain\n,2,1\n1,50,0\n2,0,20\n"
    assert [flow[3] for flow in tonnes(plan(text, towns("1", "2")))] == [2, 1, 50, 20]


def test_matrices_side_by_side_are_refused():
    with pytest.raises(InputError, match="side by side"):
        plan(",A,B,,,A,B\nA,0,5,,A,0,7\nB,1,0,,B,2,0\n", ABC, table="demand")


def test_a_matrix_with_no_product_divides_its_tonnes_and_names_what_has_no_flow():
    rows = [
        Demand(origin="A", destination="B", product=p, tonnes=t) for p, t in (("x", 30), ("y", 10))
    ]
    scenario = towns("A", "B", "C", demand=tuple(rows), products=(Product(id="x"), Product(id="y")))
    outcome = plan("observed,A,B,C\nA,0,8,5\n", scenario)
    assert [row.observed_rail_t for row in outcome.scenario.demand] == [6, 2]
    assert outcome.rejected == LeftOut(1, 5)
    assert "'Z' is neither" in causes(plan("km,A,B,Z\nA,0,8,5\n", scenario))


@pytest.mark.parametrize(
    ("text", "scenario", "count"),
    [
        ("1;2;80,5\n2;3;85\n3;1;12\n", towns("1", "2", "3"), 3),
        ("A,B,80\n", None, 1),
        ("A,B,80\nB,C,85\n", Scenario(), 2),
    ],
)
def test_a_first_row_of_data_is_no_header(text, scenario, count):
    assert plan(text, scenario or ABC, table="tracks").added == count


def test_notes_beside_a_table_do_not_hide_its_header():
    rows = [["Start", "End", "km"], *([a, b, 5.0, "see", "the", "map"] for a, b in ("AB", "BC"))]
    assert plan(Sheet("s", rows), ABC).added == 2


def test_of_two_numbered_amounts_neither_is_guessed():
    with pytest.raises(InputError, match="Tonnes is required"):
        plan("org,dst,qty.1,qty.2\nA,B,1,2\n", ABC, table="demand")


def test_nodes_with_no_header_and_flows_with_years_as_headers():
    assert plan("Hamburg\nBremen\nKiel\n", Scenario(), table="nodes").added == 3
    assert tonnes(plan("von,nach,2019,2020\nA,B,1,2\n", ABC, table="demand"))[0][3] == 2


@pytest.mark.parametrize(
    ("text", "total", "rail"),
    [
        ("Rail (kt),Rail share (%)\nA,B,1,25", 4000, 1000),
        ("rail tonnes,share\nA,B,10,20%", 50, 10),
        ("road_t,rail_t\nA,B,30,10", 40, 10),
        ("road_kt,rail_t\nA,B,0.03,10", 40, 10),
        ("road (t),rail (kt)\nA,B,30,0.01", 40, 10),
        ("rail_tonnes,share\n,,kt,%\nA,B,1,25", 4000, 1000),
        ("total tons,rail share\nA,B,40,0.25", 40, 10),
    ],
)
def test_the_total_is_that_of_both_modes(text, total, rail):
    (row,) = plan("from,to," + text, ABC, table="demand").scenario.demand
    assert (row.tonnes, row.observed_rail_t) == (total, rail)


def test_rail_tonnes_alone_are_not_taken_for_the_total():
    with pytest.raises(InputError, match="Tonnes is required"):
        plan("from,to,rail_tonnes\nA,B,5\n", ABC, table="demand")


def test_a_computation_that_fails_rejects_its_row_with_the_reason():
    outcome = plan("from,to,rail_t,share\nA,B,1,0\nA,C,1,\nB,C,x,1\nC,A,1,1\n", ABC, table="demand")
    assert outcome.added == 1
    for cause in ("'share' is 0", "'share' is blank", "'x' in 'rail_t' is no number"):
        assert cause in causes(outcome)
    assert (
        plan("from;to;rail_t;road_t\nA;B;1.234;5\n", ABC, table="demand").ambiguous.text == "1.234"
    )


def test_a_typed_number_is_not_taken_for_a_unit():
    made = {"tonnes": FromColumn("qty × 1000")}
    outcome = plan(
        "from,to,qty\nA,B,2\n", ABC, table="demand", steps=(Compute("qty", "*", "1000"),), more=made
    )
    assert tonnes(outcome)[0][3] == 2000


def test_each_row_may_have_its_own_unit():
    text = "from,to,amount,unit\nA,B,2,kt\nA,C,3,t\nB,C,4,MIO_TKM\nC,A,5,NR\n"
    outcome = plan(text, ABC, table="demand")
    assert ([flow[3] for flow in tonnes(outcome)], outcome.rejected) == (
        [2000, 3],
        LeftOut(2, 0, 2),
    )
    assert tonnes(plan("In 1000 t\n\nfrom,to,amount\nA,B,2\n", ABC, table="demand"))[0][3] == 2000


def test_a_unit_of_another_kind_needs_a_factor():
    text = "from,to,volume (tkm)\nA,B,200\n"
    with pytest.raises(InputError, match="Type the factor for Tonnes"):
        plan(text, ABC, table="demand")
    typed = {"tonnes": FromColumn("volume (tkm)", 0.01)}
    assert tonnes(plan(text, ABC, table="demand", more=typed))[0][3] == 2


def test_a_pair_whose_names_hold_the_separator():
    text = "section,km\nSaint-Denis-Lyon,5\nLyon-Nice,6\nLyon-Metz,7\nNice,1\n"
    outcome = plan(
        text,
        towns("Saint-Denis", "Lyon", "Nice", "Metz"),
        table="tracks",
        more={"from": FromColumn("section 1"), "to": FromColumn("section 2")},
        steps=(Split("section", "-"),),
    )
    assert [track.start for track in outcome.scenario.tracks] == ["Saint-Denis", "Lyon", "Lyon"]
    assert "'Nice' does not have 2 parts" in causes(outcome)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("position", '"50.25, 10.5"'),
        ("lon lat", "10.5 50.25"),
        ('"lat,lon"', '"50.25,10.5"'),
        ("where", "10°30′E 50°15′N"),
        ("GPS", "N 50° 15.0 E 10° 30.0"),
        ("geometry", "POINT(10.5 50.25)"),
        ("geom", '"SRID=3857;POINT(1168854.7 6489684.6)"'),
    ],
)
def test_a_position_in_one_cell(header, cell):
    (node,) = plan(f"id,{header}\nA,{cell}\n", Scenario(), table="nodes").scenario.nodes
    assert (node.lon, node.lat) == pytest.approx((10.5, 50.25), abs=0.002)


def test_a_line_gives_a_track_its_shape_and_length():
    text = 'from,to,WKT\nA,B,"LINESTRING (10 50, 10 51, 10 50.5)"\n'
    assert plan(text, ABC, table="tracks").scenario.tracks[0].length_km == 166.8


def test_folding_keeps_the_tighter_direction_and_adds_the_gauges():
    text = "from,to,km,gauge,capacity\nA,B,80,a,10\nB,A,82,a,8\nA,B,81,b,5\nB,C,5,a,\nC,B,5,a,3\n"
    first, second = plan(text, ABC).scenario.tracks
    assert (first.length_km, first.gauges, first.capacity, second.capacity) == (
        81,
        ("a", "b"),
        13,
        3,
    )


def test_columns_of_products_are_stacked():
    scenario = towns("A", "B", products=(Product(id="ore"), Product(id="grain")))
    assert tonnes(
        plan("from,to,Ore (kt),Grain (t)\nA,B,0.001,2\nB,A,,3\n", scenario, table="demand")
    ) == [
        ("A", "B", "ore", 1),
        ("A", "B", "grain", 2),
        ("B", "A", "grain", 3),
    ]


def test_mirroring_leaves_a_pair_that_has_both_directions():
    text = "from,to,tons\nA,B,10\nB,A,4\nA,C,6\nC,A,0\n"
    outcome = plan(text, ABC, table="demand", steps=(Mirror(halve=True),))
    assert [flow[3] for flow in tonnes(outcome)] == [10, 4, 3, 3]


def test_sharing_accounts_for_every_tonne():
    text, key = (
        "from,to,tons\nN,N,100\nN,S,10\nM,S,5\nX,N,8\n",
        "r,t,w\nN,A,3\nN,B,1\nS,C,1\nM,A,2\n",
    )
    share = Share(OTHER, "r", "t", "w")
    outcome = plan(text, ABC, table="demand", steps=(share,), others={"other": key})
    assert {flow[:2]: flow[3] for flow in tonnes(outcome)} == {
        ("A", "B"): 18.75,
        ("B", "A"): 18.75,
        ("A", "C"): 12.5,
        ("B", "C"): 2.5,
    }
    assert (outcome.local.tonnes, outcome.rejected) == (62.5, LeftOut(1, 8))
    with pytest.raises(InputError, match="row 3 of 'other' has no weight"):
        plan(text, ABC, table="demand", steps=(share,), others={"other": "r,t,w\nN,A,3\nN,B,\n"})


def test_a_look_up_says_what_it_lacks_and_keeps_the_other_files_decimal_mark():
    other = "code;factor\n007;1,500\n8;2,5\n8;3\n9;1\n"
    steps = (LookUp(OTHER, {"c": "code"}, "factor"), Compute("tons", "*", "factor"))
    outcome = plan(
        "from,to,c,tons\nA,B,7,10\nA,C,8,10\nB,C,1,10\n",
        ABC,
        table="demand",
        steps=steps,
        others={"other": other},
        more={"tonnes": FromColumn("tons × factor")},
    )
    assert tonnes(outcome) == [("A", "B", "goods", 15)]
    for cause in ("several values", "no value", "match none of this table: 1"):
        assert cause in causes(outcome)


def test_roads_take_the_shortest_way_in_their_own_unit_and_report_a_gap():
    roads = "a,b,length (m),mode\nA,X,1000,road\nX,B,2000,road\nA,B,9000,road\nA,C,1,sea\n"
    table = replace(OTHER, only=Filter("mode", "is", "road"))
    along = {"road_km": AlongRoads(table, "a", "b", "length (m)")}
    outcome = plan(
        "from,to,tons\nB,A,1\nA,C,2\n", ABC, table="demand", more=along, others={"other": roads}
    )
    assert ([flow[4] for flow in flows(outcome.scenario)], outcome.rejected) == ([3], LeftOut(1, 2))


def test_a_total_beside_its_parts_is_pointed_out_when_rows_are_added_up():
    text = "from,to,tons,type\nA,B,1,x\nA,B,2,y\nA,B,3,TOTAL\nB,A,1,x\n"
    assert "has a total beside" in causes(plan(text, ABC, table="demand", repeats="sum"))


def test_every_step_is_remembered_and_the_latest_year_followed():
    then, now = (
        read_csv("a.csv", f"from,to,{years}\nA,B,1,2\n".encode())
        for years in ("2020,2021", "2021,2022")
    )
    steps = (
        Split("a", "-"),
        SplitPosition("a", True),
        DropFlags(),
        MapValues("a", {"b": "c"}),
        Compute("a", "/", "2"),
        Stack(("a", "b")),
        LookUp(replace(OTHER, only=Filter("a", "is", "b")), {"a": "b"}, "c"),
        Mirror(halve=False),
        Share(OTHER, "a", "b", ""),
    )
    guess = guess_recipe(then, ABC, "demand")
    sources = {
        **guess.sources,
        "road_km": AlongRoads(OTHER, "a", "b", "c"),
        "road_price": Constant("1"),
    }
    recipe = replace(guess, steps=steps, sources=sources, answers={"days a year": 250.0})
    kept = remembered((), "a.csv", then, recipe)
    assert recall(kept, "a.csv", then, None).recipe == recipe
    assert recall(kept, "a.csv", now, None).recipe.header_of("tonnes") == "2022"
    assert recall(kept, "b.csv", read_csv("b.csv", b"id,kind\nA,yard\n"), None) is None
    assert recall([replace(kept[0], recipe='{"later": 1}')], "a.csv", then, None) is None


def test_any_sheet_with_any_steps_is_planned_or_refused():
    chance = random.Random(3)
    cells = [
        "",
        "",
        "A",
        "B",
        "C",
        "A-B",
        "1,5",
        2.0,
        0.0,
        ":",
        "4 e",
        "kt",
        "Total",
        "POINT (1 2)",
    ]
    cells += [
        "from",
        "to",
        "tons",
        "id",
        "lat",
        "unit",
        "rail share",
        "a,b\\c",
        "2020",
        Failed("#N/A"),
    ]

    def sheet():
        width = chance.randint(1, 5)
        return Sheet("s", [chance.choices(cells, k=width) for _ in range(chance.randint(1, 5))])

    def step(own, other):
        h, o = (lambda: chance.choice(own)), (lambda: chance.choice(other))
        return chance.choice(
            [
                Split(h(), "-"),
                SplitPosition(h(), True),
                DropFlags(),
                MapValues(h(), {"A": "B"}),
                Compute(h(), chance.choice("+-*/&"), h()),
                Stack((h(),)),
                LookUp(OTHER, {h(): o()}, o()),
                Mirror(True),
                Share(OTHER, o(), o(), chance.choice(["", o()])),
            ]
        )

    planned = 0
    for _ in range(ROUNDS):
        own, others = sheet(), {("", "other"): sheet()}
        with suppress(InputError):
            table = chance.choice(
                ["demand", "demand", "tracks", guess_table(own, ABC), *TABLE_NAMES[::4]]
            )
            recipe = guess_recipe(
                own, ABC, table, *chance.choice([(), (-1,), (0, table == "demand")])
            )
            headers = prepare(own, recipe, ABC, others).headers or ["none"]
            theirs = other_frame(OTHER, others).headers or ["none"]
            steps = [step(headers, theirs) for _ in range(chance.randint(0, 2))]
            sources = {
                c.name: FromColumn(chance.choice(headers))
                for c in table_columns(table)
                if c.required
            }
            if table == "demand" and chance.random() < 0.2:
                sources["road_km"] = AlongRoads(OTHER, *chance.choices(theirs, k=3))
            recipe = replace(
                recipe.with_steps(*recipe.steps, *steps), sources=sources | recipe.sources
            )
            outcome = plan_import(prepare(own, recipe, ABC, others), recipe, ABC, others)
            planned += 1
            assert all(row.tonnes >= 0 for row in outcome.scenario.demand)
    assert planned > ROUNDS / 4


def test_the_mediterranean_matrices_keep_their_tonnes():
    path = cases.outside_file("data", "mediterranean", "TopologyMediterraneanCorridor.xlsx")
    sheets = {("", sheet.name): sheet for sheet in read_sheets(path)}
    scenario, flow_sheet = plan(sheets["", "nodes"], Scenario()).scenario, sheets["", "ODtarget2"]
    recipe = answered(guess_recipe(flow_sheet, scenario, "demand"), "one_way", "half")
    share = Compute(MATRIX_CELL, "/", "ShareMarket2")
    recipe = following_step(recipe, share, [computed_name(share)]).with_steps(
        *recipe.steps,
        LookUp(
            OtherTable("", "ShareMarket2"),
            {h: h for h in (MATRIX_SIDE, MATRIX_HEADING)},
            MATRIX_CELL,
        ),
        share,
        *(
            Share(OtherTable("", "centroids"), region, "Node", "Terminals")
            for region in ("iso2", "RFC")
        ),
    )
    outcome = plan_import(prepare(flow_sheet, recipe, scenario, sheets), recipe, scenario, sheets)
    rail, parts = (
        [cell for row in sheets["", name].rows[1:] for cell in row[1:]]
        for name in ("ODtarget2", "ShareMarket2")
    )
    total = sum(kt / part for kt, part in zip(rail, parts, strict=True) if part)
    assert sum(
        row.tonnes for row in outcome.scenario.demand
    ) + outcome.local.tonnes == pytest.approx(total)
    assert outcome.rejected == LeftOut(4, 0, 4)
