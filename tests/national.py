"""An invented country from a seed, of the size of Germany's flow statistics. Illustrative."""

import math
import random
from itertools import pairwise

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

from railmodal import Scenario
from railmodal._scenario import rows
from railmodal._scenario.settings import Settings

WAGONS = {"covered": (20.0, 22.0), "open": (15.7, 24.5), "tank": (17.0, 23.0)}
GOODS = {
    "grain": ("covered", 50.0, 2.2),
    "food": ("covered", 45.0, 3.6),
    "metal": ("covered", 60.0, 1.4),
    "parts": ("covered", 36.0, 2.3),
    "coal": ("open", 60.0, -0.8),
    "ore": ("open", 64.0, 1.5),
    "stone": ("open", 62.0, 1.7),
    "oil": ("tank", 60.0, 1.6),
}
"""Each one's wagon, load and rail constant."""
_WIDTH_KM, _HEIGHT_KM = 620, 820
_LONGEST_LINE_KM = 300


def national_scenario(seed=1, regions=36, carriers=1, paths=4000.0):
    """With the defaults, about 8,600 demand rows. ``paths`` is the usual capacity of a track."""
    draw = random.Random(seed)
    graph, towns = _network(draw, regions)
    ways = {town: nx.single_source_dijkstra(graph, town, weight="km") for town in towns}
    services = nx.Graph()
    for one in towns:
        nearest = sorted(towns, key=ways[one][0].get)[1:4]
        for other in towns:
            km = ways[one][0][other]
            if other in nearest or (one < other and km < _LONGEST_LINE_KM):
                services.add_edge(one, other, km=km + 60)
    names = [f"C{number + 1}" for number in range(carriers)]
    size = {town: draw.lognormvariate(0, 0.7) for town in towns}
    chains = dict(nx.all_pairs_dijkstra_path(services, weight="km"))
    demand, routes = [], []
    for one in towns:
        for other in towns:
            km = ways[one][0][other]
            for product in GOODS if km >= 150 else ():
                if draw.random() < 0.08:
                    continue
                tonnes = size[one] * size[other] * draw.lognormvariate(9.4, 1.3) * (400 / km) ** 1.3
                trip = {"origin": one, "destination": other, "product": product}
                road = {"road_km": round(km * 1.03), "road_price": round(5.5 + 0.064 * km, 2)}
                demand.append(rows.Demand(**trip, tonnes=float(round(tonnes) + 20), **road))
                for rank, name in enumerate(names):
                    if rank == 0 or draw.random() < 0.55:
                        lines = tuple(
                            _line_id(name, *ends) for ends in pairwise(chains[one][other])
                        )
                        price = round((6 + 0.035 * km) * draw.uniform(0.93, 1.07), 2)
                        route = {"id": f"R{len(routes) + 1}", "carrier": name, "price": price}
                        routes.append(rows.Route(**route, **trip, lines=lines))
    return Scenario(
        settings=Settings(name="A country (illustrative)", illustrative=True, slots="free"),
        nodes=tuple(_node(name, graph.nodes[name]["at"], name in towns) for name in graph),
        tracks=tuple(
            rows.Track(
                id=f"{one}-{other}",
                start=one,
                end=other,
                length_km=cells["km"],
                speed_kmh=50.0,
                capacity=float(round(paths * cells["tracks"])),
                max_train_length_m=600.0,
                fee_per_km=2.0,
            )
            for one, other, cells in graph.edges(data=True)
        ),
        products=tuple(rows.Product(id=product) for product in GOODS),
        wagons=tuple(rows.Wagon(id=v, length_m=m, tare_t=t) for v, (m, t) in WAGONS.items()),
        loads=tuple(rows.Load(wagon=v, product=p, load_t=t) for p, (v, t, _) in GOODS.items()),
        locomotives=(rows.Locomotive(id="loco", max_haul_t=1800.0, cost_per_km=6.5),),
        carriers=tuple(rows.Carrier(id=name) for name in names),
        fleet=tuple(
            rows.FleetEntry(
                carrier=name,
                vehicle=vehicle,
                available=float(25 * regions) if rank and vehicle in WAGONS else None,
                cost_per_year=6500.0 if vehicle in WAGONS else 0.0,
            )
            for rank, name in enumerate(names)
            for vehicle in (*WAGONS, "loco")
        ),
        lines=tuple(
            rows.Line(
                id=_line_id(name, *ends),
                carrier=name,
                nodes=tuple(ways[ends[0]][1][ends[1]]),
                layover_h=2.0,
            )
            for name in names
            for ends in services.edges
        ),
        demand=tuple(demand),
        routes=tuple(routes),
        coefficients=(
            *(
                rows.Coefficient(name=p, mode="rail", attribute="constant", products=(p,), value=k)
                for p, (_, _, k) in GOODS.items()
            ),
            rows.Coefficient(
                name="price",
                mode="rail",
                attribute="price_difference",
                value=0.04,
                deviation=0.02,
                uncertain=True,
            ),
        ),
    )


def _network(draw, regions):
    """Towns and junctions joined by a thinned triangulation, each link in several tracks."""
    scale = math.sqrt(regions / 36)
    points = np.array(
        [
            (draw.random() * _WIDTH_KM * scale, draw.random() * _HEIGHT_KM * scale)
            for _ in range(4 * regions)
        ]
    )
    links = nx.Graph()
    for corners in Delaunay(points).simplices.tolist():
        for one, other in pairwise([*corners, corners[0]]):
            links.add_edge(one, other, km=math.dist(points[one], points[other]))
    needed = nx.minimum_spanning_tree(links, weight="km")
    names = [f"T{n + 1:03}" if n < regions else f"J{n + 1}" for n in range(len(points))]
    graph = nx.Graph()
    for one, other, km in sorted(links.edges(data="km")):
        if needed.has_edge(one, other) or (km < 110 and draw.random() < 0.6):
            parts, tracks = 1 + int(km // 10), draw.choice([1, 2, 2, 3])
            stops = [names[one], *(f"P{one}.{other}.{n}" for n in range(1, parts)), names[other]]
            for name, at in zip(
                stops, np.linspace(points[one], points[other], parts + 1), strict=True
            ):
                graph.add_node(name, at=tuple(at.tolist()))
            nx.add_path(graph, stops, km=max(0.1, round(1.1 * km / parts, 1)), tracks=tracks)
    return graph, names[:regions]


def _node(name, at, is_town):
    place = {"lon": round(7 + at[0] / 70.5, 4), "lat": round(47.2 + at[1] / 111.2, 4)}
    if not is_town:
        return rows.Node(id=name, kind="junction", **place)
    costs = {"formation_cost": 400.0, "breakup_cost": 300.0}
    return rows.Node(
        id=name, name=f"Town {int(name[1:])}", kind="terminal", capacity=9000.0, **place, **costs
    )


def _line_id(carrier, one, other):
    return f"{carrier}.{min(one, other)}.{max(one, other)}"
