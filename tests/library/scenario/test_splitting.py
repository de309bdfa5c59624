from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cases
from railmodal import validate
from railmodal._scenario import edits
from railmodal._scenario.changes import AddRow, RemoveRow, ReplaceTable, SetCell, apply_changes
from railmodal._scenario.difference import changes_between
from railmodal._scenario.lines import all_line_facts
from railmodal._scenario.rows import Line
from railmodal._scenario.splitting import plan_split

BASE = edits.set_cells(cases.scenario("break-of-gauge"), "tracks", [(1, "fee_per_train", 100.0)])


def figures(scenario):
    return [
        figure
        for facts in all_line_facts(scenario).values()
        for figure in (facts.km, facts.hours, facts.fees, facts.max_train_length_m)
    ]


def test_both_parts_share_the_length_and_the_toll_and_lines_run_through():
    split = plan_split(BASE, "GJ", 0.2).apply(BASE)
    parts = [(t.id, t.start, t.end, t.length_km, t.fee_per_train, t.capacity) for t in split.tracks]
    assert parts[1:3] == [("GJ", "G", "J1", 42, 20, 43), ("GJ-2", "J1", "J", 168, 80, 43)]
    assert split.lines[1].nodes == ("G", "J1", "J", "B")
    assert split.lines[4].nodes == ("C", "J", "J1", "G")
    assert (split.nodes[-1].lon, split.nodes[-1].lat) == (3.4, 42.712)


@given(st.sampled_from(BASE.tracks), st.floats(0, 1))
def test_no_line_changes_its_figures(track, share):
    split = plan_split(BASE, track.id, share).apply(BASE)
    assert validate(split) == []
    assert figures(split) == pytest.approx(figures(BASE))


def test_a_click_puts_the_junction_on_the_shape_and_divides_it():
    placed = [(0, "lon", 0.0), (0, "lat", 0.0), (1, "lon", 2.0), (1, "lat", 0.0)]
    bent = edits.set_cells(BASE, "nodes", placed)
    bent = edits.set_cells(bent, "tracks", [(0, "shape", ("0 1", "2 1"))])
    split = plan_split(bent, "AG", position=(0.5, 1.2)).apply(bent)
    assert (split.nodes[-1].lon, split.nodes[-1].lat) == (0.5, 1)
    assert [(t.shape, t.length_km) for t in split.tracks[:2]] == [(("0 1",), 195), (("2 1",), 325)]


def test_a_track_between_unplaced_nodes_gives_an_unplaced_junction():
    unplaced = edits.set_cells(BASE, "nodes", [(0, "lon", None)])
    assert plan_split(unplaced, "AG").junction.lon is None


@pytest.mark.parametrize(
    "changes",
    [
        [SetCell("tracks", ("GJ",), "capacity", 0.0)],
        [SetCell("tracks", ("GJ",), "length_km", 300.0)],
        [SetCell("lines", ("L3",), "nodes", ("B", "J", "G"))],
        [AddRow("lines", Line(id="L9", carrier="C2", nodes=("B", "J", "G")))],
        [AddRow("tracks", replace(BASE.tracks[1], speed_kmh=90.0))],
        [ReplaceTable(name, BASE.rows(name)[::-1], ()) for name in ("nodes", "tracks", "lines")],
        list(changes_between(BASE, edits.set_cells(BASE, "nodes", [(1, "id", "Portbou")]))),
    ],
)
def test_a_variant_is_split_like_its_base(changes):
    variant, split = apply_changes(BASE, changes), plan_split(BASE, "GJ", 0.2)
    carried = apply_changes(split.apply(BASE), split.carry(changes, variant))
    assert carried == plan_split(variant, "GJ", 0.2).apply(variant)


def test_a_variant_that_removes_the_track_removes_both_parts():
    changes, split = [RemoveRow("tracks", ("GJ",))], plan_split(BASE, "GJ")
    carried = apply_changes(split.apply(BASE), split.carry(changes, apply_changes(BASE, changes)))
    assert [track.id for track in carried.tracks] == ["AG", "JB", "JC", "BC"]
