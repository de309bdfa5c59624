"""Files that once went in wrong with no word of warning."""

from dataclasses import replace

import pytest

from import_cases import plan
from railmodal import InputError, Scenario
from railmodal._files.csv_sheet import read_csv
from railmodal._files.importing.guessing import guess_recipe
from railmodal._files.importing.recipe import FromColumn
from railmodal._files.importing.steps import Compute
from railmodal._scenario.rows import Node, Wagon

ABC = Scenario(nodes=tuple(Node(id=name, kind="terminal") for name in "ABC"))
MATRIX = ",A,B\nA,,5\nB,1,\n"


def tonnes(outcome):
    return {(row.origin, row.destination): row.tonnes for row in outcome.scenario.demand}


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        (f"Daily flows\n{MATRIX}", 365),
        (f"Figures in thousands\n{MATRIX}", 1000),
        (f"{MATRIX}\nAll figures in thousand tonnes\n", 1000),
        (f"{MATRIX}\nSource: a survey of 120 lorries\n", 1),
        (f",Destination,\nOrigin{MATRIX}", 1),
        ("to \\ from,A,B\nA,,1\nB,5,\n", 1),
        (",Origin,\nDestination,A,B\nA,,1\nB,5,\n", 1),
        ("from,to,quantity,quantity_unit\nA,B,5,kt\nB,A,1000,t\n", 1000),
    ],
)
def test_what_stands_around_the_figures_counts(text, factor):
    assert tonnes(plan(text, ABC)) == {("A", "B"): 5 * factor, ("B", "A"): factor}


@pytest.mark.parametrize(
    ("text", "km"),
    [
        ("All distances in miles\nfrom,to,length\nA,B,5\n", 8.04672),
        ("All distances in miles\nfrom,to,length_km\nA,B,5\n", 5),
        ("Traffic in thousands\nfrom,to,length\nA,B,5\n", 5),
        (",,miles\nfrom,to,length\nA,B,5\n", 8.04672),
        ("from,to,length,unit\nA,B,5000,m\nB,C,7,km\n", 5),
        ("from,to,max train length,km\nA,B,740,5\n", 5),
        ("from,to,km_from,km_to,road distance,rail distance\nA,B,1,9,7,5\n", 5),
    ],
)
def test_a_tracks_length(text, km):
    assert plan(text, ABC, table="tracks").scenario.tracks[0].length_km == km


@pytest.mark.parametrize(
    ("heading", "words"),
    [("Tonnes (dt)", "dt"), ("tonnes_per_shift", "per shift"), ("Tonnes/j", "per j")],
)
def test_an_unknown_unit_is_asked_about(heading, words):
    text = f"from,to,{heading}\nA,B,5\n"
    assert [need.words for need in plan(text, ABC).needs] == [words]
    assert tonnes(plan(text, ABC, answers={words: 20})) == {("A", "B"): 100}


def test_only_the_unknown_part_of_a_unit_is_asked_about():
    outcome = plan("from,to,Tonnes (dt/day)\nA,B,5\n", ABC, answers={"dt": 0.1})
    assert tonnes(outcome) == {("A", "B"): 182.5}


@pytest.mark.parametrize("heading", ["Tonnes (2022)", "Import/export tonnes", "Tonnes per year"])
def test_other_words_raise_no_question(heading):
    assert not plan(f"from,to,{heading}\nA,B,5\n", ABC).needs


def test_tonnes_of_both_directions_are_asked_about():
    sheet = read_csv("a.csv", b"from,to,Tonnes (two-way)\nA,B,5\n")
    assert guess_recipe(sheet, ABC, "demand").questions == ("one_way",)


def test_a_unit_that_the_planner_has_converted_is_not_converted_again():
    for number, expected in (("1000", 5000), ("2", 10_000)):
        more = {"tonnes": FromColumn(f"kt × {number}")}
        outcome = plan("from,to,kt\nA,B,5\n", ABC, steps=(Compute("kt", "*", number),), more=more)
        assert tonnes(outcome) == {("A", "B"): expected}


@pytest.mark.parametrize("cell", ["5 mi", "5 m", "5 bn"])
def test_a_unit_is_not_dropped_as_a_flag(cell):
    assert plan(f"from,to,length\nA,B,{cell}\nB,C,7\n", ABC, table="tracks").rejected.rows == 1


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,Insgesamt\nA,,5,5\nB,1,,1\nInsgesamt,1,5,6\n",
        ",A,B,Total out\nA,,5,5\nB,1,,1\nAll,1,5,6\n",
        f"ore\n{MATRIX}Total\n{MATRIX}",
        f"ore\n{MATRIX}Distance\n{MATRIX}",
        "from,to,product,tonnes\nA,B,ore,5\nA,B,All goods,5\nA,Total,ore,5\nB,A,ore,1\n",
        "from,to,product,tonnes\nA,B,Total,5\nB,A,Total,1\n",
    ],
)
def test_no_tonne_counts_twice(text):
    assert [row.tonnes for row in plan(text, Scenario()).scenario.demand] == [5, 1]


def test_a_title_over_a_line_of_units_names_the_product():
    demand = plan(f"ore\nin kt\n{MATRIX}grain\nin t\n{MATRIX}", ABC).scenario.demand
    assert [(row.product, row.tonnes) for row in demand[::2]] == [("ore", 5000), ("grain", 5)]


@pytest.mark.parametrize(
    ("columns", "observed"),
    [("rail share (%)\nA,B,400,0.5", 2), ("water share,rail share\nA,B,400,0.5,0.1", 40)],
)
def test_the_rail_share(columns, observed):
    (row,) = plan(f"from,to,total tonnes,{columns}\n", ABC).scenario.demand
    assert row.observed_rail_t == observed


def test_gauges_in_millimetres_get_the_names_that_wagons_have():
    text = "from,to,length,gauge\nA,B,5,1435\nB,C,5,1435/1668\n"
    tracks = plan(text, ABC).scenario.tracks
    assert [track.gauges for track in tracks] == [("standard",), ("iberian", "standard")]
    own = replace(ABC, wagons=(Wagon(id="w", length_m=20, tare_t=20, gauges=("1435",)),))
    assert plan(text, own).scenario.tracks[0].gauges == ("1435",)


def test_angles_with_colons_or_letters():
    (node,) = plan("id,lat,lon\nA,45:45:36,4d49m48s\n", Scenario()).scenario.nodes
    assert (node.lon, node.lat) == (4.83, 45.76)


def test_a_vast_matrix_is_refused_before_it_is_unfolded():
    names = [f"N{number}" for number in range(1100)]
    rows = [["", *names], *([name, *[1.0] * len(names)] for name in names)]
    with pytest.raises(InputError, match="more rows than the limit"):
        guess_recipe(replace(read_csv("a.csv", b""), rows=rows), ABC, "demand", 0, True)
