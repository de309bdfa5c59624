"""A cost for any variant, proposed from what it builds and the unit costs."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .._investment import UnitCosts
from .._scenario import Scenario
from .._wording import Numbers, three_figures


class Item(NamedTuple):
    what: str
    cost: float


def proposed_cost(items: list[Item]) -> float:
    return three_figures(sum(item.cost for item in items))


def cost_items(base: Scenario, built: Scenario, rates: UnitCosts, numbers: Numbers) -> list[Item]:
    """Slots and vehicles are not among them: carriers pay for those in their own accounts."""
    amounts: dict[str, float] = defaultdict(float)
    for kind, amount in _works(base, built):
        amounts[kind] += amount
    works = {
        "path": ("{} path-km a year", rates.path),
        "loop": ("{} km fitted for longer trains", rates.loop / rates.loop_km),
        "gauge": ("{} km of a second gauge", rates.gauge),
        "link": ("{} km of new track", rates.link),
        "terminal": ("{} new terminal" + "s" * (amounts["terminal"] > 1), rates.terminal),
        "throughput": ("{} t a year more at terminals", rates.throughput),
        "yard": ("{} trains a year more at yards", rates.yard),
    }
    currency = base.settings.currency
    return [
        Item(
            f"{text.format(numbers.short(amount))} at {numbers.rough(rate, currency)}",
            amount * rate,
        )
        for kind, (text, rate) in works.items()
        if (amount := amounts[kind]) >= 0.5
    ]


def _works(base: Scenario, built: Scenario) -> Iterator[tuple[str, float]]:
    # A track that is split for a new node is no new track.
    yield "link", sum(t.length_km for t in built.tracks) - sum(t.length_km for t in base.tracks)
    for track in built.tracks:
        if (old := base.by_id("tracks").get(track.id)) and old is not track:
            yield "path", track.length_km * _rise(old.capacity, track.capacity)
            yield "loop", track.length_km * (track.max_train_length_m > old.max_train_length_m)
            yield "gauge", track.length_km * bool(set(track.gauges) - set(old.gauges))
    for node in built.nodes:
        old = base.by_id("nodes").get(node.id)
        if node.kind == "terminal" and not (old and old.kind == "terminal"):
            yield "terminal", 1
        elif old:
            yield "throughput", _rise(old.throughput_t, node.throughput_t)
            yield "yard", _rise(old.capacity, node.capacity)


def _rise(old: float | None, new: float | None) -> float:
    """Lifting a limit altogether counts as doubling it."""
    return 0.0 if old is None else old if new is None else max(new - old, 0.0)
