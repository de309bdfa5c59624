"""The scenarios that the manual's two tutorials arrive at, for their pictures and their tests."""

from railmodal import Scenario
from railmodal._places import ChosenTown, empty_flows, load_gazetteer, with_towns
from railmodal._places.laying import propose_tracks
from railmodal._scenario import (
    Changes,
    SetSetting,
    all_line_facts,
    close_track,
    new_scenario,
    set_cells,
    with_what_is_lacking,
)
from railmodal._services import Designer

FIRST_TOWNS = ("Hamburg", "Berlin", "Munich", "Köln")
FIRST_TONNES = (400_000.0, 900_000.0, 600_000.0)
WORKSHOP_TRACKS = ("NAR-MPL", "MPL-NIM")
"""The two bottlenecks in a row."""
ROAD_CHARGE: Changes = (SetSetting("road_charge_per_tkm", 0.02),)


def first_scenario() -> Scenario:
    start = new_scenario()
    towns = [ChosenTown(load_gazetteer().starting(name)[0], name) for name in FIRST_TOWNS]
    scenario = with_what_is_lacking(start, propose_tracks(with_towns(start, towns)).scenario)
    scenario = scenario.with_rows("demand", empty_flows(start, scenario))
    cells = [(row, "tonnes", tonnes) for row, tonnes in enumerate(FIRST_TONNES)]
    return set_cells(scenario, "demand", cells)


def first_closure(scenario: Scenario) -> Changes:
    """Of the long track from Hamburg to Berlin."""
    served = Designer(scenario).served
    route = next(r for r in served.routes if (r.origin, r.destination) == FIRST_TOWNS[:2])
    tracks = (track for line in route.lines for track in all_line_facts(served)[line].tracks)
    return close_track(max(tracks, key=lambda track: track.length_km).id)
