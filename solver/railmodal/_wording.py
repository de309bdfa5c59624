"""Numbers and names as they stand in sentences and tables."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ._result import Limit
from ._scenario import Demand, Scenario

ILLUSTRATIVE_NOTE = "Illustrative: invented to show the method."
_SPACE = "\N{NO-BREAK SPACE}"


@dataclass(frozen=True)
class Numbers:
    """The reader's separators."""

    thousands: str = ","
    decimal: str = "."

    def plain(self, value: float, decimals: int = 0) -> str:
        # Adding 0.0 turns a rounded −0 into 0.
        text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
        return text.translate({ord(","): self.thousands, ord("."): self.decimal})

    def short(self, value: float) -> str:
        """With one decimal, unless it is whole; a small amount never reads as none."""
        if 0.0005 <= abs(value) < 0.095:
            return self.plain(value, 3).removesuffix("0")
        return self.plain(value, 0 if round(value, 1) == round(value) else 1)

    def quantity(self, value: float, unit: str, decimals: int = 0) -> str:
        return f"{self.plain(value, decimals)}{_SPACE}{unit}"

    def percent(self, share: float, decimals: int = 1) -> str:
        return f"{self.plain(100 * share, decimals)}%"

    def rough(self, value: float, unit: str) -> str:
        """To three figures."""
        value = three_figures(value)
        for size, word in ((1e9, "billion"), (1e6, "million")):
            if abs(value) >= size:
                decimals = len(f"{value / size:f}".rstrip("0").partition(".")[2])
                return self.quantity(value / size, f"{word}{_SPACE}{unit}", decimals)
        return self.quantity(value, unit)

    def gap(self, gap: float) -> str:
        """Rounded up, so that it never promises more than is proven."""
        decimals = 2 if gap < 0.01 else 1 if gap < 0.1 else 0
        steps = max(1, math.ceil(gap * 10 ** (decimals + 2) - 1e-9))
        while decimals and steps % 10 == 0:
            steps, decimals = steps // 10, decimals - 1
        return f"{self.plain(steps / 10**decimals, decimals)}%"

    def count(self, count: int, noun: str) -> str:
        return f"{self.plain(count)} {noun}{'' if count == 1 else 's'}"


@dataclass(frozen=True)
class Names:
    scenario: Scenario

    def node(self, node_id: str) -> str:
        return self.scenario.place_name(node_id)

    def carrier(self, carrier_id: str) -> str:
        return self.scenario.display_name("carriers", carrier_id)

    def product(self, product_id: str) -> str:
        return self.scenario.display_name("products", product_id)

    def market(self, row: Demand) -> str:
        ends = f"from {self.node(row.origin)} to {self.node(row.destination)}"
        return f"{self.product(row.product)} {ends}"

    def track(self, track_id: str) -> str:
        track = self.scenario.by_id("tracks")[track_id]
        return f"{self.node(track.start)} – {self.node(track.end)}"

    def line(self, line_id: str) -> str:
        nodes = self.scenario.by_id("lines")[line_id].nodes
        return f"{line_id} ({self.node(nodes[0])} – {self.node(nodes[-1])})"

    def limit(self, limit: Limit) -> str:
        """Starts with a word of its own, so that a capital never alters a name."""
        match limit.kind:
            case "track":
                return f"track capacity {self.track(limit.id)}"
            case "slots":
                carrier = self.carrier(self.scenario.by_id("lines")[limit.id].carrier)
                return f"slots of {carrier} on line {self.line(limit.id)}"
            case "yard":
                return f"yard capacity at {self.node(limit.id)}"
            case "throughput":
                return f"terminal throughput at {self.node(limit.id)}"
            case "wagons" | "locomotives":
                return f"{limit.kind[:-1]} fleet of {self.carrier(limit.carrier)} ({limit.id})"
            case "profit":
                return f"the need for {self.carrier(limit.id)} to break even"

    def limits(self, limits: Sequence[Limit]) -> str:
        """As in 'yard capacity at A and B'."""
        kinds = {limit.kind for limit in limits}
        if kinds == {"yard"}:
            return f"yard capacity at {listed(self.node(limit.id) for limit in limits)}"
        if kinds == {"track"}:
            return f"track capacity {listed(self.track(limit.id) for limit in limits)}"
        return listed(map(self.limit, limits))


def three_figures(value: float) -> float:
    return float(f"{value:.3g}")


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(items: Iterable[str], most: int = 4) -> str:
    """As in 'a, b and c', or 'a, b and 5 more'."""
    words = list(items)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
