"""The expected km are those of the real main lines, to within a tenth."""

import networkx as nx
import pytest

from gis_samples import feature, imported, write_geojson
from railmodal import validate
from railmodal._places.adding import ChosenTown, empty_flows, with_towns
from railmodal._places.gazetteer import load_gazetteer
from railmodal._places.laying.proposal import propose_tracks
from railmodal._scenario.map_sources import RAILWAYS_CREDIT, TOWNS_CREDIT, map_credits
from railmodal._scenario.starter import new_scenario


def towns(*names, kind="terminal"):
    return [ChosenTown(load_gazetteer().starting(name)[0], name, kind) for name in names]


def proposed(*names, into=None, gauge=""):
    proposal = propose_tracks(with_towns(into or new_scenario(), towns(*names)), gauge)
    assert [f for f in validate(proposal.scenario) if "on no track" not in f.cause] == []
    return proposal


def km(proposal, start, end):
    network = nx.Graph()
    network.add_weighted_edges_from((t.start, t.end, t.length_km) for t in proposal.scenario.tracks)
    return nx.shortest_path_length(network, start, end, "weight")


def total_km(proposal):
    return sum(track.length_km for track in proposal.scenario.tracks)


def test_towns_along_one_corridor_share_it():
    proposal = proposed("Rotterdam", "Genoa", "Basel", "Milan", "Duisburg")
    assert km(proposal, "Rotterdam", "Genoa") == pytest.approx(1250, rel=0.1)
    assert total_km(proposal) < km(proposal, "Rotterdam", "Genoa") + 10
    assert proposal.doubts == []
    assert map_credits(proposal.scenario) == [TOWNS_CREDIT, RAILWAYS_CREDIT]


def test_towns_added_later_join_the_tracks_without_doubling_them():
    first = proposed("Paris", "Marseille")
    second = proposed("Lyon", "Montpellier", into=first.scenario)
    assert km(second, "Paris", "Marseille") == pytest.approx(total_km(first), abs=15)
    assert km(second, "Marseille", "Montpellier") == pytest.approx(165, rel=0.15)
    assert total_km(second) < total_km(first) + 200


def test_a_town_on_an_imported_network_only_joins_it(tmp_path):
    line = feature("LineString", [[4.40, 51.30], [4.42, 51.2], [4.35, 50.8], [3.72, 51.04]])
    old = imported(write_geojson(tmp_path, line)).scenario
    proposal = proposed("Antwerp", "Gent", into=old)
    assert proposal.tracks == ()
    assert km(proposal, "Antwerp", "Gent") == pytest.approx(99, abs=3)
    assert km(proposed("Namur", into=proposal.scenario), "Namur", "Gent") == pytest.approx(
        115, rel=0.1
    )


def test_the_gauge_is_assumed_by_country_and_changes_at_a_yard():
    proposal = proposed("Barcelona", "Lyon")
    (yard,) = (node for node in proposal.scenario.nodes if node.kind == "yard")
    assert yard.lat == pytest.approx(42.45, abs=0.15)
    assert proposal.scenario.track_between("Barcelona", yard.id).gauges == ("iberian",)
    assert proposal.scenario.track_between("Lyon", yard.id).gauges == ("standard",)
    assert "no gauge. Assumed by country: standard" in proposal.assumptions[0]
    (track,) = proposed("Barcelona", "Lyon", gauge="standard").tracks
    assert (track.gauges, track.length_km) == (("standard",), pytest.approx(650, rel=0.1))


@pytest.mark.parametrize(
    ("start", "end", "real_km"),
    [("Marseille", "Genoa", 410), ("Athens", "Sofia", 830), ("Lisbon", "Porto", 340)],
)
def test_a_break_in_the_data_is_closed_and_said(start, end, real_km):
    proposal = proposed(start, end)
    assert km(proposal, start, end) == pytest.approx(real_km, rel=0.1)
    assert "The data breaks off near" in proposal.doubts[-1]
    assert "km assumed" in proposal.scenario.by_id("tracks")[min(proposal.patched)].extra["source"]


def test_a_missing_way_and_a_detour_are_flagged():
    proposal = proposed("London", "Manchester", "Dublin", "Palma")
    assert proposal.cut_off == ["Dublin", "Palma"]
    assert "no railway within 50\xa0km of Palma" in proposal.doubts[0]
    assert "joins Dublin to London and Manchester" in proposal.doubts[1]
    assert proposed("Stockholm", "Warsaw").doubts[0].startswith("Detour: Stockholm to Warsaw")


def test_a_town_may_be_both_terminal_and_zone_and_flows_are_between_zones():
    before = new_scenario()
    after = with_towns(before, [*towns("Lyon", "Lille"), *towns("Lyon", "Metz", kind="zone")])
    flows = [(row.origin, row.destination) for row in empty_flows(before, after)]
    assert flows == [("Lyon zone", "Metz"), ("Metz", "Lyon zone")]
