import pytest

from railmodal import Scenario
from railmodal._places.gazetteer import load_gazetteer
from railmodal._places.matching import Doubt, are_towns, match_names, with_positions
from railmodal._scenario.map_sources import TOWNS_CREDIT, map_credits
from railmodal._scenario.rows import Node, Track, Zone


@pytest.mark.parametrize(
    ("typed", "name", "position"),
    [
        ("münchen", "München", (11.58, 48.14)),
        ("Muni", "Munich", (11.58, 48.14)),
        ("lodz", "Łódź", (19.47, 51.77)),
        ("St Etienne", "Saint-Étienne", (4.39, 45.43)),
        ("София", "София", (23.32, 42.70)),
        ("Portbou", "Portbou", (3.16, 42.43)),
        ("Barcelna", "Barcelona", (2.16, 41.39)),
        ("Valencia", "Valencia", (-0.38, 39.47)),
        ("Brest, FR", "Brest", (-4.49, 48.39)),
        ("Valencia, Venez", "Valencia", (-68.0, 10.16)),
    ],
)
def test_a_town_is_found_as_people_type_it(typed, name, position):
    town = load_gazetteer().starting(typed)[0]
    assert town.name_as_in(typed) == name
    assert town.position == pytest.approx(position, abs=0.05)


def test_of_namesakes_the_one_near_the_others_comes_first():
    book = load_gazetteer()
    assert book.starting("Brest", [(-1.68, 48.11)])[0].country == "FR"
    assert book.starting("Brest", [(21.01, 52.23)])[0].country == "BY"
    assert book.starting("") == book.starting("Qqqqx") == book.starting("(,") == []


def named(*names, **extra):
    return Scenario(nodes=tuple(Node(id=name, kind="terminal", extra=extra) for name in names))


def test_names_get_positions_and_the_doubtful_ones_come_first():
    sure = "Cordoba", "Valencia", "Madrid", "Sevilla", "Zaragoza"
    scenario = named(*sure, "RJ1", "Tarragonna", "Barcelona Morrot", "Chicago", "Xqzzy")
    matches = match_names(scenario)
    assert [(m.place.id, m.doubt) for m in matches] == [
        ("Xqzzy", Doubt.NOT_FOUND),
        ("Tarragonna", Doubt.SPELLING),
        ("Barcelona Morrot", Doubt.PART_OF_NAME),
        ("Chicago", Doubt.FAR_AWAY),
        *((name, None) for name in sure),
    ]
    assert {m.towns[0].country for m in matches if m.towns} == {"ES", "US"}
    placed = with_positions(scenario, {m.place.id: m.towns[0] for m in matches if not m.doubt})
    assert [node.id for node in placed.nodes if node.lon is not None] == list(sure)
    assert (map_credits(scenario), map_credits(placed)) == ([], [TOWNS_CREDIT])


def test_a_country_column_and_the_tracks_tell_namesakes_apart():
    assert match_names(named("Brest", iso2="FR"))[0].towns[0].country == "FR"
    scenario = named("Brest", "Rennes", "Warsaw", "Minsk", "Vilnius")
    track = Track(id="T", start="Brest", end="Rennes", length_km=250)
    for tracks, country in (((), "BY"), ((track,), "FR")):
        matches = {m.place.id: m for m in match_names(scenario.with_rows("tracks", tracks))}
        assert matches["Brest"].towns[0].country == country


def test_invented_names_are_not_taken_for_towns():
    assert not are_towns(match_names(named("A", "B", "N12", "North", "Port", "Steel works")))
    assert are_towns(match_names(Scenario(zones=(Zone(id="Z1", name="Lyon"),))))
