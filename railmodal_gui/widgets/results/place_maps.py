"""Maps of where goods come from and go: by road, to terminals, and through a chosen spot."""

from itertools import islice

from PySide6.QtCore import QCoreApplication

from railmodal._analysis.figures import Analysis, Users

from ...colours import RAIL, ROAD, series_colour
from ...document import Item
from ..map.style import LegendEntry, Link, MapStyle, Stroke
from ..map.symbols import translucent
from .amount_labels import track_labels
from .result_map import ResultMap, band, both_ways

_MOST_ROAD_FLOWS = 60
_SEEN_THROUGH = translucent(ROAD.darker(150), 130)


class RoadMap(ResultMap):
    """There is no road network, so road flows are straight. Both modes share one scale."""

    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis)
        self.title = QCoreApplication.translate("FlowMap", "Road and rail flows")

    def _style(self) -> MapStyle:
        analysis = self.analysis
        road = {ends: tonnes for ends, (tonnes, _) in analysis.pairs.items() if tonnes}
        shown = dict(islice(road.items(), _MOST_ROAD_FLOWS))
        rail = {key: both.tonnes for key, both in analysis.traffic().items() if both.tonnes}
        most = max([*shown.values(), *rail.values()], default=0.0)
        by_road = QCoreApplication.translate("FlowMap", "Road, drawn straight")
        if len(shown) < len(road):
            by_road = QCoreApplication.translate("FlowMap", "Road: {0} largest, {1} of its tonnes")
            part = analysis.numbers.percent(sum(shown.values()) / sum(road.values()), 0)
            by_road = by_road.format(len(shown), part)
        return MapStyle(
            tracks={key: band(RAIL, tonnes / most) for key, tonnes in rail.items()},
            links=[Link(*ends, band(_SEEN_THROUGH, t / most)) for ends, t in shown.items()],
            legend_title=both_ways(),
            legend=[
                *self._width_keys(most),
                LegendEntry(QCoreApplication.translate("FlowMap", "Rail"), Stroke(RAIL, 4)),
                LegendEntry(by_road, Stroke(_SEEN_THROUGH, 4)),
            ],
        )


class CatchmentMap(ResultMap):
    """Each terminal has one colour with its lorry legs and the zones that use it most."""

    def __init__(self, analysis: Analysis) -> None:
        super().__init__(analysis)
        self.title = QCoreApplication.translate("FlowMap", "Terminals and their catchments")

    def _style(self) -> MapStyle:
        terminals = self.analysis.terminals
        colours = {key: series_colour(place) for place, key in enumerate(terminals)}
        legs = [(key, *leg) for key, own in terminals.items() for leg in own.catchment.items()]
        most = max((tonnes for *_, tonnes in legs), default=0.0)
        ring = QCoreApplication.translate("FlowMap", "Terminal and its zones")
        zones = {zone: colours[key] for key, zone, _ in sorted(legs, key=lambda leg: leg[2])}
        return MapStyle(
            tracks=dict.fromkeys(self.analysis.traffic(), Stroke(ROAD, 1.6)),
            links=[Link(key, zone, band(colours[key], t / most)) for key, zone, t in legs],
            rings=zones | colours,
            node_labels={key: self._tonnes(own.tonnes) for key, own in terminals.items()},
            legend_title=QCoreApplication.translate("FlowMap", "By lorry, a year"),
            legend=[*self._width_keys(most), LegendEntry(ring, ring=RAIL)],
        )


class UsersMap(ResultMap):
    """The goods that pass the chosen tracks and places, from end to end."""

    def __init__(self, users: Users) -> None:
        super().__init__(users.analysis)
        self._users = users
        self.title = QCoreApplication.translate("FlowMap", "Who uses this?")

    def _style(self) -> MapStyle:
        amounts = self._users.by_track
        most = max(amounts.values(), default=0.0)
        legs = [
            Link(terminal, zone, band(_SEEN_THROUGH, tonnes / most))
            for terminal, own in self._users.terminals.items()
            for zone, tonnes in own.catchment.items()
        ]
        lorries = QCoreApplication.translate("FlowMap", "By lorry")
        return MapStyle(
            tracks={key: band(RAIL, tonnes / most) for key, tonnes in amounts.items()},
            links=legs,
            track_labels=track_labels(self.analysis.scenario, amounts, self._tonnes),
            legend_title=QCoreApplication.translate("FlowMap", "Its goods, a year"),
            legend=[
                *self._width_keys(most, colour=RAIL),
                *([LegendEntry(lorries, Stroke(_SEEN_THROUGH, 4))] if legs else []),
            ],
        )

    def _also(self, item: Item) -> list[str]:
        table, (key,) = item
        tonnes = self._users.by_track.get(key) if table == "tracks" else None
        text = QCoreApplication.translate("FlowMap", "{0} t of it pass the chosen spot")
        return [text.format(self.analysis.numbers.plain(tonnes))] if tonnes else []
