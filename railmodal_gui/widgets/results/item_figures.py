"""The figures of tracks and places on a result's map, alone or summed."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QCoreApplication

from railmodal._analysis.figures import Analysis, LimitUse, Users
from railmodal._result import Limit
from railmodal._wording import listed

from ...document import Item


def item_name(analysis: Analysis, item: Item) -> str:
    table, (key,) = item
    return analysis.names.track(key) if table == "tracks" else analysis.names.node(key)


def users_of(analysis: Analysis, items: Sequence[Item]) -> Users:
    tracks = {key for table, (key,) in items if table == "tracks"}
    return Users(analysis, tracks, {key for table, (key,) in items if table != "tracks"})


def item_figures(analysis: Analysis, items: Sequence[Item]) -> list[str]:
    if len(items) > 1:
        return list(_summed(analysis, items))
    table, (key,) = items[0]
    return list({"tracks": _track, "nodes": _node}.get(table, _zone)(analysis, key))


def _track(analysis: Analysis, key: str) -> Iterator[str]:
    numbers, use = analysis.numbers, analysis.uses[Limit("track", key)]
    if both := analysis.traffic().get(key):
        text = QCoreApplication.translate("FlowMap", "{0} t and {1} trains a year")
        yield text.format(numbers.plain(both.tonnes), numbers.plain(both.trains))
    elif not use.closed:
        yield QCoreApplication.translate("FlowMap", "No traffic")
    yield from _use(analysis, use)


def _node(analysis: Analysis, key: str) -> Iterator[str]:
    numbers, yard = analysis.numbers, analysis.uses.get(Limit("yard", key))
    if own := analysis.terminals.get(key):
        text = QCoreApplication.translate("FlowMap", "{0} t loaded and {1} t unloaded a year")
        yield text.format(numbers.plain(own.loaded_t), numbers.plain(own.unloaded_t))
        if zones := sorted(own.catchment, key=lambda zone: -own.catchment[zone]):
            text = QCoreApplication.translate("FlowMap", "Serves {0}")
            yield text.format(listed(map(analysis.names.node, zones), 3))
    elif yard:
        yield QCoreApplication.translate("FlowMap", "No goods loaded or unloaded")
    if yard and yard.used:
        text = QCoreApplication.translate("FlowMap", "{0} trains formed, {1} broken up")
        yield text.format(*(numbers.plain(yard.sides.get(s, 0)) for s in ("formed", "broken_up")))
    for use in (analysis.uses.get(Limit("throughput", key)), yard):
        yield from _use(analysis, use)


def _zone(analysis: Analysis, key: str) -> Iterator[str]:
    numbers, own = analysis.numbers, [both for ends, both in analysis.pairs.items() if key in ends]
    road_t, rail_t = (sum(both[mode] for both in own) for mode in (0, 1))
    text = QCoreApplication.translate("FlowMap", "{0} t a year by rail and {1} t by road")
    yield text.format(numbers.plain(rail_t), numbers.plain(road_t))
    serving = {t: traffic.catchment.get(key, 0) for t, traffic in analysis.terminals.items()}
    if ranked := sorted(filter(serving.get, serving), key=lambda terminal: -serving[terminal]):
        text = QCoreApplication.translate("FlowMap", "Served by {0}")
        yield text.format(listed(map(analysis.names.node, ranked), 3))


def _summed(analysis: Analysis, items: Sequence[Item]) -> Iterator[str]:
    numbers, traffic = analysis.numbers, analysis.traffic()
    text = QCoreApplication.translate("FlowMap", "{0} t a year, each tonne counted once")
    yield text.format(numbers.plain(users_of(analysis, items).tonnes))
    tracks = [key for table, (key,) in items if table == "tracks"]
    if tracks:
        trains = sum(traffic[key].trains for key in tracks if key in traffic)
        text = QCoreApplication.translate("FlowMap", "{0} trains a year, summed over the tracks")
        yield text.format(numbers.plain(trains))
    uses = [analysis.uses[Limit("track", key)] for key in tracks]
    if uses and all(use.size is not None and use.applies for use in uses):
        used, size = sum(use.used for use in uses), sum(use.size or 0 for use in uses)
        text = QCoreApplication.translate("FlowMap", "Uses {0} of {1}")
        yield text.format(numbers.plain(used), uses[0].amount(size, numbers))


def _use(analysis: Analysis, use: LimitUse | None) -> Iterator[str]:
    if use is None or use.size is None or not use.applies:
        return
    text = QCoreApplication.translate("FlowMap", "Uses {0}")
    if use.closed:
        text = QCoreApplication.translate("FlowMap", "Closed")
    elif use.full:
        text = QCoreApplication.translate("FlowMap", "Full: {0}")
    yield text.format(use.text(analysis.numbers))
