"""One immutable class per table of a scenario."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Annotated, Any, Self

from .columns import (
    LARGEST_NUMBER,
    Column,
    Value,
    calendar_year,
    choice,
    columns_of,
    flag,
    number,
    reference,
    text,
    words,
)

STANDARD_GAUGE = ("standard",)
BUILT_IN_ATTRIBUTES = (
    "constant",
    "distance_km",
    "hours",
    "price",
    "price_difference",
    "co2",
    "stops",
)

_ID = text("Id", "A short name, used by the other tables to refer to this row.")
_NAME = text("Name", "Shown on maps and in reports. Blank: the id.", cosmetic=True)
_GAUGES = words("Gauges", "The track gauges that it fits, such as standard;iberian.")
_CARRIER = reference("Carrier", "The rail carrier.", "carriers")
_PRODUCT = reference("Product", "The kind of goods.", "products")
_ORIGIN = reference("Origin", "The terminal or zone where the goods start.", "nodes", "zones")
_DESTINATION = reference(
    "Destination", "The terminal or zone where the goods end.", "nodes", "zones"
)
# Where positions give lorry distances, ``same_input`` compares those.
_LON = number("Longitude", "°", "East is positive.", minimum=-180, maximum=180, cosmetic=True)
_LAT = number("Latitude", "°", "North is positive.", minimum=-90, maximum=90, cosmetic=True)


@cache
def _columns_by_name(record_type: Any) -> dict[str, Column]:
    return {column.name: column for column in columns_of(record_type)}


@dataclass(frozen=True, kw_only=True)
class Record:
    """Declared columns, and unknown ones kept as text."""

    extra: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The cells of unknown columns; blank ones are left out."""
    source_row: int | None = field(default=None, compare=False, repr=False)
    """Its row number in the file that it was read from, for messages."""

    @classmethod
    def column(cls, name: str) -> Column | None:
        declared: Any = cls  # mypy takes a dataclass's own hash for its type's
        return _columns_by_name(declared).get(name)

    def cell(self, name: str) -> Value:
        """The value under a header, declared or not."""
        column = self.column(name)
        value: Value = getattr(self, column.attribute) if column else self.extra.get(name, "")
        return value

    def with_cell(self, name: str, value: Value) -> Self:
        if column := self.column(name):
            # Far quicker than ``replace``, and a variant may change every row of a table.
            changed = object.__new__(type(self))
            changed.__dict__.update(self.__dict__)
            changed.__dict__[column.attribute] = value
            return changed
        extra = {**self.extra, name: "" if value is None else str(value)}
        return replace(self, extra={header: cell for header, cell in extra.items() if cell})


@dataclass(frozen=True, kw_only=True)
class Node(Record):
    id: Annotated[str, _ID]
    name: Annotated[str, _NAME] = ""
    kind: Annotated[
        str,
        choice(
            "Kind",
            "Goods enter and leave at terminals. Trains are formed at terminals and yards. "
            "Tracks merely meet at junctions.",
            "terminal",
            "yard",
            "junction",
        ),
    ]
    lon: Annotated[float | None, _LON] = None
    lat: Annotated[float | None, _LAT] = None
    capacity: Annotated[
        float | None,
        number(
            "Capacity",
            "trains/year",
            "Trains that can be formed here, and as many broken up. Blank: no limit.",
        ),
    ] = None
    formation_cost: Annotated[
        float, number("Formation cost", "{currency}/train", "To form one train here.")
    ] = 0.0
    breakup_cost: Annotated[
        float, number("Break-up cost", "{currency}/train", "To break up one train here.")
    ] = 0.0
    handling_per_t: Annotated[
        float,
        number("Handling price", "{currency}/t", "What the shipper pays to load or unload here."),
    ] = 0.0
    handling_h: Annotated[float, number("Handling time", "h", "To load or unload here.")] = 0.0
    throughput_t: Annotated[
        float | None,
        number("Throughput limit", "t/year", "Tonnes loaded plus unloaded. Blank: no limit."),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Track(Record):
    id: Annotated[str, _ID]
    start: Annotated[str, reference("From", "The node at one end.", "nodes", name="from")]
    end: Annotated[str, reference("To", "The node at the other end.", "nodes", name="to")]
    length_km: Annotated[float, number("Length", "km", "Along the track.", positive=True)]
    speed_kmh: Annotated[
        float, number("Speed", "km/h", "The mean speed of a freight train.", positive=True)
    ] = 60.0
    gauges: Annotated[tuple[str, ...], _GAUGES] = STANDARD_GAUGE
    capacity: Annotated[
        float | None,
        number(
            "Capacity",
            "trains/year",
            "Train paths in each direction, for all carriers. 0 closes it. Blank: no limit.",
        ),
    ] = None
    max_train_length_m: Annotated[
        float, number("Longest train", "m", "The most that its wagons may measure.", positive=True)
    ] = 740.0
    max_train_weight_t: Annotated[
        float | None,
        number("Heaviest train", "t", "Wagons and load together. Blank: no limit.", positive=True),
    ] = None
    fee_per_km: Annotated[
        float, number("Fee per km", "{currency}/train-km", "The track access charge.")
    ] = 0.0
    fee_per_train: Annotated[
        float, number("Fee per train", "{currency}/train", "A toll, such as for a tunnel.")
    ] = 0.0
    shape: Annotated[
        tuple[str, ...],
        words("Shape", "Points between its ends, each 'lon lat', for drawing only.", cosmetic=True),
    ] = ()


@dataclass(frozen=True, kw_only=True)
class Zone(Record):
    id: Annotated[str, _ID]
    name: Annotated[str, _NAME] = ""
    lon: Annotated[float | None, _LON] = None
    lat: Annotated[float | None, _LAT] = None


@dataclass(frozen=True, kw_only=True)
class Access(Record):
    zone: Annotated[str, reference("Zone", "Where the lorry starts or ends.", "zones")]
    terminal: Annotated[str, reference("Terminal", "Where it meets the train.", "nodes")]
    km: Annotated[float, number("Distance", "km", "By lorry, the same both ways.")]
    price_per_t: Annotated[
        float | None, number("Price", "{currency}/t", "Blank: from the access settings.")
    ] = None
    hours: Annotated[
        float | None, number("Time", "h", "Blank: the distance at the road speed.")
    ] = None


@dataclass(frozen=True, kw_only=True)
class Product(Record):
    id: Annotated[str, _ID]
    name: Annotated[str, _NAME] = ""
    money_weight: Annotated[
        float | None,
        number(
            "Weight of money",
            "per {currency}/t",
            "Values its shippers' gain if it has no price coefficient. It moves no tonne.",
            positive=True,
            cosmetic=True,
        ),
    ] = None


@dataclass(frozen=True, kw_only=True)
class Wagon(Record):
    id: Annotated[str, _ID]
    length_m: Annotated[float, number("Length", "m", "Over the buffers.", positive=True)]
    tare_t: Annotated[float, number("Tare", "t", "Its weight when empty.")]
    gauges: Annotated[tuple[str, ...], _GAUGES] = STANDARD_GAUGE


@dataclass(frozen=True, kw_only=True)
class Load(Record):
    wagon: Annotated[str, reference("Wagon", "The wagon type.", "wagons")]
    product: Annotated[str, _PRODUCT]
    load_t: Annotated[
        float, number("Load", "t", "What one such wagon holds of this product.", positive=True)
    ]


@dataclass(frozen=True, kw_only=True)
class Locomotive(Record):
    id: Annotated[str, _ID]
    max_haul_t: Annotated[
        float, number("Haul", "t", "The heaviest train that it can pull.", positive=True)
    ]
    gauges: Annotated[tuple[str, ...], _GAUGES] = STANDARD_GAUGE
    cost_per_km: Annotated[
        float, number("Cost per km", "{currency}/km", "Driver, energy, upkeep and capital.")
    ] = 0.0


@dataclass(frozen=True, kw_only=True)
class Carrier(Record):
    id: Annotated[str, _ID]
    name: Annotated[str, _NAME] = ""
    tariff_per_t: Annotated[
        float,
        number("Tariff per tonne", "{currency}/t", "The fixed part, for routes with no price."),
    ] = 0.0
    tariff_per_tkm: Annotated[
        float,
        number(
            "Tariff per tonne-km",
            "{currency}/t-km",
            "The part by distance, for routes with no price.",
        ),
    ] = 0.0
    tariff_cost_factor: Annotated[
        float,
        number(
            "Tariff × cost",
            "",
            "Adds this multiple of a full train's cost per tonne to the tariff. "
            "About 2.4 covers the empty return and a margin.",
        ),
    ] = 0.0
    terminals: Annotated[
        tuple[str, ...],
        words(
            "Terminals served",
            "The terminals and yards between which it may open lines. Blank: all.",
            "nodes",
        ),
    ] = ()


@dataclass(frozen=True, kw_only=True)
class FleetEntry(Record):
    carrier: Annotated[str, _CARRIER]
    vehicle: Annotated[
        str, reference("Vehicle", "A wagon or locomotive type.", "wagons", "locomotives")
    ]
    available: Annotated[
        float | None, number("Available", "vehicles", "How many it can use. Blank: no limit.")
    ] = None
    cost_per_year: Annotated[
        float, number("Cost per wagon", "{currency}/year", "Rent and upkeep of each wagon in use.")
    ] = 0.0


@dataclass(frozen=True, kw_only=True)
class YardCost(Record):
    carrier: Annotated[str, _CARRIER]
    yard: Annotated[str, reference("Yard", "The yard or terminal.", "nodes")]
    locomotive: Annotated[str, reference("Locomotive", "The locomotive type.", "locomotives")]
    formation_cost: Annotated[
        float, number("Formation cost", "{currency}/train", "In place of the node's cost.")
    ] = 0.0
    breakup_cost: Annotated[
        float, number("Break-up cost", "{currency}/train", "In place of the node's cost.")
    ] = 0.0


@dataclass(frozen=True, kw_only=True)
class Line(Record):
    id: Annotated[str, _ID]
    carrier: Annotated[str, _CARRIER]
    corridor: Annotated[str, text("Corridor", "A label that groups lines.", cosmetic=True)] = ""
    nodes: Annotated[
        tuple[str, ...], words("Nodes", "Every node on the way, from yard to yard.", "nodes")
    ]
    slots: Annotated[
        float | None,
        number(
            "Slots", "trains/year", "The carrier's train paths in each direction. Blank: no limit."
        ),
    ] = None
    layover_h: Annotated[
        float, number("Layover", "h", "Waiting at the yards, added to the running time.")
    ] = 0.0
    slots_of: Annotated[
        str,
        reference("Shares slots of", "The line whose slots it uses. Blank: its own.", "lines"),
    ] = ""


@dataclass(frozen=True, kw_only=True)
class Demand(Record):
    origin: Annotated[str, _ORIGIN]
    destination: Annotated[str, _DESTINATION]
    product: Annotated[str, _PRODUCT]
    tonnes: Annotated[float, number("Tonnes", "t/year", "By rail and road together.")]
    road_km: Annotated[
        float | None, number("Road distance", "km", "By lorry. Blank: from the two positions.")
    ] = None
    road_price: Annotated[
        float, number("Road price", "{currency}/t", "By lorry. Blank or 0: from the settings.")
    ] = 0.0
    road_hours: Annotated[
        float | None, number("Road time", "h", "Blank: the distance at the road speed.")
    ] = None
    observed_rail_t: Annotated[
        float | None,
        number("Observed by rail", "t/year", "What really goes by rail, to check the model."),
    ] = None
    rail_pivot: Annotated[
        float,
        number(
            "Rail pivot",
            "",
            "Added to the disutility of this row's rail routes. Calibrating by flow sets it.",
            minimum=-LARGEST_NUMBER,
        ),
    ] = 0.0


@dataclass(frozen=True, kw_only=True)
class Growth(Record):
    product: Annotated[
        str, reference("Product", "The kind of goods. Blank: all others.", "products")
    ] = ""
    year: Annotated[float, calendar_year("Year", "Growth is linear between the years given.")]
    factor: Annotated[float, number("Factor", "", "Demand against the base year: 1.2 is 20% more.")]


@dataclass(frozen=True, kw_only=True)
class CarbonValue(Record):
    year: Annotated[float, calendar_year("Year", "The value is linear between the years given.")]
    value: Annotated[
        float, number("Carbon value", "{currency}/t", "Of a tonne of CO₂, in place of the setting.")
    ]


@dataclass(frozen=True, kw_only=True)
class Route(Record):
    id: Annotated[str, _ID]
    carrier: Annotated[str, _CARRIER]
    origin: Annotated[str, _ORIGIN]
    destination: Annotated[str, _DESTINATION]
    product: Annotated[str, _PRODUCT]
    lines: Annotated[
        tuple[str, ...], words("Lines", "The carrier's lines, in order of travel.", "lines")
    ]
    price: Annotated[
        float | None,
        number("Price", "{currency}/t", "What the carrier earns. Blank: its tariff."),
    ] = None
    start: Annotated[
        str, reference("Boards at", "The terminal where it boards. Blank: the origin.", "nodes")
    ] = ""


@dataclass(frozen=True, kw_only=True)
class Coefficient(Record):
    name: Annotated[str, text("Name", "What this coefficient stands for.")]
    mode: Annotated[str, choice("Mode", "The mode that it counts against.", "rail", "road")]
    attribute: Annotated[
        str,
        text(
            "Attribute",
            "constant, distance_km, hours, price, price_difference, co2, stops, "
            "or a column of the routes or demand table.",
        ),
    ]
    products: Annotated[
        tuple[str, ...], words("Products", "Those that it applies to. Blank: all.", "products")
    ] = ()
    value: Annotated[
        float,
        number(
            "Value",
            "",
            "Disutility per unit of the attribute: above 0 puts shippers off.",
            minimum=-LARGEST_NUMBER,
        ),
    ]
    deviation: Annotated[
        float, number("Deviation", "", "How far the value may be off, either way.")
    ] = 0.0
    uncertain: Annotated[
        bool, flag("Uncertain", "Whether a robust run may take its worst value.", "yes", "no")
    ] = False
    source: Annotated[str, text("Source", "Where the value comes from.", cosmetic=True)] = ""
