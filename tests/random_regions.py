"""Small illustrative scenarios from a seed: zones, two gauges, and no line or route."""

import random
from dataclasses import replace
from itertools import combinations, pairwise, product

import networkx as nx

from railmodal import Scenario
from railmodal._scenario import rows
from railmodal._scenario.settings import Settings

GAUGES = ("standard", "broad")


def random_region(seed):
    draw = random.Random(seed)
    terminals, junctions = list("ABCD"), list("JK")
    ring = draw.sample(terminals + junctions, 6)
    ends = {frozenset(pair) for pair in pairwise([*ring, ring[0]])}
    ends.update(frozenset(pair) for pair in combinations(ring, 2) if draw.random() < 0.2)
    broad = draw.random() < 0.3
    tracks = tuple(
        rows.Track(
            id=a + b,
            start=a,
            end=b,
            length_km=draw.uniform(150, 260),
            speed_kmh=draw.choice([40.0, 80.0]),
            gauges=("broad",) if broad and "A" in (a, b) else ("standard",),
            capacity=draw.choice([None, 8.0, 25.0]),
            max_train_length_m=draw.choice([400.0, 740.0]),
            fee_per_km=draw.choice([1.0, 4.0]),
        )
        for a, b in sorted(map(sorted, ends))
    )
    zones = ["north", "south", "west"]
    vehicles = [f"{kind}-{gauge}" for kind in ("flat", "loco") for gauge in GAUGES]
    trips = [trip for trip in product(zones, zones, ("steel", "grain")) if trip[0] != trip[1]]
    return Scenario(
        settings=Settings(
            illustrative=True,
            services="automatic",
            slots="free",
            profitability=False,
            max_detour=draw.choice([1.5, 3.0]),
            road_per_tkm=0.06,
        ),
        nodes=(
            *(
                rows.Node(
                    id=name,
                    kind="terminal",
                    formation_cost=draw.choice([0.0, 500.0]),
                    handling_per_t=draw.uniform(1, 4),
                    throughput_t=draw.choice([None, None, 30000.0]),
                )
                for name in terminals
            ),
            *(rows.Node(id=name, kind="junction") for name in junctions),
        ),
        tracks=tracks,
        zones=tuple(rows.Zone(id=name) for name in zones),
        access=tuple(
            rows.Access(zone=zone, terminal=terminal, km=draw.uniform(10, 70))
            for zone in zones
            for terminal in draw.sample(terminals, 2)
        ),
        products=(rows.Product(id="steel"), rows.Product(id="grain")),
        wagons=tuple(
            rows.Wagon(id=f"flat-{g}", length_m=20.0, tare_t=20.0, gauges=(g,)) for g in GAUGES
        ),
        loads=tuple(
            rows.Load(wagon=f"flat-{gauge}", product=goods, load_t=load_t)
            for gauge in GAUGES
            for goods, load_t in (("steel", 55.0), ("grain", 35.0))
        ),
        locomotives=tuple(
            rows.Locomotive(id=f"loco-{g}", max_haul_t=2000.0, cost_per_km=7.0, gauges=(g,))
            for g in GAUGES
        ),
        carriers=(rows.Carrier(id="C", tariff_cost_factor=2.4),),
        fleet=tuple(
            rows.FleetEntry(carrier="C", vehicle=name, cost_per_year=6000.0) for name in vehicles
        ),
        demand=tuple(
            rows.Demand(origin=a, destination=b, product=goods, tonnes=80000.0, road_km=450.0)
            for a, b, goods in draw.sample(trips, 4)
        ),
        coefficients=(
            rows.Coefficient(name="rail", mode="rail", attribute="constant", value=0.8),
            rows.Coefficient(name="price", mode="rail", attribute="price_difference", value=0.04),
            rows.Coefficient(name="time", mode="rail", attribute="hours", value=0.01),
            rows.Coefficient(
                name="stops", mode="rail", attribute="stops", value=draw.choice([0.0, 0.1])
            ),
        ),
    )


def with_every_service(scenario):
    """Lists all that the rules of automatic services allow, by trying everything."""
    most, stops = scenario.settings.max_detour + 1e-9, _stops(scenario)
    lines, graph = [], nx.MultiGraph()
    for one, other in combinations(sorted(stops), 2):
        ways = list(_ways(scenario, one, other))
        for km, nodes in ways:
            if km <= most * min(ways)[0]:
                lines.append(rows.Line(id="".join(nodes), carrier="C", nodes=tuple(nodes)))
                graph.add_edge(one, other, lines[-1].id, km=km)
    routes = []
    for row in scenario.demand:
        for first, last in product(scenario.access, repeat=2):
            ends, lorry_km = (first.terminal, last.terminal), first.km + last.km
            if (first.zone, last.zone) != (row.origin, row.destination) or ends[0] == ends[1]:
                continue
            chains = [
                (sum(graph.edges[edge]["km"] for edge in chain), [edge[2] for edge in chain])
                for chain in (
                    nx.all_simple_edge_paths(graph, *ends) if set(ends) <= set(graph) else ()
                )
            ]
            routes += [
                rows.Route(
                    id=f"{row.origin} {row.destination} {row.product} {ends[0]} {chain}",
                    carrier="C",
                    origin=row.origin,
                    destination=row.destination,
                    product=row.product,
                    lines=tuple(chain),
                    start=ends[0],
                )
                for km, chain in chains
                if lorry_km <= km <= most * min(chains)[0] and lorry_km < row.road_km
            ]
    nodes = [
        replace(n, kind="yard") if n.kind == "junction" and n.id in stops else n
        for n in scenario.nodes
    ]
    listed = scenario.with_settings(services="listed").with_rows("nodes", nodes)
    return listed.with_rows("lines", lines).with_rows("routes", routes)


def _stops(scenario):
    def gauges_at(node):
        return {track.gauges for track in scenario.tracks if node.id in (track.start, track.end)}

    return {n.id for n in scenario.nodes if n.kind != "junction" or len(gauges_at(n)) > 1}


def _ways(scenario, one, other):
    for gauge in GAUGES:
        graph = nx.Graph()
        graph.add_nodes_from([one, other])
        for track in scenario.tracks:
            if gauge in track.gauges and track.capacity != 0:
                graph.add_edge(track.start, track.end, km=track.length_km)
        for nodes in nx.all_simple_paths(graph, one, other):
            yield nx.path_weight(graph, nodes, "km"), nodes
