"""What the map says about the node, track or zone under the pointer."""

from collections import Counter

from PySide6.QtCore import QCoreApplication

from railmodal import Scenario
from railmodal._scenario import Node, Track, lorry_legs

from ...document import Item
from ...formatting import number, quantity
from .colouring import kind_names


def describe(scenario: Scenario, item: Item) -> str:
    table, (row_id,) = item
    if table == "zones":
        return f"{scenario.place_name(row_id)}\n{legs_text(scenario, row_id)}"
    row = scenario.by_id(table)[row_id]
    lines = _node(row) if table == "nodes" else _track(scenario, row)
    if row.capacity is not None:
        capacity = QCoreApplication.translate("descriptions", "Capacity: {} trains/year")
        lines.append(capacity.format(number(row.capacity)))
    return "\n".join(lines)


def overview(scenario: Scenario) -> str:
    """For the property panel, while nothing is selected."""
    advice = QCoreApplication.translate(
        "descriptions", "Select things on the map to edit them here, one or many at once."
    )
    if not scenario.nodes:
        return QCoreApplication.translate(
            "descriptions",
            "Or draw one: choose Terminal above the map, click where goods start and end, "
            "then join those places with Track.",
        )
    kinds = Counter(node.kind for node in scenario.nodes)
    counts = QCoreApplication.translate(
        "descriptions", "Terminals: {}\nYards: {}\nJunctions: {}\nTracks: {}, {} in all\nZones: {}"
    ).format(
        *(number(kinds[kind]) for kind in kind_names()),
        number(len(scenario.tracks)),
        quantity(sum(track.length_km for track in scenario.tracks), "km"),
        number(len(scenario.zones)),
    )
    return f"{counts}\n\n{advice}"


def legs_text(scenario: Scenario, zone_id: str) -> str:
    """A line for each terminal that the zone's lorries reach."""
    legs = lorry_legs(scenario).get(zone_id)
    if not legs:
        return QCoreApplication.translate(
            "descriptions", "No terminal on a track is in reach, so its goods go by road."
        )
    heading = QCoreApplication.translate("descriptions", "By lorry to the nearest terminals:")
    if legs[0].listed:
        heading = QCoreApplication.translate("descriptions", "By lorry, as listed:")
    money = f"{scenario.settings.currency}/t"
    lines = (
        f"{scenario.place_name(leg.terminal)}: {quantity(leg.km, 'km')}, "
        f"{quantity(leg.price, money, 2)}, {quantity(leg.hours, 'h', 1)}"
        for leg in legs
    )
    return "\n".join([heading, *lines])


def way_name(scenario: Scenario, start: str, end: str) -> str:
    return f"{scenario.display_name('nodes', start)} – {scenario.display_name('nodes', end)}"


def _node(node: Node) -> list[str]:
    lines = [f"{node.name} ({node.id})" if node.name else node.id, kind_names().get(node.kind, "")]
    if node.lon is None or node.lat is None:
        lines.append(QCoreApplication.translate("descriptions", "It has no coordinates."))
    return lines


def _track(scenario: Scenario, track: Track) -> list[str]:
    facts = QCoreApplication.translate("descriptions", "{}, {} gauge\nTrains up to {}").format(
        quantity(track.length_km, "km", 0 if track.length_km >= 10 else 1),
        " + ".join(track.gauges),
        quantity(track.max_train_length_m, "m"),
    )
    return [f"{way_name(scenario, track.start, track.end)} ({track.id})", facts]
