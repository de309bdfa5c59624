"""An illustrative scenario and a plan for it, small enough to work out every figure by hand.

    A ──100 km── G ──300 km── B

C1 runs 2 trains each way over its lines L1 and L2, through G: 2,000 t of steel to B in 40 wagons,
500 t of fruit back in 20 of them. C2 runs 1 train each way on L3: 1,000 t of steel in 20 wagons.
That fills the 3 train paths between G and B. Some names are awkward on purpose.
"""

from railmodal import Options, Result, Scenario
from railmodal._result import (
    Bounds,
    CarrierAccount,
    DemandSplit,
    FleetUse,
    RouteFlow,
    TrainFlow,
    WagonFlow,
)
from railmodal._scenario import rows
from railmodal._scenario.settings import Settings

MARKUP, FORMULA, POLISH = "<b>A&B", "=1+1", "Małaszewicze"


def scenario():
    yard = {"formation_cost": 300, "breakup_cost": 200}
    track = {"speed_kmh": 50, "max_train_length_m": 400}

    def demand(ends, product, tonnes, price, observed):
        market = {"origin": ends[0], "destination": ends[1], "product": product}
        road = {"road_km": 500, "road_price": price}
        return rows.Demand(**market, **road, tonnes=tonnes, observed_rail_t=observed)

    def route(name, carrier, ends, product, lines, price):
        market = {"origin": ends[0], "destination": ends[1], "product": product}
        return rows.Route(id=name, carrier=carrier, lines=lines, price=price, **market)

    return Scenario(
        settings=Settings(name="Three towns", illustrative=True, cost_markup=0.1),
        nodes=(
            rows.Node(id="A", name=POLISH, kind="terminal", lon=2, lat=41, capacity=6, **yard),
            rows.Node(id="G", kind="yard", lon=3, lat=42, **yard),
            rows.Node(id="B", kind="terminal", lon=5, lat=44, **yard),
        ),
        tracks=(
            rows.Track(
                id="AG", start="A", end="G", length_km=100, capacity=10, fee_per_km=1, **track
            ),
            rows.Track(
                id="GB", start="G", end="B", length_km=300, capacity=3, fee_per_train=50, **track
            ),
        ),
        products=(rows.Product(id="steel", name=FORMULA), rows.Product(id="fruit")),
        wagons=(rows.Wagon(id="flat", length_m=20, tare_t=20),),
        loads=(
            rows.Load(wagon="flat", product="steel", load_t=50),
            rows.Load(wagon="flat", product="fruit", load_t=25),
        ),
        locomotives=(rows.Locomotive(id="loco", max_haul_t=1500, cost_per_km=10),),
        carriers=(rows.Carrier(id="C1", name=MARKUP), rows.Carrier(id="C2")),
        fleet=tuple(
            rows.FleetEntry(carrier=carrier, vehicle=vehicle, available=4, cost_per_year=cost)
            for carrier in ("C1", "C2")
            for vehicle, cost in (("flat", 6000), ("loco", 0))
        ),
        yard_costs=(
            rows.YardCost(
                carrier="C1", yard="A", locomotive="loco", formation_cost=100, breakup_cost=200
            ),
        ),
        lines=(
            rows.Line(id="L1", carrier="C1", nodes=("A", "G")),
            rows.Line(id="L2", carrier="C1", nodes=("G", "B"), slots=8),
            rows.Line(id="L3", carrier="C2", nodes=("A", "G", "B")),
        ),
        demand=(
            demand("AB", "steel", 10_000, 40, 2500),
            demand("BA", "fruit", 4000, 60, 1000),
            demand("AB", "fruit", 1000, 60, 0),
        ),
        routes=(
            route("R1", "C1", "AB", "steel", ("L1", "L2"), 30),
            route("R2", "C1", "BA", "fruit", ("L2", "L1"), 50),
            route("R3", "C2", "AB", "steel", ("L3",), 32),
        ),
        # With no coefficients, shippers would send half of each row that has a route by rail.
    )


def result():
    wagons = [WagonFlow("L3", "A", "flat", "A", "B", "steel", 20)]
    wagons.append(WagonFlow("L3", "B", "flat", None, None, None, 20))
    trains = [TrainFlow("L3", "A", "loco", "B", 1), TrainFlow("L3", "B", "loco", "A", 1)]
    for line, out, back in (("L1", "A", "G"), ("L2", "G", "B")):
        wagons.append(WagonFlow(line, out, "flat", "A", "B", "steel", 40))
        wagons.append(WagonFlow(line, back, "flat", "B", "A", "fruit", 20))
        wagons.append(WagonFlow(line, back, "flat", None, None, None, 20))
        trains += [TrainFlow(line, out, "loco", "B", 2), TrainFlow(line, back, "loco", "A", 2)]
    return Result(
        scenario=scenario(),
        options=Options(),
        status="optimal",
        objective=1.5,
        lower_bound=0.0,
        all_road=1000.0,
        seconds=2.0,
        history=(Bounds(0.5, 1000.0, 0.0), Bounds(2.0, 1.5, 0.0)),
        demand=(
            DemandSplit("A", "B", "steel", 3000, 7000),
            DemandSplit("B", "A", "fruit", 500, 3500),
            DemandSplit("A", "B", "fruit", 0, 1000),
        ),
        routes=(RouteFlow("R1", 2000), RouteFlow("R2", 500), RouteFlow("R3", 1000)),
        wagons=tuple(wagons),
        trains=tuple(trains),
        fleet=(FleetUse("C1", "flat", 1), FleetUse("C2", "flat", 1)),
        carriers=(CarrierAccount("C1", 85_000, 26_620), CarrierAccount("C2", 32_000, 16_830)),
    )
