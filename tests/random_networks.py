"""Small illustrative scenarios from a seed, with every kind of limit and awkward values."""

import random
from itertools import combinations, pairwise

import networkx as nx

from railmodal import Scenario
from railmodal._scenario import rows
from railmodal._scenario.settings import Settings


def random_scenario(seed, towns=4):
    draw = random.Random(seed)

    def limit(most):
        return draw.choice([None, None, float(draw.randint(0, most)), float(draw.randint(1, most))])

    names = [chr(ord("A") + place) for place in range(draw.randint(2, towns))]
    graph = nx.Graph(pairwise(names))
    graph.add_edges_from(pair for pair in combinations(names, 2) if draw.random() < 0.25)
    carriers = ["C1", "C2"][: draw.randint(1, 2)]
    trips = [(a, b, p) for a in names for b in names if a != b for p in ("steel", "grain")]
    trips = draw.sample(trips, min(len(trips), draw.randint(1, towns + 1)))
    lines = {
        (carrier, frozenset(ends)): rows.Line(
            id=f"{carrier}{''.join(ends)}", carrier=carrier, nodes=ends, slots=limit(30)
        )
        for carrier in carriers
        for ends in graph.edges
    }
    return Scenario(
        settings=Settings(
            illustrative=True,
            slots=draw.choice(["fixed", "free"]),
            cost_markup=draw.choice([0.0, 0.3]),
            idle_share=draw.choice([0.0, 0.0, 0.05]),
            robustness_rail=draw.choice([0.0, 1.5]),
        ),
        nodes=tuple(
            rows.Node(id=name, kind="terminal", capacity=limit(60), formation_cost=300.0)
            for name in names
        ),
        tracks=tuple(
            rows.Track(
                id=a + b,
                start=a,
                end=b,
                length_km=draw.choice([100.0, 200.0, 350.0]),
                capacity=limit(40),
                max_train_length_m=draw.choice([400.0, 740.0]),
            )
            for a, b in graph.edges
        ),
        products=(rows.Product(id="steel"), rows.Product(id="grain")),
        wagons=(
            rows.Wagon(id="flat", length_m=20.0, tare_t=20.0),
            rows.Wagon(id="box", length_m=27.0, tare_t=24.0),
        ),
        loads=(
            rows.Load(wagon="flat", product="steel", load_t=55.0),
            rows.Load(wagon="box", product="steel", load_t=40.0),
            rows.Load(wagon="box", product="grain", load_t=48.0),
        ),
        locomotives=(rows.Locomotive(id="loco", max_haul_t=1300.0, cost_per_km=8.0),),
        carriers=tuple(
            rows.Carrier(id=name, tariff_per_tkm=draw.choice([0.015, 0.025, 0.05, 0.05]))
            for name in carriers
        ),
        fleet=tuple(
            rows.FleetEntry(carrier=name, vehicle=vehicle, available=limit(3), cost_per_year=5000.0)
            for name in carriers
            for vehicle in ("flat", "box", "loco")
        ),
        lines=tuple(lines.values()),
        demand=tuple(
            rows.Demand(
                origin=a,
                destination=b,
                product=product,
                tonnes=draw.choice([0.0, 30.0, 9000.0, 40000.0, 40000.0, 150000.0]),
                road_km=400.0,
                road_price=draw.choice([10.0, 25.0]),
            )
            for a, b, product in trips
        ),
        routes=tuple(
            rows.Route(
                id=f"{carrier}{''.join(path)}{product}",
                carrier=carrier,
                origin=a,
                destination=b,
                product=product,
                lines=tuple(lines[carrier, frozenset(ends)].id for ends in pairwise(path)),
            )
            for a, b, product in trips
            for carrier in carriers
            for path in sorted(nx.all_simple_paths(graph, a, b), key=len)[:3]
        ),
        coefficients=(
            rows.Coefficient(name="rail", mode="rail", attribute="constant", value=1.0),
            rows.Coefficient(
                name="price",
                mode="rail",
                attribute="price_difference",
                value=0.05,
                deviation=0.02,
                uncertain=True,
            ),
        ),
    )
