"""The scenarios that the manual's two tutorials arrive at, for their pictures and their tests."""

from dataclasses import replace

from railmodal import Scenario
from railmodal._editing import likely_group, with_published_coefficients
from railmodal._scenario import Carrier, Demand, Node, Product, Track, with_defaults
from railmodal._scenario.proposals import (
    propose_lines,
    propose_routes,
    with_lines,
    with_routes,
)


def first_network() -> Scenario:
    return Scenario(
        nodes=(
            Node(id="N1", name="Barcelona", kind="terminal", lon=2.17, lat=41.39),
            Node(id="N2", name="Lyon", kind="terminal", lon=4.84, lat=45.76),
        ),
        tracks=(Track(id="T1", start="N1", end="N2", length_km=650),),
    )


def first_demand() -> Scenario:
    row = Demand(
        origin="N1", destination="N2", product="cars", tonnes=100_000, road_km=640, road_price=45
    )
    return replace(first_network(), products=(Product(id="cars"),), demand=(row,))


def first_scenario() -> Scenario:
    carrier = Carrier(id="C1", tariff_per_t=5, tariff_per_tkm=0.035)
    scenario = with_defaults(replace(first_demand(), carriers=(carrier,)))
    scenario = scenario.with_settings(services="listed")
    lines = propose_lines(scenario, [scenario.carriers[0].id], layover_h=2).lines
    scenario = with_lines(scenario, [proposed.line for proposed in lines])
    routes = propose_routes(scenario).routes
    scenario = with_routes(scenario, [proposed.facts.route for proposed in routes])
    groups = {product.id: likely_group(product) for product in scenario.products}
    return with_published_coefficients(scenario, groups, exceptions=False)


def with_capacity(scenario: Scenario, track_id: str, trains: int) -> Scenario:
    tracks = [replace(t, capacity=trains) if t.id == track_id else t for t in scenario.tracks]
    return scenario.with_rows("tracks", tracks)
